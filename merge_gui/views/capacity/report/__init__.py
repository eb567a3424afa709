"""The PDF report of a capacity study."""
