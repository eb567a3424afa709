"""The problem: what a scenario is, and what makes a schedule safe."""
