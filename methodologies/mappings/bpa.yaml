# Bonneville Power Administration: the WindGenTotalLoadYTD files of 5-minute load, wind and wind basepoint.
format: 1
name: BPA
grid: BPA
time: Date/Time
marks: start
time_zone: America/Los_Angeles
date_order: mdy
every: 5 min
inputs:
  load:
    column: TOTAL BPA CONTROL AREA LOAD (MW; SCADA 45583)
    unit: MW
  wind:
    column:
      - TOTAL WIND GENERATION IN BPA CONTROL AREA (MW; SCADA 79687)
      - TOTAL WIND GENERATION
    unit: MW
  wind_intra_hour_forecast:
    column: TOTAL WIND GENERATION BASEPOINT (FORECAST) IN BPA CONTROL AREA (MW; SCADA 103349)
    unit: MW
    lead: 30 min
    assumed: The file does not say when the basepoint was set. It follows schedules made before each hour.
