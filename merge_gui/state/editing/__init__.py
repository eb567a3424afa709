"""Edits of a scenario, as pure functions for `Document.edit` and `Document.preview`.

Each returns a new scenario, and raises `ScenarioError` if that scenario would be invalid.
"""
