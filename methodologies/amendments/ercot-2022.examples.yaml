# yaml-language-server: $schema=../examples.schema.json
# Tests of what ercot-2022 changes. It inherits the rest. Each note works out the results beside it.
format: 1
examples:
  the error is the hour's highest net load less the forecast of 6 hours before:
    note: The forecast is 52,000 - 10,000 - 5,000 = 37,000, and the highest net load 38,100.
    given:
      load_forecast: {10 h ahead: 51000, 6 h ahead: 52000, 5 h ahead: 53000}
      wind_forecast: 10000 MW
      solar_forecast: 5000 MW
      uncurtailed_net_load: {2021-07-01 14:00: 37000 to 38100 by 100}
    expect:
      hourly_error: {2021-07-01 14:00: 1100 MW}

  the PFR minimum is 1,240 MW:
    note: 1,240 + (3,744 - 1,240) / 1.51 = 2,898.3.
    given: {design_inertia: 210 GW·s}
    expect: {rrs: 2898 MW, rrs_pfr_limit: 1240 MW}
