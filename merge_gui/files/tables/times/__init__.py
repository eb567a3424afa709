"""Conversion of an arrival list's times and dates to seconds from the start of the scenario."""
