"""The views that the debrief of a scope exercise has: its figures, flown tracks and replay."""
