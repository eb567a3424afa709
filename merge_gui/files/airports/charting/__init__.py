"""Construction of a chart from an airport's published arrivals, with a note for each assumption.

`assembly` runs the steps in order, and the other modules each add one feature to the draft. A place
on the map is a complex number: NM east of the centre, plus i times NM north.
"""
