"""Repeated trials of the solving methods, on many flows or from many starting points."""
