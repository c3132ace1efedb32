# yaml-language-server: $schema=../examples.schema.json
# Tests of what imm-compromise changes. It inherits the rest. Each note works out the results beside it.
format: 1
examples:
  the look-ahead is 3 hours, and the threshold still 1,500 MW:
    note: 3 × 100 = 300.
    given: {forced_outage: 100 MW, held_reserves: 3400 MW}
    expect:
      recent_outages: {2025-07-01: 300 MW}
      threshold: 1500 MW
