"""Playing an exercise on the radar scope: the display and the clearances."""
