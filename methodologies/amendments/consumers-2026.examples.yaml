# yaml-language-server: $schema=../examples.schema.json
# Tests of what consumers-2026 changes. It inherits the rest. Each note works out the results beside it.
format: 1
examples:
  the look-ahead is 3 hours, for forecasts and outages:
    note: 53,000 - 10,000 - 5,000 = 38,000, and 3 × 100 = 300.
    given:
      load_forecast: {4 h ahead: 52000, 3 h ahead: 53000, 2 h ahead: 54000}
      wind_forecast: 10000 MW
      solar_forecast: 5000 MW
      forced_outage: 100 MW
    expect:
      net_load_forecast: {2025-07-01: 38000 MW}
      recent_outages: {2025-07-01: 300 MW}

  half of headroom is credited, day and night:
    note: 5,000 × 50% = 2,500.
    given: {headroom: 5000 MW}
    expect: {credit: 2500 MW}
