"""A table with headers and rows, and the detection of the header row in a grid of cells."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from statistics import median_high
from typing import Self

from merge_gui.files.errors import FileError
from merge_gui.files.tables.cells import looks_like_date, looks_like_time, parse_number
from merge_gui.files.tables.headers import count_known_headers, has_header_word, header_key
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.sources.grid import Grid, Row
from merge_gui.files.tables.sources.nested_cells import unpack_dictionaries
from merge_gui.files.tables.wording import short_quoted_list
from merge_gui.wording import format_count
from solvers.validation import quote

_ROWS_SEARCHED_FOR_HEADER = 40
_MAX_HEADERS_LISTED = 40
_MAX_ROWS_QUOTED = 5
_FLIGHT_OR_TYPE_CODE = re.compile(r"[A-Z0-9]{0,3}[A-Z][A-Z0-9]?[ -]?\d{1,4}[A-Z]{0,2}")


@dataclass(frozen=True)
class InputTable:
    """The headers and the data rows of an arrival list or a schedule.

    Attributes
    ----------
    headers : tuple of str
        All are different. A column with no header is called `Column 1`, `Column 2` and so on.
    rows : tuple of Row
        The rows below the header. Each has at least one cell for each header.
    notes : tuple of str
        Sentences for the user on how the file was read.
    title : str
        The text of a single cell above the header, if there is one.
    first_cells : tuple of str
        The first row, if the table has no header. The user can name a column by its cell there.
    """

    headers: tuple[str, ...]
    rows: tuple[Row, ...]
    notes: tuple[str, ...]
    title: str = ""
    first_cells: tuple[str, ...] = ()

    def find(self, header: str) -> int | None:
        """Return the index of the column that the user calls `header`, or None if that is unclear.

        The case and the spacing may differ, and a number counts the columns from 1.
        """
        header = header.strip()
        for normalise in (str, str.casefold, header_key):
            found = [
                i for i, each in enumerate(self.headers) if normalise(each) == normalise(header)
            ]
            if len(found) == 1:
                return found[0]
        if re.fullmatch(r"[1-9]\d{0,3}", header) and int(header) <= len(self.headers):
            return int(header) - 1
        return self.first_cells.index(header) if self.first_cells.count(header) == 1 else None

    def column(self, header: str) -> int:
        """Return the index of the column `header`, as `find` does. Raises `FileError` for none.

        The header of a nested object stands for its first key: `type` for `type.main`.
        """
        found = self.find(header)
        if found is None:
            nested = (i for i, each in enumerate(self.headers) if each.startswith(f"{header}."))
            found = next(nested, None)
        if found is None:
            raise FileError(f"there is no column {quote(header)}; there are {self.list_headers()}")
        return found

    def values(self, column: int) -> list[str]:
        """Return every row's cell in the column with the index `column`."""
        return [row.cells[column] for row in self.rows]

    def select_rows(self, wanted: Iterable[bool]) -> Self:
        """Return a copy with only some rows. `wanted` has one flag for each row."""
        rows = tuple(row for row, keep in zip(self.rows, wanted, strict=True) if keep)
        return replace(self, rows=rows)

    def list_headers(self) -> str:
        """Return the headers as a quoted list, for a message."""
        return short_quoted_list(self.headers, _MAX_HEADERS_LISTED)


def find_table(grid: Grid, options: ImportOptions) -> InputTable:
    """Split `grid` into headers and data rows, at `options.header_row` or at the likeliest row.

    Raises `FileError` if the grid is empty, or if the row that `options` names is empty.
    """
    if not grid.rows:
        raise FileError("the file holds no rows")
    header_index = 0 if grid.headed else _find_header_index(grid, options)
    notes = list(grid.notes)
    given: tuple[str, ...] = ()
    if header_index is None:
        # A title or a count may stand alone above the rows.
        start = next((index for index, row in enumerate(grid.rows) if len(row.cells) > 1), 0)
        above, rows = grid.rows[:start], grid.rows[start:]
        notes.append("No header row was found, so the columns are numbered; --header-row sets one.")
    else:
        above, rows = grid.rows[:header_index], grid.rows[header_index + 1 :]
        given = grid.rows[header_index].cells
    below = "header" if given else "list"
    notes += [
        f"Row {row.number}, above the {below}, was skipped: {quote_row(row)}."
        for row in above[:_MAX_ROWS_QUOTED]
    ]
    if more := above[_MAX_ROWS_QUOTED:]:
        notes.append(f"Also skipped above the {below}: {format_count(len(more), 'more row')}.")

    widths = [len(row.cells) for row in rows] or [0]
    title = ""
    first_cells: tuple[str, ...] = ()
    if given:
        # If most rows are wider than the header, a column lacks its header. If only a few are,
        # those rows are faulty.
        width = max(len(given), median_high(widths))
        if above and len(above[0].cells) == 1:
            title = above[0].cells[0]
    else:
        width = max(widths)
        first_cells = next(row.cells for row in rows if len(row.cells) > width / 2)
    padded = tuple(Row(row.number, _pad(row.cells, width)) for row in rows)
    headers, padded = unpack_dictionaries(_make_distinct(_pad(given, width)), padded)
    return InputTable(_make_distinct(headers), padded, tuple(notes), title, first_cells)


def quote_row(row: Row) -> str:
    """Return the filled cells of `row` as one short quotation, for a message."""
    return quote(", ".join(cell for cell in row.cells if cell))


def _pad(cells: tuple[str, ...], width: int) -> tuple[str, ...]:
    return cells + ("",) * (width - len(cells))


def _find_header_index(grid: Grid, options: ImportOptions) -> int | None:
    """Return the index of the header among the grid's rows, or None if there is no header."""
    if options.header_row is not None:
        for index, row in enumerate(grid.rows):
            if row.number == options.header_row:
                return index
        if options.header_row:
            raise FileError(f"row {options.header_row} is empty, so it cannot be the header")
        return None
    rows = grid.rows[:_ROWS_SEARCHED_FOR_HEADER]
    user_headers = (*options.columns.values(), *dict(options.where), *dict(options.where_not))
    user_keys = set(map(header_key, user_headers)) - {""}
    scores = [
        count_known_headers(row.cells) + len(user_keys & set(map(header_key, row.cells)))
        for row in rows
    ]
    usual_width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    wide_rows = [i for i, row in enumerate(rows) if sum(map(bool, row.cells)) > usual_width / 2]
    data_rows = _find_data_rows(rows).intersection(wide_rows)
    last_data_row = max(data_rows, default=len(rows))
    text_rows = [i for i in wide_rows if i not in data_rows and i < last_data_row]
    best = max(text_rows, key=lambda i: scores[i], default=None)
    if best is not None and scores[best]:
        return best
    if not data_rows:
        return wide_rows[0] if wide_rows else 0
    # No row has a usual header. Of the rows above the data, take the one with the most words that
    # are typical of headers. That prefers the header to a row of units below it.
    above_data = [i for i in reversed(text_rows) if i < min(data_rows)]
    return max(above_data, key=lambda i: sum(map(has_header_word, rows[i].cells)), default=None)


def _find_data_rows(rows: tuple[Row, ...]) -> set[int]:
    """Return the indices of rows with a time, or with numbers or codes where others have them."""
    kinds_by_row = [_cell_kinds(row) for row in rows]
    occurrences = Counter(kind for kinds in kinds_by_row for kind in kinds)
    data_rows = set()
    for index, (row, kinds) in enumerate(zip(rows, kinds_by_row, strict=True)):
        is_last = index == len(rows) - 1
        typical_cells = sum(is_last or occurrences[kind] > 1 for kind in kinds)
        # A data frame with no names for its columns has the headers 0, 1, 2 and so on.
        filled = [cell for cell in row.cells if cell]
        numbers_columns = len(kinds) > 1 and filled == [str(n) for n in range(len(kinds))]
        has_time = any(kind == "time" for _, kind in kinds)
        resembles_data = typical_cells >= max(count_known_headers(row.cells), 1)
        if has_time or (resembles_data and not numbers_columns):
            data_rows.add(index)
    return data_rows


def _cell_kinds(row: Row) -> list[tuple[int, str]]:
    """Return the column and the kind of each cell that looks like data."""
    return [(column, kind) for column, cell in enumerate(row.cells) if (kind := _cell_kind(cell))]


def _cell_kind(cell: str) -> str | None:
    if looks_like_time(cell):
        return "time"
    if parse_number(cell) is not None or looks_like_date(cell):
        return "figure"
    return "code" if _FLIGHT_OR_TYPE_CODE.fullmatch(cell) else None


def _make_distinct(headers: tuple[str, ...]) -> tuple[str, ...]:
    names: list[str] = []
    for number, header in enumerate(headers, start=1):
        name = " ".join(header.split()) or f"Column {number}"
        names.append(f"{name} ({number})" if name in names else name)
    return tuple(names)
