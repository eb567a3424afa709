"""The grid of text cells that every table is read into, and the reader of delimited text."""

import csv
import io
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from merge_gui.files.errors import FileError
from merge_gui.files.storage.spreadsheets import remove_formula_guard
from merge_gui.files.tables.cells import looks_like_time
from merge_gui.files.tables.headers import count_known_headers
from solvers.validation import MAX_AIRCRAFT

# These are far above the limit on aircraft, because a filter may keep few rows of a long list.
MAX_ROWS = 1_000_000
MAX_CELLS = 12_000_000
MAX_COLUMNS = 1000

_DELIMITERS = "\t;,|"
_SAMPLE_ROWS = 60
_SAMPLE_CHARS = 100_000


class Row(NamedTuple):
    """One row of a table, with its cells as text."""

    number: int
    """The row's number as an editor or a spreadsheet shows it, counted from 1."""
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Grid:
    """The cells of a file as text, before its header row is found.

    Attributes
    ----------
    rows : tuple of Row
        The rows that are not empty. They may differ in length.
    notes : tuple of str
        Sentences for the user on how the file was read.
    sheets : tuple of str
        The names of all sheets in a workbook, or the paths of all lists in JSON.
    sheet : str or None
        The one of `sheets` that was read.
    headed : bool
        Whether the first row is known to be the header.
    """

    rows: tuple[Row, ...]
    notes: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    headed: bool = False


def grid_from_text(text: str) -> Grid:
    """Split `text`, which is CSV, TSV or pasted cells, into a grid. The delimiter is detected.

    Raises `FileError` if a quotation mark is not closed, or the table is too large.
    """
    # Excel lets a first line like `sep=;` declare the delimiter.
    if declared := re.match(r'"?sep=(.)"?[^\S\r\n]*(?=[\r\n])', text):
        text = text[declared.end() :]
        delimiter = declared[1]
    else:
        delimiter = max(_DELIMITERS, key=lambda each: _delimiter_score(text, each))
        _, rows_split = _delimiter_score(text, delimiter)
        if rows_split == 0 and (spaces := _space_delimiter(text)):
            lines = (spaces.split(line.strip()) for line in text.splitlines())
            return Grid(clean_rows(enumerate(lines, start=1)))
    try:
        return Grid(clean_rows(_split_rows(text, delimiter, strict=True)))
    except _QuotingError as error:
        if "end of data" in str(error) or "field limit" in str(error):
            raise FileError(f"row {error.row}: a quotation mark is never closed") from None
    # Read again leniently, as spaces after a closing mark are harmless. A stray mark could now join
    # several rows into one cell, so that is checked afterwards.
    try:
        rows = clean_rows(_split_rows(text, delimiter, strict=False))
    except _QuotingError as error:
        raise FileError(f"row {error.row} cannot be read: {error}") from None
    for row in rows:
        if any("\n" in cell and delimiter in cell for cell in row.cells):
            raise FileError(f"row {row.number}: a quotation mark is not closed in its own cell")
    return Grid(rows)


def clean_rows(rows: Iterable[tuple[int, Iterable[str]]]) -> tuple[Row, ...]:
    """Build a grid's rows from `rows`, which are pairs of a row's number and its raw cells.

    Cells are trimmed. Empty rows, empty cells at a row's end and cells past `MAX_COLUMNS` are
    dropped. Raises `FileError` if there are more than `MAX_ROWS` rows or `MAX_CELLS` cells.
    """
    kept = []
    cell_count = 0
    for number, raw in rows:
        # A long list repeats its cells, and one copy of each is enough.
        cells = [
            sys.intern(cell.strip().strip("\u200b\ufeff")) for cell in islice(raw, MAX_COLUMNS)
        ]
        cell_count += len(cells)
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            kept.append(Row(number, tuple(cells)))
        if len(kept) > MAX_ROWS or cell_count > MAX_CELLS:
            raise FileError(
                f"the table is over the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells, "
                f"and a scenario can hold {MAX_AIRCRAFT:,} aircraft"
            )
    return tuple(kept)


def header_score(rows: Iterable[Row]) -> int:
    """Return the largest number of fields whose headers are in any one of the first 60 `rows`."""
    return max((count_known_headers(row.cells) for row in islice(rows, _SAMPLE_ROWS)), default=0)


class _QuotingError(Exception):
    def __init__(self, row: int, cause: str) -> None:
        super().__init__(cause)
        self.row = row


def _split_rows(text: str, delimiter: str, *, strict: bool) -> Iterator[tuple[int, Iterable[str]]]:
    lines = io.StringIO(text, newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    number = 1
    try:
        for cells in reader:
            yield number, map(remove_formula_guard, cells)
            number = reader.line_num + 1
    except csv.Error as error:
        raise _QuotingError(number, str(error)) from None


def _space_delimiter(text: str) -> re.Pattern[str] | None:
    """Return the pattern of spaces that splits the lines into equal numbers of cells, if any."""
    lines = [line.strip() for line in text[:_SAMPLE_CHARS].splitlines() if line.strip()][
        :_SAMPLE_ROWS
    ]
    if any(map(looks_like_time, lines)):
        return None
    for gap in (re.compile(r"\s{2,}"), re.compile(r"\s+")):
        # An empty cell would shift the rest of its row, so only the first line may differ in width.
        widths = {len(gap.split(line)) for line in lines[1:]}
        if len(widths) == 1 and min(widths) > 1:
            return gap
    return None


def _delimiter_score(text: str, delimiter: str) -> tuple[int, int]:
    """Score a delimiter: the headers that it reveals, and the rows that it splits to one width."""
    try:
        sample = list(
            islice(_split_rows(text[:_SAMPLE_CHARS], delimiter, strict=False), _SAMPLE_ROWS)
        )
    except _QuotingError:
        return 0, 0
    rows = [Row(number, tuple(cells)) for number, cells in sample]
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    return header_score(rows), max(widths.values(), default=0)
