"""Low-level file access that all formats share: size limits, decoding and atomic writes."""
