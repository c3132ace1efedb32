"""The calendar, units, and the values that rules compute with."""
