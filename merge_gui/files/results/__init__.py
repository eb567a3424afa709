"""Export of schedules, flown tracks and study results, and reading of schedules for checking."""
