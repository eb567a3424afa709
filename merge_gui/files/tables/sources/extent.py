"""A check of the size of a zipped workbook (XLSX or ODS), made before the workbook is read.

The calamine library stores a sheet as a full rectangle of cells, so one distant cell in a small
file can use up all memory.
"""

import functools
import io
import math
import re
import zipfile

from merge_gui.files.errors import FileError
from merge_gui.files.tables.sources.grid import MAX_CELLS

_MAX_UNPACKED_BYTES = 100 * 1024 * 1024
_XLSX_TAG = re.compile(rb"<(?:\w+:)?(row|c)(?=[\s/>])([^<>]*)>")
_XLSX_POSITION = re.compile(rb"""\br\s*=\s*["']([A-Za-z]{0,9})(\d+)""")
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^<>]*)>")
_ODS_REPEAT = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d+)""")


def is_compact(data: bytes) -> bool:
    """Return whether calamine can safely read the zipped workbook `data`.

    False means an XLSX workbook with too large a rectangle of cells, which must be read row by row.
    Raises `FileError` for too large an ODS sheet, a binary workbook, or over 100 MB of unpacked
    data, and `zipfile.BadZipFile` for a damaged archive.
    """
    compact = True
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than the sizes declared here.
        if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED_BYTES:
            raise FileError("the workbook unpacks to more than the limit of 100 MB")
        for name in archive.namelist():
            if name.lower() == "xl/workbook.bin":
                raise FileError("this is a binary workbook (.xlsb): save it as .xlsx or CSV")
            if name == "content.xml":
                require_within_limit(*_ods_extent(archive.read(name)))
            elif math.prod(_xlsx_extent(archive.read(name))) > MAX_CELLS:
                compact = False
    return compact


def require_within_limit(rows: int, columns: int) -> None:
    """Raise `FileError` if a sheet of `rows` by `columns` has more than `MAX_CELLS` cells."""
    if rows * columns > MAX_CELLS:
        raise FileError(
            f"a sheet reaches to row {rows:,} and column {columns:,}, which is over the "
            f"limit of {MAX_CELLS:,} cells: copy the list alone to a new workbook"
        )


def _xlsx_extent(part: bytes) -> tuple[int, int]:
    """Return the last row and column that have a value, in one XML part of an XLSX workbook."""
    last_row = last_column = row = column = 0
    for tag in _XLSX_TAG.finditer(part):
        name, attributes = tag.groups()
        # A row or a cell that does not give its position follows the one before.
        position = _XLSX_POSITION.search(attributes)
        if name == b"row":
            row = int(position[2]) if position else row + 1
            column = 0
            continue
        if position:
            row = int(position[2])
            column = _column_number(position[1])
        else:
            column += 1
        is_empty = attributes.endswith(b"/")
        if not is_empty:
            last_row = max(last_row, row)
            last_column = max(last_column, column)
    return last_row, last_column


@functools.lru_cache(maxsize=1024)
def _column_number(letters: bytes) -> int:
    """Return 1 for column A, and 27 for column AA."""
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number


def _ods_extent(part: bytes) -> tuple[int, int]:
    """Return the last row and column that have a value, in the XML of an ODS workbook."""
    last_row = last_column = row = column = 0
    for tag in _ODS_TAG.finditer(part):
        name, attributes = tag.groups()
        repeat = _ODS_REPEAT.search(attributes)
        count = int(repeat[1]) if repeat else 1
        if name == b"table":
            row = 0
        elif name == b"table-row":
            row += count
            column = 0
        else:
            column += count
            # Empty cells are repeated up to the edge of the sheet, so they must not count.
            if b"value" in attributes:
                last_row = max(last_row, row)
                last_column = max(last_column, column)
    return last_row, last_column
