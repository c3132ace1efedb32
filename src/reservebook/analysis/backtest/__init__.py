"""Holding a requirement against what then happened, as the `backtests` of its spec declare."""
