"""The table in which the aircraft are edited, beside their scheduled times."""
