"""Low-level file access that all formats share: size limits, decoding, locks and atomic writes."""
