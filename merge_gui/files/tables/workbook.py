"""The cells of an XLSX workbook."""

import io
import warnings
import zipfile
from datetime import datetime, time, timedelta
from itertools import islice
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils.escape import unescape

from merge_gui.files.errors import FileError
from merge_gui.files.tables.grid import Grid, Row, header_score, kept_rows
from solvers.validation import shown

_MOST_UNPACKED_BYTES = 100 * 1024 * 1024
_MOST_SHEET_ROWS = 2**20
_ROWS_FOR_A_HEADER = 60


def grid_from_workbook(data: bytes, sheet: str | None) -> Grid:
    """The named sheet, or else the one that looks most like an arrival list."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile never unpacks more than the sizes declared here.
            if sum(part.file_size for part in archive.infolist()) > _MOST_UNPACKED_BYTES:
                raise FileError("the workbook unpacks to more than the limit of 100 MB")
        with warnings.catch_warnings(action="ignore"):
            return _read(load_workbook(io.BytesIO(data), read_only=True, data_only=True), sheet)
    except FileError:
        raise
    except Exception as error:
        # openpyxl lets through whatever its zip, XML and number parsers raise.
        raise FileError(f"this is not a readable .xlsx workbook: {shown(str(error))}") from None


def _read(book: Any, wanted: str | None) -> Grid:
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    if wanted is not None and wanted not in sheets:
        raise FileError(f"there is no sheet {shown(wanted)}; there are {', '.join(sheets)}")

    def promise(name: str) -> tuple[bool, bool, int, bool]:
        rows = _rows(sheets[name], _ROWS_FOR_A_HEADER)
        score = header_score(rows)
        return bool(rows), sheets[name].sheet_state == "visible", score, len(rows) > 1

    chosen, notes = wanted or max(sheets, key=promise), []
    others = [name for name in sheets if name != chosen and promise(name)[0]]
    if others and wanted is None:
        notes.append(f"Sheet {shown(chosen)} was read, not {', '.join(others)}; --sheet picks one.")
    return Grid(_rows(sheets[chosen], _MOST_SHEET_ROWS), tuple(notes), tuple(sheets), chosen)


def _rows(sheet: Any, most: int) -> tuple[Row, ...]:
    # The size that a sheet declares is often wrong, and would cut rows off.
    sheet.reset_dimensions()
    rows = enumerate(islice(sheet.iter_rows(values_only=True), most), start=1)
    return kept_rows((number, map(_text, values)) for number, values in rows)


def _text(value: object) -> str:
    if isinstance(value, datetime):
        # A time past midnight with no date is stored as one of the calendar's first days.
        if value.year > 1900:
            return value.isoformat(" ")
        value = value - datetime(1899, 12, 31)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    if isinstance(value, time):
        return value.isoformat()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else unescape(str(value))
