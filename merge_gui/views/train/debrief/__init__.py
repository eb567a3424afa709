"""The debrief of a finished attempt, on screen and as a PDF, and the replay of the best play."""
