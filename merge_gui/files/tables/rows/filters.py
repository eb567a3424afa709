"""The user's filters on the rows of an arrival list, as given by `--where`."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from itertools import compress
from typing import NamedTuple

from merge_gui.files.errors import FileError
from merge_gui.files.tables.cells import looks_like_date, parse_date, parse_number
from merge_gui.files.tables.headers import is_header_for
from merge_gui.files.tables.options import ImportOptions, OpenQuestion
from merge_gui.files.tables.table import InputTable
from merge_gui.files.tables.times.dates import fill_down
from merge_gui.files.tables.wording import short_list, short_quoted_list
from merge_gui.wording import format_count
from solvers.validation import quote

_MAX_VALUES_LISTED = 12
_OPERATOR = re.compile(r"[<>!~^*$|&+?:≠≤≥-]+$")


class RowFilter(NamedTuple):
    """A filter that keeps or removes the rows with certain values in one column."""

    column: int | None
    """The column's index. None filters on each flight's day, whichever columns give that."""
    values: tuple[str, ...]
    wanted: bool
    """True to keep the rows that have one of `values`; false to remove them."""


def read_filters(table: InputTable, options: ImportOptions) -> list[RowFilter]:
    """Return the filters on `table` that `options.where`, `where_not` and `day` ask for.

    Raises `FileError` for an unknown column, or for an operator other than = and !=.
    """
    values = defaultdict(list)
    for pairs, wanted in ((options.where, True), (options.where_not, False)):
        for header, value in pairs:
            values[_resolve_column(table, header.strip(), value.strip()), wanted].append(
                value.strip()
            )
    if options.day is not None:
        values[None, True].append(options.day.isoformat())
    return [RowFilter(column, tuple(each), wanted) for (column, wanted), each in values.items()]


def filter_rows(whole: InputTable, conditions: Sequence[RowFilter], notes: list[str]) -> InputTable:
    """Return the rows of the table `whole` that meet those `conditions` that name a column.

    A sentence for each is appended to `notes`. Raises `FileError` if one leaves no row.
    """
    kept = [True] * len(whole.rows)
    for column, values, wanted in conditions:
        if column is None:
            continue
        cells = whole.values(column)
        if all(map(looks_like_date, values)) or is_header_for(whole.headers[column], "date"):
            cells = fill_down(cells)
        matching = {cell for value in values for cell in _matching_cells(set(cells), value)}
        before = kept
        kept = [
            was_kept and (cell in matching) == wanted
            for was_kept, cell in zip(before, cells, strict=True)
        ]
        text = _describe_filter(quote(whole.headers[column]), values, wanted=wanted)
        if any(before) and not any(kept):
            present = list(dict.fromkeys(compress(cells, before)))
            raise FileError(
                f"no row has {text}; it has {short_quoted_list(present, _MAX_VALUES_LISTED)}"
            )
        notes.append(f"The filter {text} left out {format_count(sum(before) - sum(kept), 'row')}.")
    return whole.select_rows(kept)


def filter_days(
    days: Sequence[date | None], conditions: Sequence[RowFilter], day_first: bool, notes: list[str]
) -> list[bool]:
    """Apply the filters on the flights' days.

    Parameters
    ----------
    days : sequence of date or None
        Each row's day, or None if it has none.
    conditions : sequence of RowFilter
        All filters. Those that name a column are skipped.
    day_first : bool
        Whether a filter's date like 01/02/2026 has the day before the month.
    notes : list of str
        A sentence for each filter is appended to this list.

    Returns
    -------
    list of bool
        Whether each row is kept.

    Raises
    ------
    FileError
        If a filter's value is not a date, or no row has a date.
    OpenQuestion
        If no row is left.
    """
    kept = [True] * len(days)
    for column, values, wanted in conditions:
        if column is not None:
            continue
        named = {parse_date(value, day_first=day_first) for value in values}
        if None in named:
            raise FileError(f"a day is written like 2026-01-14, not {short_quoted_list(values)}")
        present = sorted({day for day in days if day})
        if not present:
            raise FileError("the list has no dates, so no day can be picked")
        before = sum(kept)
        text = _describe_filter("date", values, wanted=wanted)
        kept = [
            was_kept and (day in named) == wanted for was_kept, day in zip(kept, days, strict=True)
        ]
        if not any(kept):
            question = f"no row has {text}; it has {short_list(present, _MAX_VALUES_LISTED)}"
            raise OpenQuestion(question, "dates", question)
        notes.append(f"The filter {text} left out {format_count(before - sum(kept), 'row')}.")
    return kept


def _resolve_column(table: InputTable, header: str, value: str) -> int | None:
    """Return the index of the column that a filter names, or None for a filter on the day."""
    exact = header.casefold() in map(str.casefold, table.headers)
    if not exact and (operator := _OPERATOR.search(header)):
        raise FileError(f"--where knows = and !=, not {operator[0]}=")
    if header.casefold() == "date":
        column = table.find(header)
        iso = re.fullmatch(r"\d{4}-\d\d-\d\d", value)
        if column is None or (iso and value not in table.values(column)):
            return None
    column = table.column(header)
    if value.startswith(("=", "~", "<", ">")) and value not in table.values(column):
        raise FileError(f"--where knows = and !=, not ={value[0]}")
    return column


def _matching_cells(cells: set[str], value: str) -> set[str]:
    """Return the cells that equal `value` in any case, or else as a number or by their date."""
    if same := {cell for cell in cells if cell.casefold() == value.casefold()}:
        return same
    if (number := parse_number(value)) is not None:
        return {cell for cell in cells if parse_number(cell) == number}
    starts = (f"{value} ", f"{value}T") if looks_like_date(value) else ()
    return {cell for cell in cells if cell.startswith(starts)}


def _describe_filter(subject: str, values: Sequence[str], *, wanted: bool) -> str:
    listed = short_list([quote(value) for value in sorted(set(values))], separator=" or ")
    return f"{subject} {'=' if wanted else '!='} {listed}"
