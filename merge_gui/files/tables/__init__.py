"""Import of arrival lists from text files, workbooks and JSON.

`sources` reads a file into a grid of cells, and `table` finds the header row. `columns` decides
which column gives which field, `times` reads the times, and `rows` filters the rows and makes an
aircraft of each. `importing` runs these steps in order.
"""
