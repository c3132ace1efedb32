# yaml-language-server: $schema=../examples.schema.json
# Tests of what ercot-2027-proposal changes. It inherits the rest. Each note works out the results beside it.
format: 1
examples:
  by day, generators are credited 50% and storage 60%:
    note: By day, (3,000 + 1,000) × 50% + 500 × 60% = 2,300. By night, 4,500 × 60% = 2,700.
    given: {headroom_online: 3000 MW, headroom_offline: 1000 MW, storage_headroom: 500 MW}
    expect:
      storage_credit_share: 60%
      credit: {HE6-22: 2300 MW, HE23-5: 2700 MW}

  storage follows the night credit by night:
    note: HE23-5 take the 40% given here, and the day keeps storage's own 60%.
    given: {night_credit: 40%}
    expect:
      storage_credit_share: {HE6-22: 60%, HE23-5: 40%}

  the threshold is 2,500 MW unless more is held:
    note: The larger of 2,500 and 2,400, and of 2,500 and 2,800.
    given:
      held_reserves: {HE1-2: [2400, 2800]}
    expect:
      threshold: {HE1-2: [2500, 2800]}
