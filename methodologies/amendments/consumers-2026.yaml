# yaml-language-server: $schema=../schema.json
format: 1
id: consumers-2026
extends: ercot-2026
title: The consumer segment's proposal for 2026

parameters:
  look_ahead: {value: 3 h, cite: "Board presentation, Three Topics of Contention"}
  day_credit: {value: 50%, cite: "Board presentation, Three Topics of Contention"}
  night_credit: {value: 50%, cite: "Board presentation, Three Topics of Contention"}
