# yaml-language-server: $schema=../examples.schema.json
# Tests of pnm-2025, which `reservebook check pnm-2025` runs. Each note works out the results beside it.
format: 1
examples:
  # Output and reserve

  wind is scaled before it joins solar:
    note: 100 × 1.87 = 187, and 187 + 300 = 487.
    given: {wind_scale: 1.87, wind: 100 MW, solar: 300 MW}
    expect:
      wind_output: {2025-07-01: 187 MW}
      combined_output: {2025-07-01: 487 MW}

  the corners of the 5-minute wind curve:
    note: It rises to 75 at 100, holds to 500, and falls to 0 at 600. Halfway along either slope is 37.5.
    given:
      wind: {2025-07-01 00:00: [0, 50, 100, 300, 500, 550, 600, 650]}
    expect:
      wind_reserve_5min: {2025-07-01 00:00: [0, 37.5, 75, 75, 75, 37.5, 0, 0]}

  the corners of the 30-minute wind curve:
    note: It equals the output up to 225, and is flat beyond.
    given:
      wind: {2025-07-01 00:00: [0, 100, 225, 650]}
    expect:
      wind_reserve_30min: {2025-07-01 00:00: [0, 100, 225, 225]}

  the corners of the daylight curves:
    note: The 5-minute reserve is half the output up to 550. The 30-minute reserve is all of it up to 500.
    given:
      solar: {2025-07-01 12:00: [0, 200, 500, 550, 1500]}
    expect:
      solar_reserve_5min: {2025-07-01 12:00: [0, 100, 250, 275, 275]}
      solar_reserve_30min: {2025-07-01 12:00: [0, 200, 500, 500, 500]}

  any solar output switches from the wind curves to the daylight curves:
    note: >-
      With no solar, 300 of wind needs 75 and 225. With 1 of solar the sum is 301: half of it, and all of it.
      With 900, both curves are at their caps.
    given:
      wind: 300 MW
      solar: {2025-07-01 05:55: [0, 1, 900]}
    expect:
      reserve_5min: {2025-07-01 05:55: [75, 150.5, 275]}
      reserve_30min: {2025-07-01 05:55: [225, 301, 500]}

  # Forecasts and their errors

  Table 2-1 of the study, the 30-minute persistence forecast of wind:
    note: >-
      The table's three columns, from 1:00 to 2:00. The output from 0:30 to 0:55 is read from its first six forecasts.
    given:
      wind:
        2025-01-01 00:30: [201.5, 201, 200.3, 200.6, 200.4, 202.6]
        2025-01-01 01:00: [202.3, 200.6, 201.1, 200.8, 201.4, 200, 200, 201.2, 201.8, 201.6, 202.7, 202.2, 203.8]
    expect:
      wind_forecast_30min:
        2025-01-01 01:00: [201.5, 201, 200.3, 200.6, 200.4, 202.6, 202.3, 200.6, 201.1, 200.8, 201.4, 200, 200]
      wind_error_30min:
        2025-01-01 01:00: [0.8, -0.4, 0.8, 0.2, 1, -2.6, -2.3, 0.6, 0.7, 0.8, 1.3, 2.2, 3.8]

  wind persists for 5 minutes:
    note: 180 - 200 = -20, and 190 - 180 = 10.
    given:
      wind: {2025-01-01 01:00: [200, 180, 190]}
    expect:
      wind_forecast_5min: {2025-01-01 01:00: [none, 200, 180]}
      wind_error_5min: {2025-01-01 01:00: [none, -20, 10]}

  the clear-sky index is 0 where there is no clear-sky output:
    note: 400 / 500 = 0.8, and 550 / 500 = 1.1.
    given:
      solar: {2025-07-01 05:00: [0, 3, 400, 550]}
      solar_clear_sky: {2025-07-01 05:00: [0, 0, 500, 500]}
    expect:
      clear_sky_index: {2025-07-01 05:00: [0, 0, 0.8, 1.1]}

  solar is forecast 5 minutes ahead from the clear-sky ramp and the index now:
    note: The index is 400 / 500 = 0.8, so a clear-sky rise of 20 is taken as 16. Then 300 - 416 = -116.
    given:
      solar: {2025-07-01 09:00: [400, 300]}
      solar_clear_sky: {2025-07-01 09:00: [500, 520]}
    expect:
      clear_sky_index_5min_earlier: {2025-07-01 09:05: 0.8}
      expected_solar_ramp_5min: {2025-07-01 09:05: 16 MW}
      solar_forecast_5min: {2025-07-01 09:05: 416 MW}
      solar_error_5min: {2025-07-01 09:05: -116 MW}

  solar is forecast 30 minutes ahead in the same way:
    note: The index is 400 / 500 = 0.8, so a clear-sky rise of 120 is taken as 96. Then 600 - 496 = 104.
    given:
      solar: {2025-07-01 09:00: [400, 300 x 5, 600]}
      solar_clear_sky: {2025-07-01 09:00: 500 to 620 by 20}
    expect:
      clear_sky_index_30min_earlier: {2025-07-01 09:30: 0.8}
      expected_solar_ramp_30min: {2025-07-01 09:30: 96 MW}
      solar_forecast_30min: {2025-07-01 09:30: 496 MW}
      solar_error_30min: {2025-07-01 09:30: 104 MW}

  the <n>-minute errors of wind and solar offset each other:
    note: 30 - 116 = -86.
    given: {wind_error_<h>: 30 MW, solar_error_<h>: -116 MW}
    expect:
      combined_error_<h>: {2025-07-01: -86 MW}

  # Fitting the curves

  a wind curve is as steep and as high as the shortfalls need, but for one in a thousand:
    note: >-
      Five minutes after an output of 100 the shortfall is 50, and after 400 it is 120: a slope of 0.5, and a cap of 120
      from 240. Thirty minutes after, they are 80 and 200: a slope of 0.8, and a cap of 200 from 250. A week has 2,016
      values, so two may be missed, and the one of 900 is.
    given:
      wind_output: &week {2024-01-01 to 2024-01-07: [100, 400]}
      wind_error_5min: {2024-01-01 to 2024-01-07: [-120, -50], 2024-01-03 12:00: -900}
      wind_error_30min: {2024-01-01 to 2024-01-07: [-80, -200], 2024-01-03 12:00: -900}
    expect:
      fitted_wind_curve_5min: [[0, 0], [240, 120]]
      fitted_wind_curve_30min: [[0, 0], [250, 200]]

  a daylight curve is fitted to daylight alone:
    note: By day the shortfalls are as for wind above, and give the same curves. Those of 900 come every night.
    given:
      combined_output: *week
      solar: &daylight {all: 0 MW, HE7-18: 50 MW}
      combined_error_5min: {2024-01-01 to 2024-01-07: [-120, -50], 2024-01-01 to 2024-01-07 HE2-5: -900}
      combined_error_30min: {2024-01-01 to 2024-01-07: [-80, -200], 2024-01-01 to 2024-01-07 HE2-5: -900}
    expect:
      fitted_daylight_curve_5min: [[0, 0], [240, 120]]
      fitted_daylight_curve_30min: [[0, 0], [250, 200]]

  with the switch on, outputs under 200 MW are left out of the 30-minute fit:
    note: Only the shortfall of 200 after an output of 400 is left.
    given:
      ignore_low_output_misses: on
      combined_output: *week
      solar: *daylight
      combined_error_30min: {2024-01-01 to 2024-01-07: [-80, -200]}
    expect:
      fitted_daylight_curve_30min: [[0, 0], [400, 200]]
