"""Making exercises, from a seed or by an instructor, and checking that they can be solved."""
