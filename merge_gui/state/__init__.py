"""The window's state: the open document, its edits, and the work done in the background."""
