"""Readers that turn delimited text, a workbook or JSON into a grid of text cells."""
