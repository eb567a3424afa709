"""The review of recorded arrivals: its tab in Capacity, its plots and its PDF report."""
