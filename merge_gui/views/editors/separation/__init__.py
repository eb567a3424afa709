"""The editor of the separation: one interval, a matrix by wake class, or a matrix by pair."""
