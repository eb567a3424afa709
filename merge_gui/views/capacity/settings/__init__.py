"""The controls for the capacity study's settings, which are saved with the scenario."""
