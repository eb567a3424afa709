"""Arrival lists: from cells to a header and rows, and from those to a scenario."""
