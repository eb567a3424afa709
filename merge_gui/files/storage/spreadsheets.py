"""Writing tables as CSV, TSV or XLSX, so that no spreadsheet runs their text as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path

from merge_gui.files.errors import FileError
from merge_gui.files.storage.atomic import write_atomically
from merge_gui.files.storage.stopping import WritingStopped, until_stopped

# A spreadsheet runs a CSV cell that begins like a formula, unless an apostrophe goes first.
_LIKE_A_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")
_NEEDS_XLSX_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_MAX_COLUMN_WIDTH_CHARS = 50
_ROWS_MEASURED_FOR_WIDTH = 2000


def write_table(path: Path | str, headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write a table to a file, atomically.

    Parameters
    ----------
    path : Path or str
        The file. The suffix `.xlsx` gives a workbook, `.tsv` tab-separated text, and any other CSV.
    headers : sequence of str
        The cells of the first row.
    rows : iterable of sequences
        The cells of the other rows. None is an empty cell.

    Raises
    ------
    FileError
        If the file cannot be written.
    WritingStopped
        If a stop was requested.
    """
    suffix = Path(path).suffix.lower()
    rows = until_stopped(rows)
    if suffix != ".xlsx":
        text = delimited_text(headers, rows, "\t" if suffix == ".tsv" else ",")
        write_atomically(path, _encode_for_excel(text))
        return
    try:
        data = _workbook_bytes(headers, rows)
    except OSError as error:
        raise FileError(
            f"{path}: cannot be written: a workbook is put together in the temporary folder, "
            f"which is full or cannot be used ({error.strerror}). Make room there, or save as CSV."
        ) from None
    write_atomically(path, data)


def remove_formula_guard(cell: str) -> str:
    """Return a CSV `cell` without the apostrophe that was added to keep it from being a formula."""
    return cell[1:] if cell.startswith("'") and _LIKE_A_FORMULA.match(cell) else cell


def delimited_text(headers: Sequence[str], rows: Iterable[Sequence[object]], delimiter: str) -> str:
    """Return `headers` and `rows` as text for a file or the clipboard, with `delimiter` between.

    Text that a spreadsheet would run as a formula gets an apostrophe in front.
    """
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter)
    for row in chain([headers], rows):
        writer.writerow([_add_formula_guard(cell) for cell in row])
    return stream.getvalue()


def _add_formula_guard(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and _LIKE_A_FORMULA.match(cell) else cell


def _encode_for_excel(text: str) -> bytes:
    # Excel reads a file that has no byte order mark in a legacy code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _workbook_bytes(headers: Sequence[str], rows: Iterator[Sequence[object]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell_of(value: object, font: Font | None = None) -> object:
        if isinstance(value, int | float) or value is None:
            return value
        text = _NEEDS_XLSX_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", str(value))
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"
        if font is not None:
            cell.font = font
        return cell

    # A write-only workbook does its slow work row by row, so it can be stopped at any row.
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Sheet")
    stream = io.BytesIO()
    first_rows = list(islice(rows, _ROWS_MEASURED_FOR_WIDTH))
    for column in range(len(headers)):
        width = max(len(str(row[column])) for row in (headers, *first_rows) if column < len(row))
        sheet.column_dimensions[get_column_letter(column + 1)].width = min(
            width + 3, _MAX_COLUMN_WIDTH_CHARS
        )
    sheet.freeze_panes = "A2"
    try:
        sheet.append([cell_of(each, Font(bold=True)) for each in headers])
        for row in chain(until_stopped(first_rows), rows):
            sheet.append([cell_of(each) for each in row])
    except WritingStopped:
        # Only saving removes the sheet's file from the temporary folder.
        book.save(stream)
        raise
    book.save(stream)
    return stream.getvalue()
