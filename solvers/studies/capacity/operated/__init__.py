"""Operated capacity: the demand that a design carries hour after hour, with errors and limits.

A `trial` simulates one demand. The `planner` gives each arrival a slot, knowing only the traffic
within its horizon. `delivery` flies the slots with random errors, and sums them up as a
`performance`. `search` finds the highest demand whose performance keeps the limits.
"""
