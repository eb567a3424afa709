"""Repeated trials of the solving methods: on many flows of traffic, or from many starting
points.
"""
