"""Works out the score and the debrief of a finished attempt."""
