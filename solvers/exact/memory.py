"""Solved blocks, remembered by content."""


class BlockMemory:
    """Pass one to successive solves, and each re-solves only what changed. Thread-safe."""
