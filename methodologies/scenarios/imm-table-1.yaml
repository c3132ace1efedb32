format: 1
title: The market monitor's Table 1
written_for: imm-base
about: >-
  The cases in Table 1 of the Independent Market Monitor's memorandum of August 22, 2025, on ERCOT's 2026 methodology.
  The monitor used its own model and data, so compare the order of the cases with its figures, not the MW.

# Each comment gives the monitor's ECRS + Non-Spin.
scenarios:
  0 IMM base case: {}  # 2,126 MW
  0.1 Load shed once in 20 years: {years_per_shortfall: 20}  # 2,341 MW
  1.1 Watch criterion: {reserve_threshold: 3000 MW}  # 3,047 MW
  1.2 Larger of load shed and Reg-Up + RRS: {restoration_share: 100%}  # 3,180 MW
  1.3 Larger of Watch and Reg-Up + RRS: {reserve_threshold: 3000 MW, restoration_share: 100%}  # 3,189 MW
  2.1 Forecast error 6 hours ahead: {look_ahead: 6 h}  # 3,338 MW
  2.2 Forecast error 3 hours ahead: {look_ahead: 3 h}  # 2,842 MW
  3 Storage for 4 hours: {storage_duration: 4 h}  # 2,750 MW
  # As the table prints it: three changes to the monitor's base case, whose credits it keeps. It is not ercot-2026.
  4 ERCOT base case: {reserve_threshold: 3000 MW, look_ahead: 6 h, storage_duration: 4 h}  # 5,108 MW
