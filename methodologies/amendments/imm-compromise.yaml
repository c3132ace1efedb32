# yaml-language-server: $schema=../schema.json
format: 1
id: imm-compromise
extends: imm-base
title: The market monitor's compromise for 2026

parameters:
  look_ahead: {value: 3 h, cite: "IMM memorandum of August 22, 2025, Table 1.1"}
