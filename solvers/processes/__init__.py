"""Child processes: the one place that starts them, talks to them and stops them."""
