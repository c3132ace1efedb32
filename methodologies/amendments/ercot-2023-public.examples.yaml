# yaml-language-server: $schema=../examples.schema.json
# Tests of what ercot-2023-public changes. It inherits the rest. Each note works out the results beside it.
format: 1
examples:
  # These give the calibrated parameters round values, so that they test the steps and outlive a new calibration.

  the 5-minute change is scaled from the 15-minute change:
    note: Net load is 35,000, 35,600 and 35,300. A quarter of 600 is 150, and of -300 is -75.
    given:
      five_minute_scale: 0.25
      load: {2022-07-01 14:00: [50000, 50500, 50500]}
      wind: {2022-07-01 14:00: [10000, 9900, 10000]}
      solar: {2022-07-01 14:00: [5000, 5000, 5200]}
    expect:
      net_load: {2022-07-01 14:00: [35000, 35600, 35300]}
      net_load_change: {2022-07-01 14:00: [none, 150, -75]}
      upward_need: {2022-07-01 14:15: [150, none]}
      downward_need: {2022-07-01 14:15: [none, 75]}

  variability is taken over 15-minute intervals:
    note: >-
      HE1 holds 124 rises, 1 to 124, and 124 falls, 2 to 248. Rank 1 + 0.95 × 123 = 117.85 gives that up, and twice that
      down.
    given:
      net_load_change: {2021 to 2022: 0, 2021 Jan HE1: 1 to 124, 2022 Jan HE1: -2 to -248 by 2}
    expect:
      upward_variability: {Jan HE1: 117.85 MW}
      downward_variability: {Jan HE1: 235.7 MW}

  <dir>ward deployment follows variability, above a floor:
    note: 300 + 100 = 400, and 50 + 100 is raised to 200.
    given:
      <dir>_deployment_offset: 100 MW
      <dir>_deployment_floor: 200 MW
      <dir>ward_variability: {HE1-2: [300, 50]}
    expect:
      <dir>ward_deployment: {HE1-2: [400, 200]}

  growth is counted where capacity is known:
    note: 32,000 - 30,000 and 9,000 - 6,000. December's falls become 0.
    given:
      wind_capacity: {2022-01-01: 30000, 2022-12-20: 32000, 2022-12-21: 32500}
      solar_capacity: {2022-01-01: 6000, 2022-12-20: 9000, 2022-12-21: 9400}
    expect:
      wind_growth: {Jan-Nov: 2000 MW, Dec: 0 MW}
      solar_growth: {Jan-Nov: 3000 MW, Dec: 0 MW}

  growth is left out where capacity is absent:
    note: Neither capacity is given.
    expect: {wind_growth: 0 MW, solar_growth: 0 MW}

  inertia is estimated from the hour's mean net load:
    note: The mean is 25,000, and 100 + 4 × 25 = 200. That is the whole history, so it is each cell's sample too.
    given:
      base_inertia: 100 GW·s
      inertia_per_net_load: 4 GW·s per 1000 MW
      net_load: {2021 to 2022: [24000, 24000, 25000, 27000]}
    expect:
      inertia: {2022-07-01: 200 GW·s}
      inertia_sample: {Jan HE1: 200 x 62}

  a patchy temperature record is used as far as it goes:
    note: One afternoon holds 90, 92, 94 and 100. Rank 1 + 0.85 × 3 = 3.55 gives 94 + 0.55 × 6 = 97.3.
    given:
      temperature: {2022-07-01 14:00: [90, 92, 94, 100]}
    expect:
      design_temperature: {Jul HE15-18: 97.3 °F, Jul HE19-22: none}

  RRS follows the estimated inertia:
    note: >-
      100 + 4 × 28 = 212 GW·s reads the row for 210, and 1,390 + (3,744 - 1,390) / 1.51 = 2,948.9. Load Resources and
      FFR may supply 60% of 2,949.
    given:
      base_inertia: 100 GW·s
      inertia_per_net_load: 4 GW·s per 1000 MW
      net_load: {2021 to 2022: 28000 MW}
    expect:
      rrs: 2949 MW
      rrs_load_limit: 1769.4 MW
      hourly_pfr_needed: {2022-07-01: 3744 MW}
      hourly_equivalency_ratio: {2022-07-01: 1.51}
      hourly_rrs_needed: {2022-07-01: 2949 MW}
