"""The cells of a file of tracks as columns of text, by the fastest reader that fits its layout."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

import pyarrow as pa
from pyarrow import csv

from merge_gui.files.errors import FileError
from merge_gui.files.recordings.layout import Layout, json_records, whole_table
from merge_gui.files.storage.decoding import decode
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.table import InputTable

_BATCH_RECORDS = 20_000
_MAX_RAGGED_ROWS = 100
_MIN_GOOD_ROWS_PER_RAGGED_ROW = 100


def text_batches(
    data: bytes,
    layout: Layout,
    indices: Sequence[int],
    options: ImportOptions,
    left_out: Counter[str],
) -> Iterator[list[pa.Array]]:
    """Yield the columns with the distinct `indices` of a file's content `data`, in batches of rows.

    Rows that are cut short are counted in `left_out`. Raises `FileError` if it cannot be read.
    """
    headers = [layout.head.headers[index] for index in indices]
    if layout.form == "parquet":
        from merge_gui.files.recordings.parquet import parquet_batches

        yield from parquet_batches(data, headers)
    elif layout.form == "records":
        records = json_records(decode(data, options.encoding).text)
        while batch := list(islice(records, _BATCH_RECORDS)):
            yield [_as_text([record.get(header) for record in batch]) for header in headers]
    elif layout.form == "other":
        yield _columns_of(layout.head, indices)
    elif (table := _read_delimited(data, layout, indices, options, left_out)) is not None:
        yield from (batch.columns for batch in table.to_batches())
    else:
        yield _columns_of(whole_table(data, options), indices)


def _read_delimited(
    data: bytes,
    layout: Layout,
    indices: Sequence[int],
    options: ImportOptions,
    left_out: Counter[str],
) -> pa.Table | None:
    """Return the columns, or None if the rows are too irregular for the fast reader."""
    if not data.isascii() or b"\0" in data or options.encoding:
        data = decode(data, options.encoding).text.encode()
    ragged_rows: list[object] = []

    def on_ragged_row(row: object) -> str:
        ragged_rows.append(row)
        return "skip" if len(ragged_rows) < _MAX_RAGGED_ROWS else "error"

    names = [f"f{index}" for index in indices]
    try:
        table = csv.read_csv(
            pa.BufferReader(data),
            csv.ReadOptions(
                skip_rows=layout.lines_above, autogenerate_column_names=True, use_threads=False
            ),
            csv.ParseOptions(delimiter=layout.delimiter, invalid_row_handler=on_ragged_row),
            csv.ConvertOptions(
                include_columns=names, column_types=dict.fromkeys(names, pa.string())
            ),
        )
    except pa.ArrowException:
        return None
    if len(ragged_rows) > len(table) / _MIN_GOOD_ROWS_PER_RAGGED_ROW:
        return None
    left_out["rows with too few or too many cells"] += len(ragged_rows)
    return table


def _columns_of(table: InputTable, indices: Sequence[int]) -> list[pa.Array]:
    if max(indices) >= len(table.headers):
        raise FileError("its later rows have fewer columns than its first")
    return [_as_text(table.values(index)) for index in indices]


def _as_text(values: Sequence[object]) -> pa.Array:
    try:
        return pa.array(values).cast(pa.string())
    except (pa.ArrowException, OverflowError, UnicodeError):
        # The values are of several kinds, as when an altitude is the word "ground".
        texts = (None if each is None else str(each).encode(errors="replace") for each in values)
        return pa.array(texts, pa.string())
