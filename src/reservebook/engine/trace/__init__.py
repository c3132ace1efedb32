"""Tracing one number back through the evaluation that computed it."""
