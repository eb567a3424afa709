"""The Operated tab of Capacity: the rate that a design sustains with realistic errors and delay."""
