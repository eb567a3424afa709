"""Playing an exercise on the radar scope: the display, the clearances and the replay."""
