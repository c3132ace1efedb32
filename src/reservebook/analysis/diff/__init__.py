"""Comparing two specs by meaning."""
