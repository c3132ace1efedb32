# yaml-language-server: $schema=../schema.json
format: 1
id: ercot-2022
extends: ercot-2023
title: ERCOT minimum Ancillary Service requirements, 2022
year: 2022
source: >-
  ERCOT Methodologies for Determining Minimum Ancillary Service Requirements, Attachment A to Board item 13.3 of
  December 20, 2022 (the text that it strikes out or leaves unchanged)

remove: [nprr863]

parameters:
  non_spin_look_ahead: {value: 6 h, cite: "Non-Spin, Procedure"}
  rrs_pfr_minimum: {value: 1240 MW, cite: Responsive Reserve}

tables:
  reg_<dir>_wind: &stand_in
    assumed: Many of the struck values for 2022 are illegible in the copy, so the table for 2023 stands in.
  reg_<dir>_solar: *stand_in
  non_spin_wind: *stand_in
  non_spin_solar: *stand_in
  non_spin_forced_outage: *stand_in
