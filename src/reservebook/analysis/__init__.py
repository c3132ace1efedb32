"""Questions asked of specs and results: differences, impacts, regressions, backtests and sweeps."""
