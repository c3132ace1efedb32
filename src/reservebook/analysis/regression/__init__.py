"""Holding results against a committed baseline."""
