"""The layout of one file of a recording, found from its first rows by the usual table readers."""

import csv
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, Literal

from merge_gui.files.errors import FileError
from merge_gui.files.recordings.columns import Columns, TableKind, find_columns, kind_of_table
from merge_gui.files.recordings.sources import PARQUET_SIGNATURE
from merge_gui.files.storage.decoding import decode
from merge_gui.files.storage.reading import MAX_FILE_BYTES
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.sources.grid import Grid, Row, clean_rows
from merge_gui.files.tables.sources.json_lists import opens_like_json
from merge_gui.files.tables.sources.loading import grid_from_any_text, grid_from_bytes, is_workbook
from merge_gui.files.tables.table import InputTable, find_table

HEAD_BYTES = 32_768
"""How much of a text file is enough to find its layout."""

_DELIMITERS = ",;\t|"
_BETWEEN_RECORDS = re.compile(r"[\s,]*")
_FIRST_RECORD = re.compile(r"\s*\[?\s*(?=\{)")
_SAMPLE_RECORDS = 100


@dataclass(frozen=True)
class Layout:
    """How one file is laid out.

    Attributes
    ----------
    form
        "delimited" text, JSON "records" that are flat, and "parquet" can be read fast. Any "other"
        table goes through the usual readers.
    head
        The headers, and perhaps some of the first rows.
    columns
        The column of each field.
    delimiter, lines_above
        For delimited text: what separates the cells, and the number of lines above the first row.
    """

    form: Literal["delimited", "records", "parquet", "other"]
    head: InputTable
    columns: Columns
    delimiter: str = ""
    lines_above: int = 0

    @property
    def kind(self) -> TableKind | None:
        """What the file holds; None if it is no part of a recording."""
        return kind_of_table(self.columns)


def layout_of(data: bytes, options: ImportOptions) -> Layout:
    """Return the layout of a file with the content `data`. Raises `FileError` if it is no table."""
    if not data:
        raise FileError("the file is empty")
    if data.startswith(PARQUET_SIGNATURE):
        from merge_gui.files.recordings.parquet import parquet_headers

        head = InputTable(parquet_headers(data), (), ())
        return Layout("parquet", head, find_columns(head, options.columns))
    if not is_workbook(data):
        text = _first_lines(data, options)
        layout = _records_layout(text, options) or _delimited_layout(text, options)
        if layout is not None:
            return layout
    table = whole_table(data, options)
    return Layout("other", table, find_columns(table, options.columns))


def whole_table(data: bytes, options: ImportOptions) -> InputTable:
    """Return every row of a file with the content `data`. Raises `FileError` if it is no table."""
    if data.startswith(PARQUET_SIGNATURE):
        from merge_gui.files.recordings.parquet import parquet_rows

        return find_table(Grid(clean_rows(enumerate(parquet_rows(data), 1)), headed=True), options)
    if len(data) > MAX_FILE_BYTES:
        raise FileError(
            f"the file is over the limit of {MAX_FILE_BYTES // 2**20} MB for one table; only "
            "tracks in regular CSV, flat JSON or Parquet can be larger"
        )
    return find_table(grid_from_bytes(data, options), options)


def json_records(text: str) -> Iterator[dict[str, Any]]:
    """Yield the objects of a JSON list, or of one on each line, without holding them all at once.

    Raises `FileError` on reaching anything else.
    """
    decoder = json.JSONDecoder()
    first = _FIRST_RECORD.match(text)
    at = first.end() if first else 0
    while at < len(text) and text[at] != "]":
        try:
            record, at = decoder.raw_decode(text, at)
        except (ValueError, RecursionError) as error:
            raise FileError(f"the JSON is not valid: {error}") from None
        if not isinstance(record, dict):
            raise FileError(f"character {at:,}: each entry of the list must be an object")
        yield record
        gap = _BETWEEN_RECORDS.match(text, at)
        at = gap.end() if gap else at


def _first_lines(data: bytes, options: ImportOptions) -> str:
    """Return the text of the file's head. The cut may split a character, so it is moved back."""
    for size in range(HEAD_BYTES, HEAD_BYTES - 3, -1):
        try:
            return decode(data[:size], options.encoding).text
        except FileError:
            continue
    return decode(data[: HEAD_BYTES - 3], options.encoding).text


def _records_layout(text: str, options: ImportOptions) -> Layout | None:
    keys: dict[str, None] = {}
    try:
        for record in islice(json_records(text), _SAMPLE_RECORDS):
            keys |= dict.fromkeys(record)
    except FileError:
        pass  # The head ends in the middle of a record, or the text is not such JSON.
    head = InputTable(tuple(keys), (), ())
    layout = Layout("records", head, find_columns(head, options.columns))
    return layout if layout.kind == "tracks" else None


def _delimited_layout(text: str, options: ImportOptions) -> Layout | None:
    if opens_like_json(text):
        return None
    lines = re.split(r"\r\n|\r|\n", text)
    try:
        # The last line may be cut short.
        grid = grid_from_any_text("\n".join(lines[:-1] or lines), options)
        head = find_table(grid, options)
    except FileError:
        return None
    columns = find_columns(head, options.columns)
    first_number = head.rows[0].number if head.rows else len(lines) + 1
    above = [row for row in grid.rows if row.number < first_number]
    header = above[-1] if above else None
    model = header or head.rows[0]
    for delimiter in _DELIMITERS:
        if _splits_into(lines[model.number - 1], delimiter, model):
            return Layout("delimited", head, columns, delimiter, header.number if header else 0)
    return None


def _splits_into(line: str, delimiter: str, row: Row) -> bool:
    cells = next(csv.reader([line], delimiter=delimiter), [])
    return tuple(cell.strip() for cell in cells[: len(row.cells)]) == row.cells
