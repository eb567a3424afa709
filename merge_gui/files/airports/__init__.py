"""Import of an airport's published arrival procedures as a scenario with a chart and light traffic.

`sources` reads a file into an `Airport`, `charting` turns that into a chart, and `traffic` adds
aircraft. `importing` runs the three in order.
"""
