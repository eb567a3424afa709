"""Playing an exercise on the timeline, and the base classes that the radar scope shares."""
