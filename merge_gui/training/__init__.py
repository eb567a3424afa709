"""Exercises, their clock, scoring and records. No Qt."""
