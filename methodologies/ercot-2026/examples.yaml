# yaml-language-server: $schema=../examples.schema.json
# Tests of ercot-2026, which `reservebook check ercot-2026` runs. Each note works out the results beside it.
format: 1
examples:
  # Net load and capacity growth

  uncurtailed net load, with metered solar standing in:
    note: 50,000 - 12,000 - 5,000 = 33,000.
    given: {load: 50000 MW, wind_uncurtailed: 12000 MW, solar: 5000 MW}
    expect:
      uncurtailed_net_load: {2025-07-01: 33000 MW}

  growth runs from the month's end a year before to the study day:
    note: >-
      On December 20 wind is 32,000: less 30,000 at January's end, and 31,000 at June's. By December's end it is 32,500,
      so that month's -500 becomes 0. Solar: 9,000 - 6,000; 9,000 - 8,000; and 9,000 - 9,400 becomes 0.
    given:
      wind_capacity: {2025-01-01: 30000, 2025-06-30: 31000, 2025-12-20: 32000, 2025-12-21: 32500}
      solar_capacity: {2025-01-01: 6000, 2025-06-30: 8000, 2025-12-20: 9000, 2025-12-21: 9400}
    expect:
      wind_growth: {Jan-May: 2000 MW, Jun-Nov: 1000 MW, Dec: 0 MW}
      solar_growth: {Jan-May: 3000 MW, Jun-Nov: 1000 MW, Dec: 0 MW}

  projected solar growth runs from one month's end to the same a year later:
    note: 8,000 - 6,000 to May; 13,000 - 8,000 from June; and December's 7,000 - 8,000 becomes 0.
    given:
      solar_capacity: {2025-01-01: 6000, 2025-06-30: 8000, 2026-06-30: 13000, 2026-12-31: 7000}
    expect:
      projected_solar_growth: {Jan-May: 2000 MW, Jun-Nov: 5000 MW, Dec: 0 MW}

  # Regulation Service

  the dispatch forecast is the one of 5 minutes before:
    note: 50,200 - 10,000 - 5,000 = 35,200. The posting at the interval's start is too late.
    given:
      load_intra_hour_forecast: {10 min ahead: 50100, 5 min ahead: 50200, 0 min ahead: 50300}
      wind_intra_hour_forecast: 10000 MW
      solar_intra_hour_forecast: 5000 MW
    expect:
      dispatch_forecast: {2025-07-01: 35200 MW}

  ACE is not counted unless it is switched on:
    note: 35,300 - 35,200 = 100.
    given: {uncurtailed_net_load: 35300 MW, dispatch_forecast: 35200 MW, ace: 10 MW}
    expect:
      regulation_error: {2025-07-01: 100 MW}

  with the switch on, ACE accumulated within the hour is added to the error:
    note: 10 MW an interval sums to 10, 20, ... 120, and starts again with the next hour. The error is 100 more.
    given: {count_ace: on, uncurtailed_net_load: 35300 MW, dispatch_forecast: 35200 MW, ace: 10 MW}
    expect:
      accumulated_ace: {2025-07-01 14:00: [10 to 120 by 10, 10]}
      regulation_error: {2025-07-01 14:00: [110 to 220 by 10, 110]}

  variability keeps the values of one sign:
    note: >-
      HE1 holds 372 rises, 1 to 372, and 372 falls, 2 to 744. Rank 1 + 0.95 × 371 = 353.45 gives 353.45 up, and twice
      that down. HE2 has history but no value of either sign, which gives 0. 2023 is outside the window.
    given:
      regulation_error:
        2023: [9000, -9000]
        2024 to 2025: 0
        2024 Jan HE1: 1 to 372
        2025 Jan HE1: -2 to -744 by 2
    expect:
      upward_variability: {Jan HE1: 353.45 MW, Jan HE2: 0 MW}
      downward_variability: {Jan HE1: 706.9 MW, Jan HE2: 0 MW}

  CPS1 for March comes from January, and from the 12 months that end with it:
    note: >-
      January 2031 averages (102 + 23 × 150) / 24 = 148. February 2030 to January 2031 averages
      (334 × 150 + 31 × 148) / 365 = 149.830. The lower governs. The months on either side do not count.
    year: 2031
    given:
      cps1:
        2030-01 to 2031-02: 0%
        2030-02 to 2031-01: 150%
        2031-01 HE1: 102%
    expect:
      cps1_last_month: {Mar HE1: 102 x 31}
      cps1_by_hour: {Mar HE1: 102%, Mar HE2: 150%}
      cps1_monthly: {Mar: 148%}
      cps1_rolling: {Mar: 149.830 ± 0.001%}
      cps1_score: {Mar: 148%}

  the CPS1 uplift has two levels, and goes only to hours that scored under 140%:
    note: >-
      January's score is exactly 140, so nothing is added. In February the rolling 139 governs, and in March the monthly
      100, which is not under 100: 10% each. April's 99 gives 20%. HE2 scored 140 itself, and never gets any.
    given:
      cps1_monthly: {Jan-Apr by month: [140, 150, 100, 99]}
      cps1_rolling: {Jan-Apr by month: [150, 139, 150, 150]}
      cps1_by_hour: {HE1-2: [139, 140]}
    expect:
      cps1_score: {Jan-Apr by month: [140, 139, 100, 99]}
      cps1_uplift:
        Jan-Apr HE1 by month: [0%, 10%, 10%, 20%]
        Jan-Apr HE2: 0%

  without CPS1 for the last month there is no uplift:
    note: Scores end with January. They give March 20%, being under 100, and April nothing.
    given:
      cps1: {2026-01: 90%}
    expect:
      cps1_uplift: {Mar: 20%, Apr: 0%}

  Regulation is the variability plus the growth tables:
    note: >-
      In January HE10, 400 + 2 × 2.1 + 5 × 6.4 = 436.2 up, and 400 - 2 × 1.2 + 5 × 22.4 = 509.6 down.
    given:
      <dir>ward_variability: 400 MW
      wind_growth: 2000 MW
      solar_growth: 5000 MW
    expect:
      reg_up: {Jan HE10: 436 MW}
      reg_down: {Jan HE10: 510 MW}

  the CPS1 uplift applies to Reg-<Dir> after the tables, and halves round up:
    note: (400 + 5) × 1.1 = 445.5, and × 1.2 = 486. In HE3, 400 - 500 is held at 0.
    given:
      <dir>ward_variability: 400 MW
      wind_growth: 1000 MW
      solar_growth: 0 MW
      reg_<dir>_wind: {HE1-3: [5, 5, -500]}
      cps1_uplift: {HE1-3: [10%, 20%, 20%]}
    expect:
      reg_<dir>: {HE1-3: [446, 486, 0]}

  # Responsive Reserve

  inertia is gathered from the same month of two years:
    note: Each January has 31 of each hour. 2023 and 2026 are outside the window.
    given:
      inertia: {2023 to 2026 by year: [100, 200, 250, 400]}
    expect:
      inertia_sample: {Jan HE1: [200 x 31, 250 x 31]}

  the RRS study is read at or below the block's 30th percentile of inertia:
    note: >-
      HE3-6 pool 200, 220, 240 and 260. Rank 1 + 0.3 × 3 = 1.9 gives 218, so the row for 210 is read. At 120, below
      the table, its first row is read.
    given:
      inertia_sample: {Jan HE3: 200, Jan HE4: 220, Jan HE5: 240, Jan HE6: 260, Jan HE7-10: 120}
    expect:
      design_inertia: {Jan HE3-6: 218 GW·s, Jan HE7-10: 120 GW·s}
      pfr_needed: {Jan HE3-6: 3744 MW, Jan HE7-10: 5960 MW}
      equivalency_ratio: {Jan HE3-6: 1.51, Jan HE7-10: 2.35}

  RRS meets the study with the PFR minimum, and is never under 2,300 MW:
    note: >-
      At 210 GW·s, 1,377 + (3,744 - 1,377) / 1.51 = 2,944.55, above 3,744 / (0.4 + 0.6 × 1.51) = 2,866.8.
      At 350 GW·s both formulas give 2,173, so the minimum holds. Load Resources and FFR may supply 60% of each.
    given:
      design_inertia: {Jan HE1-2: [210, 350]}
    expect:
      rrs: {Jan HE1-2: [2945, 2300]}
      rrs_load_limit: {Jan HE1-2: [1767, 1380]}

  with a lower PFR minimum, the limit on Load Resources decides RRS:
    note: 5,960 / (0.4 + 0.6 × 2.35) = 3,292.8, above 1,150 + (5,960 - 1,150) / 2.35 = 3,196.8.
    given: {rrs_pfr_minimum: 1150 MW, design_inertia: 130 GW·s}
    expect:
      rrs: 3293 MW

  the design temperature is the block's 85th percentile:
    note: 62 days × 4 hours hold 80.0 to 104.7. Rank 1 + 0.85 × 247 = 210.95 gives 80 + 20.995.
    given:
      temperature:
        2024 to 2025 Jul: 70 °F
        2024 to 2025 Jul HE15-18: 80 to 104.7 by 0.1
    expect:
      design_temperature: {Jul HE15-18: 100.995 °F, Jul HE19-22: 70 °F}

  above 95 °F, RRS gains 200 MW for each percent of reserve discount:
    note: A factor of 0.97 is 3% below 1, so 2,300 + 3 × 200 = 2,900. At exactly 95 °F nothing is added.
    given:
      reserve_discount_factor: 0.97
      design_inertia: 350 GW·s
      design_temperature: {Jul HE11-12: [96, 95]}
    expect:
      rrs: {Jul HE11-12: [2900, 2300]}

  the condenser addition applies under 250 GW·s:
    note: The study's 2,000 leaves RRS at its minimum. 2,300 + 150 at 249 GW·s, and nothing more at 250.
    given:
      condenser_adder: 150 MW
      design_inertia: {Jan HE1-2: [249, 250]}
      pfr_needed: 2000 MW
      equivalency_ratio: 1
    expect:
      rrs: {Jan HE1-2: [2450, 2300]}

  the limits on PFR and FFR are the document's:
    note: Both are reported as they stand.
    expect: {rrs_pfr_limit: 1377 MW, rrs_ffr_limit: 450 MW}

  RRS has no peak floor:
    note: The study's 2,173 gives the minimum in every hour. July is hot, and a factor of 0.99 adds 200.
    given:
      design_inertia: 350 GW·s
      design_temperature: {all: 80 °F, Jul: 100 °F}
    expect:
      rrs: {all: 2300 MW, Jul: 2500 MW}

  # ECRS and Non-Spin

  the hourly forecast is the one of 6 hours before:
    note: 52,000 - 10,000 - 5,000 = 37,000.
    given:
      load_forecast: {7 h ahead: 51000, 6 h ahead: 52000, 5 h ahead: 53000}
      wind_forecast: 10000 MW
      solar_forecast: 5000 MW
    expect:
      net_load_forecast: {2025-07-01: 37000 MW}

  the hourly error is the hour's mean less its forecast:
    note: The mean of 37,000 to 38,100 is 37,550, which is 550 above the forecast.
    given:
      uncurtailed_net_load: {2025-07-01 14:00: 37000 to 38100 by 100}
      net_load_forecast: 37000 MW
    expect:
      hourly_error: {2025-07-01 14:00: 550 MW}

  the intra-hour error is against the forecast of 30 minutes before:
    note: The forecast is 50,200 - 10,000 - 5,000 = 35,200, and 35,500 - 35,200 = 300.
    given:
      load_intra_hour_forecast: {35 min ahead: 50100, 30 min ahead: 50200, 25 min ahead: 50300}
      wind_intra_hour_forecast: 10000 MW
      solar_intra_hour_forecast: 5000 MW
      uncurtailed_net_load: 35500 MW
    expect:
      intra_hour_forecast: {2025-07-01: 35200 MW}
      intra_hour_error: {2025-07-01: 300 MW}

  an hour's risk is the larger error plus the outages of the 6 hours ending with it:
    note: >-
      Outages sum to 210 and then 270. In the first hour the mean intra-hour error, 550, beats 400; in the second 900
      beats 100. An hour without six hours of outages has no risk.
    given:
      hourly_error: {2025-07-01 13:00: [400, 400, 900]}
      intra_hour_error: {2025-07-01 13:00: [0 x 12, 0 to 1100 by 100, 100 x 12]}
      forced_outage: {2025-07-01 09:00: 10 to 70 by 10}
    expect:
      mean_intra_hour_error: {2025-07-01 14:00: [550, 100]}
      recent_outages: {2025-07-01 13:00: [none, 210, 270]}
      hourly_risk: {2025-07-01 13:00: [none, 760, 1170]}

  one shortfall in ten years is a chance of 1 in 87,600 hours:
    note: 1 / (10 × 8,760) = 0.0000114155.
    expect:
      shortfall_chance: 1.14155e-5 ± 1e-10

  the risk level is the tail of the smoothed history:
    note: >-
      January HE1 holds 62 risks of 0 and 62 of 1,000. Their sd, 502.03, is under 1,000 / 1.34, so the width is
      0.9 × 502.03 × 124^-0.2 = 172.30. Only the upper half reaches the tail, so it must pass the level with a chance of
      2 / 87,600, which is 4.077 widths up: 1,000 + 4.077 × 172.30 = 1,702.5.
    given:
      hourly_risk: &two_levels {2021: 9000, 2022 to 2025: 0, 2024 to 2025 Jan HE1: 1000}
    expect:
      risk_level: {Jan HE1: 1702.5 ± 0.2 MW}

  the simulation finds the same level:
    note: It stops when its 95% interval is within 0.2%, or 3.4 MW. Three times that is allowed here.
    given: {solver: monte_carlo, hourly_risk: *two_levels}
    expect:
      risk_level: {Jan HE1: 1702.5 ± 10 MW}

  without smoothing, the risk level is the largest past risk:
    note: That is 1,000, since 2021 is outside the four years.
    given: {risk_smoothing: 0, hourly_risk: *two_levels}
    expect:
      risk_level: {Jan HE1: 1000 MW}

  solar growth adds to the risk:
    note: 4,000 + 5 × 50 in January HE11. The table is 0 at night.
    given: {risk_level: 4000 MW, projected_solar_growth: 5000 MW}
    expect:
      risk: {Jan HE11: 4250 MW, Jan HE1: 4000 MW}

  storage counts for the power that it can hold for 4 hours:
    note: 2,000 MWh lasts 4 hours at 500 MW. 8,000 MWh would at 2,000, but the power is 1,000. Add 3,000 + 700.
    given:
      headroom_storage_power: 1000 MW
      headroom_storage_energy: {2025-07-01 14:00: [2000, 8000]}
      headroom_online: 3000 MW
      headroom_offline: 700 MW
    expect:
      storage_headroom: {2025-07-01 14:00: [500, 1000]}
      headroom: {2025-07-01 14:00: [4200, 4700]}

  the credit is 60% of mean headroom by night and 25% by day:
    note: Four Januaries average (3 × 4,000 + 8,000) / 4 = 5,000, of which 60% is 3,000 and 25% is 1,250.
    given:
      headroom: {2021 to 2025 by year: [99000, 4000, 4000, 4000, 8000]}
    expect:
      credit_share: {HE23-5: 60%, HE6-22: 25%}
      credit: {Jan HE23-5: 3000 MW, Jan HE6-22: 1250 MW}

  the total covers the risk, less the credit, plus what held reserves lack of the threshold:
    note: >-
      With 2,800 held the threshold is 3,000: 5,000 - 1,250 + 3,000 - 2,800 = 3,950. With 3,400 held the threshold is
      that too, leaving 3,750. In HE3, 500 - 1,250 + 200 is held at 0.
    given:
      reg_up: 500 MW
      rrs: {HE1-3: [2300, 2900, 2300]}
      risk: {HE1-3: [5000, 5000, 500]}
      credit: 1250 MW
    expect:
      held_reserves: {HE1-3: [2800, 3400, 2800]}
      threshold: {HE1-3: [3000, 3400, 3000]}
      combined_requirement: {HE1-3: [3950, 3750, 0]}

  if held reserves are not counted, the whole threshold is added:
    note: 5,000 - 1,250 + 3,000 = 6,750.
    given: {held_reserves_counted: 0%, held_reserves: 2800 MW, risk: 5000 MW, credit: 1250 MW}
    expect:
      combined_requirement: 6750 MW

  the high hourly error is the 95th percentile of four years:
    note: January HE1 holds 124 errors, 10 to 1,240. Rank 1 + 0.95 × 123 = 117.85.
    given:
      hourly_error: {2021: 9000, 2022 to 2025: 0, 2022 to 2025 Jan HE1: 10 to 1240 by 10}
    expect:
      high_hourly_error: {Jan HE1: 1178.5 MW}

  the ECRS share is a ratio of errors, held between 0 and 1:
    note: >-
      HE1 holds 1 to 1,488, and rank 1 + 0.95 × 1,487 = 1,413.65 is half of 2,827.3. HE2's 100 / 50 is capped at 1.
      HE3 and HE4 have no positive hourly error, so 1. HE5's -100 / 400 is held at 0.
    given:
      intra_hour_error: {2022 to 2025: 100, 2022 to 2025 Jan HE1: 1 to 1488, 2022 to 2025 Jan HE5: -100}
      high_hourly_error: {Jan HE1-5: [2827.3, 50, 0, -10, 400]}
    expect:
      ecrs_share: {Jan HE1-5: [0.5, 1, 1, 1, 0]}

  the total is split, and ECRS is then raised for recovery without lowering Non-Spin:
    note: >-
      4,001 splits into 1,600.4 and 2,400.6 in HE1, and 3,000.75 and 1,000.25 in HE3. In HE2 ECRS's 400.1 is raised to
      1,000 - 300 = 700, and Non-Spin stays 3,600.9. The dispatchable minimum is the lower of Non-Spin and 1,430.
    given:
      combined_requirement: 4001 MW
      ecrs_share: {HE1-3: [0.4, 0.1, 0.75]}
      frequency_recovery: 1000 MW
      reg_up: 300 MW
    expect:
      ecrs: {HE1-3: [1600, 700, 3001]}
      non_spin: {HE1-3: [2401, 3601, 1000]}
      non_spin_dispatchable_minimum: {HE1-3: [1430, 1430, 1000]}

  the operator's addition goes to Non-Spin:
    note: 4,000 × 0.6 + 500 = 2,900.
    given: {operator_addition: 500 MW, combined_requirement: 4000 MW, ecrs_share: 0.4}
    expect:
      non_spin: 2900 MW

  frequency recovery is read from each hour's own inertia:
    note: >-
      The 30th percentile of 200 and 300 is 230. The curve falls 1.5 MW for each GW·s past 150: 1,100 - 1.5 × 80 = 980.
      Beyond its ends it is flat.
    given:
      inertia_sample: {Jan HE3: [200, 300], Jan HE4: 100, Jan HE5: 400}
    expect:
      frequency_recovery: {Jan HE3-5: [980, 1100, 800]}

  # Backtesting

  the RRS needed in an hour follows that hour's inertia:
    note: 215 GW·s reads the row for 210, and 1,377 + (3,744 - 1,377) / 1.51 = 2,944.55. At 350 the minimum holds.
    given:
      inertia: {2026-01-10 00:00: [215, 350]}
    expect:
      hourly_pfr_needed: {2026-01-10 00:00: [3744, 2173]}
      hourly_equivalency_ratio: {2026-01-10 00:00: [1.51, 1]}
      hourly_rrs_needed: {2026-01-10 00:00: [2945, 2300]}

  each direction of Regulation is held against the movements of its own sign:
    note: 30 is upward, -20 is 20 downward, and 0 is neither.
    given:
      regulation_error: {2026-01-10 00:00: [30, -20, 0]}
    expect:
      upward_need: {2026-01-10 00:00: [30, none, none]}
      downward_need: {2026-01-10 00:00: [none, 20, none]}
