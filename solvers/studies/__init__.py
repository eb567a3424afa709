"""Questions that take many solves: landscapes, sweeps, traffic and capacity."""
