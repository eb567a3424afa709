"""Readers of the airport file formats. Each gives an `Airport` with the file's published data."""
