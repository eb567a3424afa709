"""Cost landscapes: the total cost as a function of two aircraft's times, with all others fixed."""
