"""Getting the kernels compiled in the background, stored on disk, and loaded."""
