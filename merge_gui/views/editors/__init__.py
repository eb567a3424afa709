"""The editors in which each part of a scenario is entered, mostly as tables."""
