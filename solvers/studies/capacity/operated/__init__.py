"""Operated capacity: the demand that a design carries hour after hour, with errors and limits.

A `trial` simulates one demand. `simulation.planner` gives each arrival a slot, knowing only the
traffic within its horizon. `simulation.delivery` flies the slots with random errors, and sums them
up as a `performance`. `search` finds the highest demand whose performance keeps the limits.
"""
