"""The Operated tab of Capacity: the rate that a design sustains with errors and limits on delay."""
