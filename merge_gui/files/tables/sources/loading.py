"""Reading of a file's bytes or pasted text into a grid, by the reader that fits the content."""

import re
from dataclasses import replace

from merge_gui.files.errors import FileError
from merge_gui.files.storage.decoding import decode
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.sources.grid import Grid, grid_from_text
from merge_gui.files.tables.sources.json_lists import grid_from_json, opens_like_json

# The first bytes of a ZIP archive (XLSX and ODS) and of an OLE compound file (XLS).
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table|meta|head)\b", re.IGNORECASE)


def is_workbook(data: bytes) -> bool:
    """Return whether `data` begins as an XLSX, ODS or XLS file does."""
    return data.startswith(_WORKBOOK_SIGNATURES)


def grid_from_bytes(data: bytes, options: ImportOptions) -> Grid:
    """Return the cells in a file's content `data`, using the `sheet` and `encoding` of `options`.

    Raises `FileError` if it is not a readable workbook, delimited text or JSON list.
    """
    if is_workbook(data):
        from merge_gui.files.tables.sources.workbook import grid_from_workbook

        return grid_from_workbook(data, options.sheet)
    text, notes = decode(data, options.encoding)
    grid = grid_from_any_text(text, options)
    return replace(grid, notes=notes + grid.notes)


def grid_from_any_text(text: str, options: ImportOptions) -> Grid:
    """Return the cells in `text`, which is delimited or JSON. `options.sheet` picks a JSON list.

    Raises `FileError` if it is HTML or XML, or cannot be read.
    """
    if _MARKUP.match(text):
        raise FileError("this is a web page or XML: open it in a spreadsheet and save it as CSV")
    return grid_from_json(text, options.sheet) if opens_like_json(text) else grid_from_text(text)
