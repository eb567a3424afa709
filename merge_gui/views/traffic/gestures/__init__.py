"""Mouse and keyboard handling that the timeline and the ladder share."""
