"""The Explore workspace, which shows how the choice of criterion affects the schedule."""
