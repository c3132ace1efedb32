# yaml-language-server: $schema=../schema.json
format: 1
id: imm-base
extends: ercot-2026
title: The market monitor's base case for 2026
about: >-
  The Independent Market Monitor's base case, applied to ERCOT's 2026 method. The monitor used its own model and
  data, so compare the direction of a change with its figures, not the MW.

parameters:
  reserve_threshold: {value: 1500 MW, cite: "IMM memorandum of August 22, 2025, Table 1"}
  restoration_share: {value: 0%, cite: "IMM memorandum of August 22, 2025, Table 1"}
  look_ahead: {value: 1 h, cite: "IMM memorandum of August 22, 2025, Table 1"}
  storage_duration: {value: 1 h, cite: "IMM memorandum of August 22, 2025, Table 1"}
  day_credit: {value: 100%, cite: "Board presentation, Three Topics of Contention"}
  night_credit: {value: 100%, cite: "Board presentation, Three Topics of Contention"}
  held_reserves_counted:
    value: 0%
    assumed: The monitor's Table 1 moves as printed only if Regulation Up and RRS do not count toward the threshold.
