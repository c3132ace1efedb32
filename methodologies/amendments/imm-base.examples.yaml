# yaml-language-server: $schema=../examples.schema.json
# Tests of what imm-base changes. It inherits the rest. Each note works out the results beside it.
format: 1
examples:
  the look-ahead is 1 hour, for forecasts and outages:
    note: 53,000 - 10,000 - 5,000 = 38,000, and only the hour's own outages count.
    given:
      load_forecast: {2 h ahead: 52000, 1 h ahead: 53000, 0 h ahead: 54000}
      wind_forecast: 10000 MW
      solar_forecast: 5000 MW
      forced_outage: 100 MW
    expect:
      net_load_forecast: {2025-07-01: 38000 MW}
      recent_outages: {2025-07-01: 100 MW}

  all headroom is credited, with storage held for 1 hour:
    note: 800 MWh lasts an hour at 800 MW, and 3,000 + 700 + 800 = 4,500.
    given:
      headroom_online: 3000 MW
      headroom_offline: 700 MW
      headroom_storage_power: 1000 MW
      headroom_storage_energy: 800 MWh
    expect: {credit: 4500 MW}

  the threshold is 1,500 MW, whatever is held:
    note: 5,000 - 4,500 + 1,500 = 2,000. The 3,400 held is neither restored nor counted.
    given: {held_reserves: 3400 MW, risk: 5000 MW, credit: 4500 MW}
    expect: {threshold: 1500 MW, combined_requirement: 2000 MW}
