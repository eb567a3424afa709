"""Play on the radar scope: clearances, flights, aids, and the optimal controller."""
