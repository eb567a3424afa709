"""Studies of a criterion that take many solves: slot prices, sweeps and a reference."""
