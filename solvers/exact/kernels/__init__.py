"""The compiled loops of the exact method. They release the GIL."""
