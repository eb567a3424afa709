"""Reader of the cells of a workbook in XLSX, XLS or ODS format."""

import io
import warnings
from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime, time, timedelta
from itertools import islice
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from merge_gui.files.errors import FileError
from merge_gui.files.tables.sources.extent import is_compact, require_within_limit
from merge_gui.files.tables.sources.grid import Grid, Row, clean_rows, header_score
from merge_gui.files.tables.wording import short_list
from solvers.validation import quote

_ROWS_FOR_A_HEADER = 60
_MAX_SHEET_ROWS = 2**20

Values = Iterable[Iterable[object]]


def grid_from_workbook(data: bytes, sheet: str | None) -> Grid:
    """Return the cells of one sheet of the workbook whose file has the content `data`.

    `sheet` is the sheet's name; None picks the one that looks most like an arrival list. Raises
    `FileError` if the workbook is damaged, encrypted or too large, or has no such sheet.
    """
    try:
        if data.startswith(b"PK") and not is_compact(data):
            return _read_row_by_row(data, sheet)
        return _read_at_once(data, sheet)
    except (FileError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise FileError("the workbook is encrypted: save it without a password") from None
    except BaseException as error:
        # A damaged file can make calamine's Rust code panic, and a panic is not an `Exception`.
        raise FileError(f"this is not a readable workbook: {quote(str(error))}") from None


def _read_at_once(data: bytes, wanted: str | None) -> Grid:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def values(name: str, max_rows: int | None) -> Values:
        sheet = book.get_sheet_by_name(name)
        require_within_limit(*(sheet.end or (0, 0)))
        return sheet.to_python(skip_empty_area=False, nrows=max_rows)

    visible = {
        sheet.name: sheet.visible == SheetVisibleEnum.Visible
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    }
    return _read_sheet(visible, values, wanted)


def _read_row_by_row(data: bytes, wanted: str | None) -> Grid:
    """Read with openpyxl, which is slower but needs no memory for the gap before a distant cell."""
    from openpyxl import load_workbook

    def values(name: str, max_rows: int | None) -> Values:
        sheet: Any = book[name]
        # The size that a sheet declares would pad every row to the stray cell's column.
        sheet.reset_dimensions()
        return islice(sheet.iter_rows(values_only=True), max_rows or _MAX_SHEET_ROWS)

    with warnings.catch_warnings(action="ignore"):
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        visible = {sheet.title: sheet.sheet_state == "visible" for sheet in book.worksheets}
        return _read_sheet(visible, values, wanted)


def _read_sheet(
    visible: Mapping[str, bool], values: Callable[[str, int | None], Values], wanted: str | None
) -> Grid:
    """Choose a sheet and read it.

    `visible` says for each sheet whether it is shown, and `values(name, max_rows)` reads one.
    """

    def read_rows(name: str, max_rows: int | None) -> tuple[Row, ...]:
        return clean_rows(
            enumerate((map(_cell_text, row) for row in values(name, max_rows)), start=1)
        )

    if wanted is not None:
        if wanted not in visible:
            raise FileError(f"there is no sheet {quote(wanted)}; there are {', '.join(visible)}")
        return Grid(read_rows(wanted, None), (), tuple(visible), wanted)
    first_rows = {name: read_rows(name, _ROWS_FOR_A_HEADER) for name in visible}

    def score(name: str) -> tuple[bool, bool, int, bool]:
        rows = first_rows[name]
        return len(rows) > 0, visible[name], header_score(rows), len(rows) > 1

    chosen = max(first_rows, key=score)
    notes = []
    if others := [name for name, rows in first_rows.items() if rows and name != chosen]:
        notes.append(
            f"Sheet {quote(chosen)} was read, not {short_list(others)}; --sheet picks one."
        )
    return Grid(read_rows(chosen, None), tuple(notes), tuple(visible), chosen)


def _cell_text(value: object) -> str:
    if isinstance(value, date):
        stamp = value if isinstance(value, datetime) else datetime.combine(value, time())
        if stamp.year > 1900:
            return stamp.isoformat(" ")
        # A time past midnight with no date is stored as one of the calendar's first days.
        value = stamp - datetime(1899, 12, 31)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)
