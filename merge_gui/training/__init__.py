"""Controller training: exercises, their play, scoring and records. Nothing here imports Qt."""
