"""The exact method for several merge points. Each final point is the root of a tree of points."""
