"""The definition of an exercise, its file format, and the bundled lessons."""
