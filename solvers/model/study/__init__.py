"""The settings and named designs of a capacity study, as they are saved with a scenario."""
