"""Reading of Parquet files, with every cell as text, as the other table readers give it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import pyarrow as pa
import pyarrow.parquet as pq

from merge_gui.files.errors import FileError
from merge_gui.files.recordings.sources import MAX_RECORDING_BYTES

_BATCH_ROWS = 8192


def parquet_headers(data: bytes) -> tuple[str, ...]:
    """Return the names of the columns in the Parquet content `data`, or raise `FileError`."""
    with _parquet_errors():
        return tuple(pq.ParquetFile(pa.BufferReader(data)).schema_arrow.names)


def parquet_batches(data: bytes, headers: Sequence[str]) -> Iterator[list[pa.Array]]:
    """Yield the columns called `headers` as text, some thousand rows at a time.

    Raises `FileError` if the file is damaged, or expands to more than the limit of a recording.
    """
    size_bytes = 0
    with _parquet_errors():
        file = pq.ParquetFile(pa.BufferReader(data))
        for batch in file.iter_batches(_BATCH_ROWS, columns=list(dict.fromkeys(headers))):
            columns = [_as_text(batch.column(header)) for header in headers]
            size_bytes += sum(column.nbytes for column in columns)
            if size_bytes > MAX_RECORDING_BYTES:
                raise FileError(
                    f"it expands to over the limit of {MAX_RECORDING_BYTES // 2**20} MB"
                )
            yield columns


def parquet_rows(data: bytes) -> Iterator[Sequence[str]]:
    """Yield the headers and then each row of the Parquet content `data`, or raise `FileError`."""
    headers = parquet_headers(data)
    yield headers
    for columns in parquet_batches(data, headers):
        yield from zip(*(column.fill_null("").to_pylist() for column in columns), strict=True)


def _as_text(column: pa.Array) -> pa.Array:
    if pa.types.is_nested(column.type):
        return pa.nulls(len(column), pa.string())
    if pa.types.is_timestamp(column.type):
        # Dropping the zone leaves UTC, and needs no database of time zones.
        column = column.cast(pa.timestamp(column.type.unit)).cast(pa.timestamp("ms"), safe=False)
    return column.cast(pa.string())


@contextmanager
def _parquet_errors() -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, OSError, KeyError) as error:
        raise FileError(f"this is not a readable Parquet file: {error}") from None
