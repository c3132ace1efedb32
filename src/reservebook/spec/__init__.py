"""YAML to a checked, frozen model."""
