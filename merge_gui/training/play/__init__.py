"""Attempts at exercises, and play on the timeline with its hints and its reference play."""
