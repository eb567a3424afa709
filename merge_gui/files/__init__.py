"""Readers and writers. No Qt."""
