# yaml-language-server: $schema=../examples.schema.json
# Tests of ercot-2025, which `reservebook check ercot-2025` runs. Each note works out the results beside it.
format: 1
examples:
  # Net load and capacity growth

  uncurtailed net load, with metered solar standing in:
    note: 50,000 - 12,000 - 5,000 = 33,000.
    given: {load: 50000 MW, wind_uncurtailed: 12000 MW, solar: 5000 MW}
    expect:
      uncurtailed_net_load: {2024-07-01: 33000 MW}

  an hour's net load is its mean, and a fall counts as no rise:
    note: The first hour's mean is (30,000 + 31,100) / 2 = 30,550. Then 31,000 - 30,550 = 450, and -2,000 becomes 0.
    given:
      uncurtailed_net_load: {2024-07-01 14:00: [30000 to 31100 by 100, 31000 x 12, 29000 x 12]}
    expect:
      hourly_net_load: {2024-07-01 14:00: [30550, 31000, 29000]}
      net_load_rise: {2024-07-01 14:00: [none, 450, 0]}

  growth runs from the month's end a year before to the study day:
    note: >-
      On December 20 wind is 32,000: less 30,000 at January's end, and 31,000 at June's. By December's end it is 32,500,
      so that month's -500 becomes 0. Solar: 9,000 - 6,000; 9,000 - 8,000; and 9,000 - 9,400 becomes 0.
    given:
      wind_capacity: {2024-01-01: 30000, 2024-06-30: 31000, 2024-12-20: 32000, 2024-12-21: 32500}
      solar_capacity: {2024-01-01: 6000, 2024-06-30: 8000, 2024-12-20: 9000, 2024-12-21: 9400}
    expect:
      wind_growth: {Jan-May: 2000 MW, Jun-Nov: 1000 MW, Dec: 0 MW}
      solar_growth: {Jan-May: 3000 MW, Jun-Nov: 1000 MW, Dec: 0 MW}

  projected wind growth runs from one month's end to the same a year later:
    note: 32,000 - 30,000 to May; 35,000 - 32,000 from June; and December's 31,000 - 32,000 becomes 0.
    given:
      wind_capacity: {2024-01-01: 30000, 2024-06-30: 32000, 2025-06-30: 35000, 2025-12-31: 31000}
    expect:
      projected_wind_growth: {Jan-May: 2000 MW, Jun-Nov: 3000 MW, Dec: 0 MW}

  projected solar growth runs from one month's end to the same a year later:
    note: 8,000 - 6,000 to May; 13,000 - 8,000 from June; and December's 7,000 - 8,000 becomes 0.
    given:
      solar_capacity: {2024-01-01: 6000, 2024-06-30: 8000, 2025-06-30: 13000, 2025-12-31: 7000}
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
      dispatch_forecast: {2024-07-01: 35200 MW}

  ACE is not counted unless it is switched on:
    note: 35,300 - 35,200 = 100.
    given: {uncurtailed_net_load: 35300 MW, dispatch_forecast: 35200 MW, ace: 10 MW}
    expect:
      regulation_error: {2024-07-01: 100 MW}

  with the switch on, ACE accumulated within the hour is added to the error:
    note: 10 MW an interval sums to 10, 20, ... 120, and starts again with the next hour. The error is 100 more.
    given: {count_ace: on, uncurtailed_net_load: 35300 MW, dispatch_forecast: 35200 MW, ace: 10 MW}
    expect:
      accumulated_ace: {2024-07-01 14:00: [10 to 120 by 10, 10]}
      regulation_error: {2024-07-01 14:00: [110 to 220 by 10, 110]}

  variability keeps the values of one sign:
    note: >-
      HE1 holds 372 rises, 1 to 372, and 372 falls, 2 to 744. Rank 1 + 0.95 × 371 = 353.45 gives 353.45 up, and twice
      that down. HE2 has history but no value of either sign, which gives 0. 2022 is outside the window.
    given:
      regulation_error:
        2022: [9000, -9000]
        2023 to 2024: 0
        2023 Jan HE1: 1 to 372
        2024 Jan HE1: -2 to -744 by 2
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
      cps1: {2025-01: 90%}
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
    note: Each January has 31 of each hour. 2022 and 2025 are outside the window.
    given:
      inertia: {2022 to 2025 by year: [100, 200, 250, 400]}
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
      At 210 GW·s, 1,365 + (3,744 - 1,365) / 1.51 = 2,940.497, above 3,744 / (0.4 + 0.6 × 1.51) = 2,866.8.
      At 350 GW·s both formulas give 2,173, so the minimum holds. Load Resources and FFR may supply 60% of each.
    given:
      design_inertia: {Jan HE1-2: [210, 350]}
    expect:
      rrs: {Jan HE1-2: [2940, 2300]}
      rrs_load_limit: {Jan HE1-2: [1764, 1380]}

  with a lower PFR minimum, the limit on Load Resources decides RRS:
    note: 5,960 / (0.4 + 0.6 × 2.35) = 3,292.8, above 1,150 + (5,960 - 1,150) / 2.35 = 3,196.8.
    given: {rrs_pfr_minimum: 1150 MW, design_inertia: 130 GW·s}
    expect:
      rrs: 3293 MW

  the design temperature is the block's 85th percentile:
    note: 62 days × 4 hours hold 80.0 to 104.7. Rank 1 + 0.85 × 247 = 210.95 gives 80 + 20.995.
    given:
      temperature:
        2023 to 2024 Jul: 70 °F
        2023 to 2024 Jul HE15-18: 80 to 104.7 by 0.1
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
    expect: {rrs_pfr_limit: 1365 MW, rrs_ffr_limit: 450 MW}

  RRS has no peak floor:
    note: The study's 2,173 gives the minimum in every hour. July is hot, and a factor of 0.99 adds 200.
    given:
      design_inertia: 350 GW·s
      design_temperature: {all: 80 °F, Jul: 100 °F}
    expect:
      rrs: {all: 2300 MW, Jul: 2500 MW}

  # Non-Spinning Reserve

  the look-ahead is 4 hours in HE23-2, and otherwise 6:
    note: 53,000 - 10,000 - 5,000 = 38,000 in the late hours, and 52,000 - 15,000 = 37,000 in the rest.
    given:
      load_forecast: {7 h ahead: 51000, 6 h ahead: 52000, 5 h ahead: 52500, 4 h ahead: 53000, 3 h ahead: 54000}
      wind_forecast: 10000 MW
      solar_forecast: 5000 MW
    expect:
      net_load_forecast: {2024-07-01: 37000 MW, 2024-07-01 HE23-2: 38000 MW}

  the hourly error is the hour's mean less its forecast:
    note: The mean of 37,000 to 38,100 is 37,550, which is 550 above the forecast.
    given:
      uncurtailed_net_load: {2024-07-01 14:00: 37000 to 38100 by 100}
      net_load_forecast: 37000 MW
    expect:
      hourly_error: {2024-07-01 14:00: 550 MW}

  ramp risk picks a Non-Spin percentile from 75 to 95:
    note: >-
      January HE7-10 averages (1,900 + 3 × 100) / 4 = 550, a ratio of 0.011 and the highest. July's 0.001 is the lowest.
      The rest have 0.002, a tenth of the way: 77. HE23-2 take the 68th instead, and so do HE3-6 outside winter.
    given:
      net_load_rise: {2022 to 2024: 100 MW, 2022 to 2024 Jan HE7: 1900 MW}
      non_spin_seasonal_peak: {all: 50000 MW, Jul: 100000 MW}
    expect:
      non_spin_percentile:
        all: 77
        Jul: 75
        Jan HE7-10: 95
        HE23-2: 68
        Mar-Nov HE3-6: 68

  a season's peak is the highest hour in its window:
    note: Non-Spin looks back three years, to December 2022's 60,000. ECRS looks back two, to January 2023's 55,000.
    given:
      hourly_net_load:
        2021: 99000
        2022 to 2024: 40000
        2022-12-15 17:00: 60000
        2023-01-15 07:00: 55000
        2024-08-15 16:00: 70000
    expect:
      non_spin_seasonal_peak: {all: 40000 MW, Dec-Feb: 60000 MW, Jun-Aug: 70000 MW}
      ecrs_seasonal_peak: {all: 40000 MW, Dec-Feb: 55000 MW, Jun-Aug: 70000 MW}

  Reg-Up is averaged over a block that wraps past midnight:
    note: (300 + 400 + 500 + 700) / 4 = 475.
    given:
      reg_up: {all: 200 MW, Jan HE23-2: [300, 400, 500, 700]}
    expect:
      block_reg_up: {all: 200 MW, Jan HE23-2: 475 MW}

  Non-Spin is a percentile of error, less Reg-Up, plus three tables:
    note: >-
      January HE11-14 pool 93 days × 4 = 372 errors, 10 to 3,720. Rank 1 + 0.75 × 371 = 279.25 gives 2,792.5.
      Less 400, plus 2 × 26 for wind and 5 × 50 for solar, is 2,694.5. Outages add 730 to HE12, and then 824.
      In HE1, 0 - 400 + 2 × 31 + 355 = 17 is raised to the largest contingency.
    given:
      hourly_error: {2021: 9000, 2022 to 2024: 0, 2022 to 2024 Jan HE11-14: 10 to 3720 by 10}
      non_spin_percentile: 75
      block_reg_up: 400 MW
      projected_wind_growth: 2000 MW
      projected_solar_growth: 5000 MW
    expect:
      non_spin: {Jan HE11-14: [3425, 3425, 3519, 3519], Jan HE1: 1430 MW}
      non_spin_dispatchable_minimum: 1430 MW

  the operator's addition comes after the floor:
    note: 0 - 400 + 355 is raised to 1,430, and then 500 is added.
    given:
      operator_addition: 500 MW
      hourly_error: {2022 to 2024: 0 MW}
      non_spin_percentile: 75
      block_reg_up: 400 MW
      projected_wind_growth: 0 MW
      projected_solar_growth: 0 MW
    expect:
      non_spin: {Jan HE1: 1930 MW}

  # ECRS

  the intra-hour error is against the forecast of 30 minutes before:
    note: The forecast is 50,200 - 10,000 - 5,000 = 35,200, and 35,500 - 35,200 = 300.
    given:
      load_intra_hour_forecast: {35 min ahead: 50100, 30 min ahead: 50200, 25 min ahead: 50300}
      wind_intra_hour_forecast: 10000 MW
      solar_intra_hour_forecast: 5000 MW
      uncurtailed_net_load: 35500 MW
    expect:
      intra_hour_forecast: {2024-07-01: 35200 MW}
      intra_hour_error: {2024-07-01: 300 MW}

  ramp risk picks an ECRS percentile from 85 to 95, hour by hour:
    note: The ratios are 550 / 50,000 = 0.011, July's 0.001, and elsewhere 0.002, a tenth of the way from 85 to 95.
    given:
      net_load_rise: {2023 to 2024: 100 MW, 2023 to 2024 Jan HE7: 550 MW}
      ecrs_seasonal_peak: {all: 50000 MW, Jul: 100000 MW}
    expect:
      ecrs_percentile: {all: 86, Jul: 85, Jan HE7: 95}

  intra-hour uncertainty is a percentile of error plus the solar table:
    note: January HE11 holds 1 to 744. Rank 1 + 0.9 × 743 = 669.7, and solar adds 4 × 25.
    given:
      intra_hour_error: {2023 to 2024: 0, 2023 to 2024 Jan HE11: 1 to 744}
      ecrs_percentile: 90
      projected_solar_growth: 4000 MW
    expect:
      intra_hour_uncertainty: {Jan HE11: 769.7 MW, Jan HE12: 100 MW}

  frequency recovery is read from each hour's own inertia:
    note: >-
      The 30th percentile of 200 and 300 is 230. The curve falls 1.5 MW for each GW·s past 150: 1,100 - 1.5 × 80 = 980.
      Beyond its ends it is flat.
    given:
      inertia_sample: {Jan HE3: [200, 300], Jan HE4: 100, Jan HE5: 400}
    expect:
      frequency_recovery: {Jan HE3-5: [980, 1100, 800]}

  ECRS is the larger of its two parts, recovery being net of Reg-Up:
    note: 980 - 400 = 580 loses to 769.7 in HE1, and wins over 300 in HE2. In HE3 both are below 0.
    given:
      frequency_recovery: 980 MW
      reg_up: {HE1-3: [400, 400, 1000]}
      intra_hour_uncertainty: {HE1-3: [769.7, 300, -50]}
    expect:
      ecrs: {HE1-3: [770, 580, 0]}

  # Backtesting

  the RRS needed in an hour follows that hour's inertia:
    note: 215 GW·s reads the row for 210, and 1,365 + (3,744 - 1,365) / 1.51 = 2,940.497. At 350 the minimum holds.
    given:
      inertia: {2025-01-10 00:00: [215, 350]}
    expect:
      hourly_pfr_needed: {2025-01-10 00:00: [3744, 2173]}
      hourly_equivalency_ratio: {2025-01-10 00:00: [1.51, 1]}
      hourly_rrs_needed: {2025-01-10 00:00: [2940, 2300]}

  each direction of Regulation is held against the movements of its own sign:
    note: 30 is upward, -20 is 20 downward, and 0 is neither.
    given:
      regulation_error: {2025-01-10 00:00: [30, -20, 0]}
    expect:
      upward_need: {2025-01-10 00:00: [30, none, none]}
      downward_need: {2025-01-10 00:00: [none, 20, none]}
