"""Tests of rules, written in YAML beside a spec: given these values, expect these results."""
