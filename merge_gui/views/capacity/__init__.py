"""Capacity: how much traffic the design can take."""
