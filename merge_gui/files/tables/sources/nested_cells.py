"""Unpacking of columns whose cells hold a dictionary, as a data frame writes nested JSON to CSV.

A column `type` with cells like `{'main': '787', 'sub': '788'}` becomes the columns `type.main` and
`type.sub`, just as if the JSON itself had been read.
"""

import ast
import json
from collections.abc import Sequence
from itertools import chain

from merge_gui.files.tables.cells import is_blank
from merge_gui.files.tables.sources.grid import MAX_CELLS, Row
from merge_gui.files.tables.sources.json_lists import flatten

_MAX_CELL_LENGTH = 5000
_MAX_KEYS = 50


def unpack_dictionaries(
    headers: tuple[str, ...], rows: tuple[Row, ...]
) -> tuple[tuple[str, ...], tuple[Row, ...]]:
    """Return `headers` and `rows` with a column for each key of each column of dictionaries.

    Every row must have a cell for each header. The first key takes the place of its column and the
    others go after the last column, so that no column changes its number.
    """
    for column in range(len(headers)):
        records = _records_by_cell([row.cells[column] for row in rows], headers[column])
        keys = list(dict.fromkeys(chain.from_iterable(records.values())))
        width = len(headers)
        if not 0 < len(keys) <= _MAX_KEYS or (width + len(keys)) * len(rows) > MAX_CELLS:
            continue
        unpacked = []
        for number, cells in rows:
            # A cell that is not a dictionary stays where it is.
            record = records.get(cells[column], {keys[0]: cells[column]})
            values = [record.get(key, "").strip() for key in keys]
            new_cells = _spread(cells[:width], column, values) + cells[width:]
            unpacked.append(Row(number, new_cells))
        headers = _spread(headers, column, keys)
        rows = tuple(row for row in unpacked if any(row.cells))
    return headers, rows


def _spread(cells: tuple[str, ...], column: int, values: Sequence[str]) -> tuple[str, ...]:
    return (*cells[:column], values[0], *cells[column + 1 :], *values[1:])


def _records_by_cell(cells: Sequence[str], header: str) -> dict[str, dict[str, str]]:
    """Return the values in each cell by dotted header; {} unless most cells are dictionaries."""
    braced = [cell for cell in cells if cell.startswith("{")]
    if not braced or 2 * len(braced) < sum(not is_blank(cell) for cell in cells):
        return {}
    parsed = {cell: _parse_literal(cell) for cell in dict.fromkeys(braced)}
    return {
        cell: dict(flatten(value, (header,)))
        for cell, value in parsed.items()
        if isinstance(value, dict)
    }


def _parse_literal(text: str) -> object:
    """Return the value that `text` writes in JSON or in Python, or None. Nothing is executed."""
    if len(text) <= _MAX_CELL_LENGTH:
        for parse in (json.loads, ast.literal_eval):
            try:
                return parse(" ".join(text.split()))
            except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
                continue
    return None
