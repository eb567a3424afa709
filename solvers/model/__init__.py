"""The scheduling problem: the parts of a scenario, and the checker that judges a schedule."""
