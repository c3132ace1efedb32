# Hourly EIA-930 demand as cleaned by Ruggles et al. (CC BY 4.0), one authority a file.
format: 1
name: cleaned EIA-930
time: date_time
marks: end
time_zone: UTC
every: 1 h
gaps: [MISSING, EMPTY]
inputs:
  load:
    column: cleaned demand (MW)
    unit: MW
  load_forecast:
    column: forecast demand (MW)
    unit: MW
    lead: 24 h
    assumed: EIA calls the forecast day-ahead, and gives no publish time.
