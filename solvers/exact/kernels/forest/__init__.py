"""The inner loops of the exact method for several merge points."""
