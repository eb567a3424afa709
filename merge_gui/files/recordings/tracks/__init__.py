"""Fast reading of position reports: `cells` as text, `values` as numbers, and then `reports`.

These modules import PyArrow, so they are themselves imported only when tracks are read.
"""
