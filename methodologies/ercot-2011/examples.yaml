# yaml-language-server: $schema=../examples.schema.json
# Tests of ercot-2011, which `reservebook check ercot-2011` runs. Each note works out the results beside it.
format: 1
examples:
  # Net load and capacity growth

  net load is load less wind, metered for changes and uncurtailed for errors:
    note: Metered net load is 40,000, 40,150 and 40,100. With uncurtailed wind it is 39,000, 39,100 and 39,100.
    given:
      load: {2010-07-01 14:00: [50000, 50100, 50100]}
      wind: {2010-07-01 14:00: [10000, 9950, 10000]}
      wind_uncurtailed: 11000 MW
    expect:
      net_load_change: {2010-07-01 14:00: [none, 150, -50]}
      uncurtailed_net_load: {2010-07-01 14:00: [39000, 39100, 39100]}

  wind growth runs to the 20th of the month before:
    note: >-
      June is studied on May 20: 9,000 - 8,000. July is studied on June 20, the day before a further rise: 9,500 -
      8,000. August: 9,900 - 9,000. November: 8,500 - 9,000 becomes 0.
    given:
      wind_capacity: {2010-01-01: 8000, 2010-08-31: 9000, 2011-06-20: 9500, 2011-06-21: 9900, 2011-10-01: 8500}
    expect:
      wind_growth: {Jun: 1000 MW, Jul: 1500 MW, Aug: 900 MW, Nov: 0 MW}

  # Regulation Service

  deployed RRS is not counted unless it is switched on:
    note: Each direction is its own deployment.
    given: {reg_up_deployed: 200 MW, reg_down_deployed: 150 MW, rrs_deployed: 600 MW}
    expect:
      reg_up_used: {2010-07-01: 200 MW}
      reg_down_used: {2010-07-01: 150 MW}

  with the switch on, deployed RRS counts as Reg-Up:
    note: 200 + 600 = 800. Reg-Down is not touched.
    given: {count_rrs_deployed: on, reg_up_deployed: 200 MW, reg_down_deployed: 150 MW, rrs_deployed: 600 MW}
    expect:
      reg_up_used: {2010-07-01: 800 MW}
      reg_down_used: {2010-07-01: 150 MW}

  <dir>ward deployment for July comes from the July before, and from May 21 to June 19:
    note: >-
      The prior July holds 31 days × 12 = 372 values, 1 to 372, and rank 1 + 0.988 × 371 = 367.548. The recent days
      hold 1 to 360, and rank 1 + 0.988 × 359 = 355.692. All other days hold 9,000, and do not count.
    given:
      reg_<dir>_used:
        2010 to 2011: 9000
        2010-07 HE1: 1 to 372
        2011-05-21 to 2011-06-19 HE1: 1 to 360
    expect:
      <dir>ward_deployment: {Jul HE1: 367.548 MW}
      recent_<dir>ward_deployment: {Jul HE1: 355.692 MW}

  recent <dir>ward deployments are left out for January 2011, the second nodal month:
    note: Deployments are 500 throughout. January takes 0, so they cannot win; February takes them.
    given:
      reg_<dir>_used: {2010-11 to 2011-12: 500 MW}
    expect:
      recent_<dir>ward_deployment: {Jan: 0 MW, Feb-Dec: 500 MW}

  recent <dir>ward deployments are left out for December 2010, the first nodal month:
    note: Deployments are 500 throughout, and only December takes 0.
    year: 2010
    given:
      reg_<dir>_used: {2009-11 to 2010-12: 500 MW}
    expect:
      recent_<dir>ward_deployment: {Jan-Nov: 500 MW, Dec: 0 MW}

  variability keeps the changes of one sign, in both windows:
    note: >-
      Prior July: HE1 holds rises of 1 to 372, so 367.548 as above, and HE2 falls twice that size. Recent days: HE1
      holds rises of 1 to 360, so 355.692, and HE2 falls twice that size. An hour with no change of a sign gives 0.
    given:
      net_load_change:
        2010 to 2011: 0
        2010-07 HE1: 1 to 372
        2010-07 HE2: -2 to -744 by 2
        2011-05-21 to 2011-06-19 HE1: 1 to 360
        2011-05-21 to 2011-06-19 HE2: -2 to -720 by 2
    expect:
      upward_variability: {Jul HE1-2: [367.548, 0]}
      downward_variability: {Jul HE1-2: [0, 735.096]}
      recent_upward_variability: {Jul HE1-2: [355.692, 0]}
      recent_downward_variability: {Jul HE1-2: [0, 711.384]}

  half of the prior Reg-<Dir> requirement carries over:
    note: The prior July averages (300 + 600) / 2 = 450, and half of that is 225. The last whole month, May, had 320.
    given:
      reg_<dir>_posted:
        2010 to 2011: 9000
        2010-07 by day: 300 to 600 by 10
        2011-05: 320
    expect:
      <dir>ward_carry_over: {Jul: 225 MW}
      last_<dir>ward_requirement: {Jul: 320 MW}

  the prior value is the largest of three, plus the wind table:
    note: >-
      Each candidate wins one hour of July, with 400. Growth of 2,000 MW adds twice the table: 3.2, 11.2 and 10.2 up,
      and -0.7, -1.0 and -0.5 down.
    given:
      <dir>ward_deployment: {HE6-8: [400, 300, 300]}
      <dir>ward_variability: {HE6-8: [300, 400, 300]}
      <dir>ward_carry_over: {HE6-8: [300, 300, 400]}
      wind_growth: 2000 MW
    expect:
      upward_prior_value: {Jul HE6-8: [406.4, 422.4, 420.4]}
      downward_prior_value: {Jul HE6-8: [398.6, 398, 399]}

  the <dir>ward back-cast adds what last month's requirement lacked:
    note: May's HE1 holds 1 to 372, so 367.548 - 300 = 67.548. In HE2, 100 - 300 becomes 0.
    given:
      reg_<dir>_used: {2010-11 to 2011-10: 100, 2011-05 HE1: 1 to 372}
      last_<dir>ward_requirement: 300 MW
    expect:
      <dir>ward_back_cast: {Jul HE1-2: [67.548, 0]}

  a recent CPS1 under 100% adds 10% in the hours that scored under it:
    note: From May 21 to June 19 the mean is (122 + 23 × 98) / 24 = 99. HE1 scored 122 itself, and gets nothing.
    given:
      cps1:
        all: 150%
        2011-05-21 to 2011-06-19: 98%
        2011-05-21 to 2011-06-19 HE1: 122%
    expect:
      recent_cps1: {Jul HE1: 122 x 30}
      cps1_by_hour: {Jul HE1-2: [122, 98]}
      cps1_score: {Jul: 99%}
      cps1_uplift: {Jul: 10%, Jul HE1: 0%, Aug: 0%}

  a CPS1 under 90% adds 20%:
    note: 100 is not under 100, and 90 is not under 90. HE2 scored 100 itself, and never gets any.
    given:
      cps1_score: {Jan-Mar by month: [100, 90, 89]}
      cps1_by_hour: {HE1-2: [99, 100]}
    expect:
      cps1_uplift:
        Jan-Mar HE1 by month: [0%, 10%, 20%]
        Jan-Mar HE2: 0%

  without CPS1 there is no uplift:
    note: The input is optional, and none is given.
    expect:
      cps1_uplift: 0%

  Reg-<Dir> is the largest of three, plus the back-cast, times the uplift:
    note: The winners are 400, 410 and 420. With 5 added, 405 × 1.1 = 445.5; 415 × 1.2 = 498; and 425 stays.
    given:
      <dir>ward_prior_value: 400 MW
      recent_<dir>ward_deployment: {HE1-3: [300, 410, 300]}
      recent_<dir>ward_variability: {HE1-3: [300, 300, 420]}
      <dir>ward_back_cast: 5 MW
      cps1_uplift: {HE1-3: [10%, 20%, 0%]}
    expect:
      reg_<dir>: {HE1-3: [446, 498, 425]}

  under stress, Reg-<Dir> is multiplied before it is rounded:
    note: 400.3 × 2 = 800.6.
    given:
      stress_multiplier: 2
      <dir>ward_prior_value: 400.3 MW
      recent_<dir>ward_deployment: 0 MW
      recent_<dir>ward_variability: 0 MW
      <dir>ward_back_cast: 0 MW
    expect:
      reg_<dir>: 801 MW

  # Responsive Reserve

  RRS is 2,300 MW, of which Load Resources may supply half:
    note: 2,300 × 50% = 1,150.
    expect: {rrs: 2300 MW, rrs_load_limit: 1150 MW}

  day-ahead RRS gains 100 MW a point of discount above 2%, up to 500 MW, in HE7-22:
    note: >-
      4% is 2 points over, or 200 MW; 1.5% is none; 3.504% is 150.4; and 9% would be 700, but is capped. The hours that
      start at 05:00 and 22:00 are HE6 and HE23, and stay at 2,300. Load Resources may supply half.
    given:
      reserve_discount:
        2011-07-01 05:00: [4, 4, 1.5, 3.504, 9]
        2011-07-01 21:00: [4, 4]
    expect:
      day_ahead_addition: {2011-07-01 05:00: [200, 200, 0, 150.4, 500]}
      rrs_day_ahead:
        2011-07-01 05:00: [2300, 2500, 2300, 2450, 2800]
        2011-07-01 21:00: [2500, 2300]
      rrs_day_ahead_load_limit: {2011-07-01 05:00: [1150, 1250, 1150, 1225, 1400]}

  # Non-Spinning Reserve

  the forecast is the last one by the midnight that starts the day:
    note: 51,000 - 10,000 = 41,000, for every hour. The posting at 01:00 is too late.
    given:
      load_forecast:
        published 2010-06-30 23:00: {2010-07-01: 50000}
        published 2010-07-01 00:00: {2010-07-01: 51000}
        published 2010-07-01 01:00: {2010-07-01: 52000}
      wind_forecast: 10000 MW
    expect:
      net_load_forecast: {2010-07-01: 41000 MW}

  the hourly error is the hour's mean less its forecast:
    note: The mean of 37,000 to 38,100 is 37,550, which is 550 above the forecast.
    given:
      uncurtailed_net_load: {2010-07-01 14:00: 37000 to 38100 by 100}
      net_load_forecast: 37000 MW
    expect:
      hourly_error: {2010-07-01 14:00: 550 MW}

  errors are pooled from the July before and the recent days:
    note: Each hour has 31 values from July 2010, and 30 from May 21 to June 19.
    given:
      hourly_error: {2010 to 2011: 9000, 2010-07: 100, 2011-05-21 to 2011-06-19: 200}
    expect:
      error_sample: {Jul HE1: [100 x 31, 200 x 30]}

  Reg-Up is averaged over a block that wraps past midnight:
    note: (300 + 400 + 500 + 700) / 4 = 475.
    given:
      reg_up: {all: 200 MW, Jan HE23-2: [300, 400, 500, 700]}
    expect:
      block_reg_up: {all: 200 MW, Jan HE23-2: 475 MW}

  Non-Spin is the error beyond Reg-Up plus the bias, with the largest unit as a floor in HE7-22:
    note: >-
      Of -900, -700, -500 and 1,300, rank 1 + 0.95 × 3 = 3.85 gives -500 + 0.85 × 1,800 = 1,030. Less 400 is 630.
      Their mean is -200, an over-forecast of 200, and 630 + 200 = 830. From HE7 that is raised to 1,354.
    given:
      error_sample:
        Jul HE3, 7: -900
        Jul HE4, 8: -700
        Jul HE5, 9: -500
        Jul HE6, 10: 1300
      block_reg_up: 400 MW
    expect:
      uncovered_error: {Jul HE3-10: 630 MW}
      load_forecast_bias: {Jul HE3-10: 200 MW}
      non_spin: {Jul HE3-6: 830 MW, Jul HE7-10: 1354 MW}

  the bias fills only what room the cap leaves, and Non-Spin stays between 0 and the cap:
    note: >-
      January: a bias of 500 is cut to 2,000 - 1,800. February: 2,500 leaves no room, and is capped. March: an
      under-forecast is no bias, and 1,500.5 rounds up. April: -800 + 500 becomes 0, and then the largest unit in
      HE7-22.
    given:
      error_sample: {Jan-Apr: -500, Mar: 300}
      uncovered_error: {Jan-Apr by month: [1800, 2500, 1500.5, -800]}
    expect:
      load_forecast_bias: {Jan-Apr by month: [200, 0, 0, 500]}
      non_spin: {Jan-Feb: 2000 MW, Mar: 1501 MW, Apr HE23-6: 0 MW, Apr HE7-22: 1354 MW}

  # Backtesting

  each direction of Regulation is held against the movements of its own sign:
    note: 30 is upward, -20 is 20 downward, and 0 is neither.
    given:
      net_load_change: {2011-01-10 00:00: [30, -20, 0]}
    expect:
      upward_need: {2011-01-10 00:00: [30, none, none]}
      downward_need: {2011-01-10 00:00: [none, 20, none]}
