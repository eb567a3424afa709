"""The Mergepoint application: its window, its command line and its file formats."""

__version__ = "1.2.0"
