"""Generates reproducible random traffic for a scenario's routes."""
