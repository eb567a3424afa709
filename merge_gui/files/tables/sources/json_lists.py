"""Reader of arrival lists in JSON.

The flights may be in a list at any depth. Each becomes a row, and nested keys become headers with
dots, such as `flight.time.scheduled`.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import Any

from merge_gui.files.errors import FileError
from merge_gui.files.storage.safe_json import parse_json
from merge_gui.files.tables.cells import looks_like_date, looks_like_time
from merge_gui.files.tables.headers import (
    ARRIVAL,
    DEPARTURE,
    TIME,
    count_known_headers,
    is_header_for,
    matching_columns,
    words,
)
from merge_gui.files.tables.sources.grid import MAX_COLUMNS, Grid, clean_rows
from merge_gui.files.tables.wording import short_quoted_list
from solvers.validation import quote

_Cells = dict[str, str]
"""The cells of one flight, by header."""
_ListEntry = tuple[dict[str, Any], _Cells]
"""One object of a list, and the dates that it inherits from the objects that enclose the list."""

_JSON_START = re.compile(r'\s*(\{|\[\s*([\[\]{"\d]|$))')
_OUR_FORMAT = re.compile(r'"format"\s*:\s*"mergepoint')
_SCENARIO_KEYS = {"version", "separation", "criterion", "routes"}
_MAX_DEPTH = 12
_SAMPLE_ENTRIES = 20
_TOP_LEVEL_PATH = "(top)"
# The keys under which programs put a table's headers, its rows, a row's cells and a cell's text.
_HEADER_KEYS = ("columns", "cols", "headers", "header", "fields")
_ROW_KEYS = ("data", "rows", "row", "records", "values")
_CELL_KEYS = ("cell", "cells", "c", "td", "values", "row")
_TEXT_KEYS = ("v", "value", "text", "#text", "label", "title", "name", "id")


def opens_like_json(text: str) -> bool:
    """Return whether `text` begins as JSON does. A header like `[flight];[eta]` does not count."""
    return _JSON_START.match(text) is not None


def holds_records(text: str) -> bool:
    """Return whether the JSON `text` has a list of flights, and is not one of Mergepoint's files.

    Raises `FileError` if it is not valid JSON, unless it names one of Mergepoint's formats.
    """
    return not _OUR_FORMAT.search(text) and bool(_find_lists(text))


def grid_from_json(text: str, wanted: str | None) -> Grid:
    """Return a grid with a header row, and a row for each entry of one list in the JSON `text`.

    `wanted` is the list's dotted path; None picks the list that looks most like arrivals. Raises
    `FileError` if the JSON is invalid, is one of Mergepoint's files, is too large or lacks that
    list.
    """
    if _OUR_FORMAT.search(text):
        raise FileError("this is one of Mergepoint's own files: save it, and open the file")
    lists = _find_lists(text)
    if not lists:
        raise FileError("the JSON holds no list of flights")
    if wanted is not None and wanted not in lists:
        raise FileError(
            f"there is no list {quote(wanted)}; there are {short_quoted_list(list(lists))}"
        )
    chosen = wanted or max(lists, key=lambda path: _arrivals_score(path, lists[path]))
    notes = []
    if wanted is None and (others := [path for path in lists if path != chosen]):
        notes.append(
            f"The list {quote(chosen)} was read, not {short_quoted_list(others)}; "
            "--sheet picks one."
        )
    if _is_of_departures(chosen):
        notes.append(f"By its name, the list {quote(chosen)} holds departures.")
    records = [
        _with_inherited_dates(dict(flatten(entry)), inherited) for entry, inherited in lists[chosen]
    ]
    headers = list(dict.fromkeys(chain.from_iterable(records)))
    if len(headers) > MAX_COLUMNS:
        raise FileError(f"the flights have {len(headers):,} keys; the limit is {MAX_COLUMNS:,}")
    cells = ([record.get(header, "") for header in headers] for record in records)
    rows = clean_rows(enumerate(chain([headers], cells)))
    return Grid(rows, tuple(notes), tuple(lists), chosen, headed=True)


def _find_lists(text: str) -> dict[str, list[_ListEntry]]:
    """Return the lists of objects by their paths. If some have times, return only those."""
    content = _parse_json_or_lines(text)
    if isinstance(content, dict) and "aircraft" in content and _SCENARIO_KEYS & content.keys():
        return {}
    found: dict[str, list[_ListEntry]] = defaultdict(list)
    _collect_lists(content, (), {}, found)
    timed = {path: entries for path, entries in found.items() if _has_time(_sample_cells(entries))}
    return timed or {path: entries for path, entries in found.items() if _sample_cells(entries)}


def _parse_json_or_lines(text: str) -> Any:
    """Parse JSON, or JSON Lines, which has one object on each line."""
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    if len(lines) > 1 and all(line[0] == "{" and line[-1] == "}" for line in lines):
        text = "[" + ",\n".join(lines) + "]"
    return parse_json(text)


def _collect_lists(
    value: object, path: tuple[str, ...], inherited: _Cells, found: dict[str, list[_ListEntry]]
) -> None:
    """Add each list of objects in `value` to `found`, with the dates of the enclosing objects."""
    if len(path) > _MAX_DEPTH:
        return
    if entries := _table_entries(value):
        found[".".join(path) or _TOP_LEVEL_PATH] += [(entry, inherited) for entry in entries]
        holders = entries
    else:
        holders = [value] if isinstance(value, dict) else []
    for holder in holders:
        # An arrivals board may give the date once, in the object that holds that day's flights.
        dates = {
            name: each
            for name, each in holder.items()
            if isinstance(each, str) and len(each) == len("2026-01-14") and looks_like_date(each)
        }
        for name, inner in holder.items():
            if isinstance(inner, dict | list):
                _collect_lists(inner, (*path, name), inherited | dates, found)


def _table_entries(value: object) -> list[dict[str, Any]]:
    """Return the rows of `value` as objects if it is a table in any usual layout; otherwise []."""
    if isinstance(value, list):
        return _entries_of_list(value)
    if isinstance(value, dict) and len(value) >= 2:
        return _entries_of_object(value)
    return []


def _entries_of_list(items: list[Any]) -> list[dict[str, Any]]:
    items = _unwrap_rows(items)
    # [{...}, {...}]
    if not items or not all(isinstance(each, list) for each in items):
        return [each for each in items if isinstance(each, dict)]
    # Pages of objects: [[{...}, {...}], [{...}]]
    if any(isinstance(each, dict) for each in items[0]):
        return [each for page in items for each in page if isinstance(each, dict)]
    # Rows of cells: [["id", "eta"], ["A1", "07:05"]]
    has_header = all(isinstance(cell, str) and not re.search(r"\d", cell) for cell in items[0])
    return _rows_as_objects(items[0], items[1:]) if has_header else _rows_as_objects([], items)


def _entries_of_object(table: dict[str, Any]) -> list[dict[str, Any]]:
    # {"columns": ["id", "eta"], "data": [["A1", "07:05"]]}
    names, rows = (_list_under(table, keys) for keys in (_HEADER_KEYS, _ROW_KEYS))
    if names and (cell_rows := [row for row in _unwrap_rows(rows) if isinstance(row, list)]):
        return _rows_as_objects([_cell_text(name) for name in names], cell_rows)
    parts = list(table.values())
    if all(isinstance(each, dict) for each in parts):
        # Objects by id: {"A1": {...}, "B2": {...}}
        if all(re.search(r"\d", name) for name in table):
            return [{"key": name} | each for name, each in table.items()]
        # Columns by row number: {"id": {"0": "A1"}, "eta": {"0": "07:05"}}
        if not all(each.keys() == parts[0].keys() and "0" in each for each in parts):
            return []
        parts = [list(each.values()) for each in parts]
    # Columns as lists: {"id": ["A1"], "eta": ["07:05"]}
    if not all(isinstance(each, list) and len(each) == len(parts[0]) for each in parts):
        return []
    if any(isinstance(cell, dict | list) for each in parts for cell in each):
        return []
    return _rows_as_objects(list(table), list(zip(*parts, strict=True)))


def _list_under(holder: dict[str, Any], keys: tuple[str, ...]) -> list[Any]:
    return next((holder[key] for key in keys if isinstance(holder.get(key), list)), [])


def _unwrap_rows(items: list[Any]) -> list[Any]:
    """Turn rows like `{"cell": ["A1", "07:05"]}` into lists of cells. Other items are unchanged."""
    rows = []
    for item in items:
        if not isinstance(item, dict):
            return items
        content = [value for key, value in item.items() if key.lstrip("@") != "id"]
        if len(content) != 1 or not isinstance(content[0], list):
            return items
        cells = content[0]
        if _list_under(item, _CELL_KEYS):
            cells = [_cell_text(cell) for cell in cells]
        if any(isinstance(cell, dict | list) for cell in cells):
            return items
        rows.append(cells)
    return rows


def _cell_text(cell: object) -> object:
    """Return the content of a cell or a header like `{"v": "07:05"}`, or else `cell` itself."""
    if isinstance(cell, dict) and not _has_several_fields(cell):
        return next((cell[key] for key in _TEXT_KEYS if key in cell), cell)
    return cell


def _has_several_fields(record: dict[str, Any]) -> bool:
    return count_known_headers([key for key in record if key != "type"]) > 1


def _rows_as_objects(names: list[Any], rows: list[Any]) -> list[dict[str, Any]]:
    def header(index: int) -> str:
        return str(names[index]) if index < len(names) else f"Column {index + 1}"

    return [{header(index): cell for index, cell in enumerate(row)} for row in rows]


def flatten(value: object, path: tuple[str, ...] = ()) -> Iterator[tuple[str, str]]:
    """Yield the dotted header and the text of each value that is nested in `value`.

    `path` holds the keys that lead to `value` itself.
    """
    if isinstance(value, dict):
        if len(path) < _MAX_DEPTH:
            for name, inner in value.items():
                yield from flatten(inner, (*path, str(name)))
    elif isinstance(value, list):
        # Of several objects, such as the numbers of a code-share, the first is the flight's own.
        if value and isinstance(value[0], dict):
            yield from flatten(value[0], path)
        elif plain := [str(each) for each in value if not isinstance(each, dict | list | None)]:
            yield _valid_unicode(".".join(path)), _valid_unicode(", ".join(plain))
    elif value is not None:
        yield _valid_unicode(".".join(path)), _valid_unicode(str(value))


def _valid_unicode(text: str) -> str:
    # JSON can escape half of a surrogate pair, which is no character.
    return text if text.isascii() else text.encode(errors="replace").decode()


def _with_inherited_dates(record: _Cells, inherited: _Cells) -> _Cells:
    return record | {name: each for name, each in inherited.items() if name not in record}


def _sample_cells(entries: list[_ListEntry]) -> _Cells:
    return {name: cell for entry, _ in entries[:_SAMPLE_ENTRIES] for name, cell in flatten(entry)}


def _has_time(record: _Cells) -> bool:
    for header, cell in record.items():
        is_unix_time = re.fullmatch(r"1\d{9}(\d{3})?", cell)
        names_time = is_header_for(header, "nominal") or (TIME | ARRIVAL) & set(words(header))
        if looks_like_time(cell) or is_unix_time or (names_time and cell[:1].isdigit()):
            return True
    return False


def _is_of_departures(path: str) -> bool:
    return bool(DEPARTURE & {*words(path)}) and not ARRIVAL & {*words(path)}


def _arrivals_score(path: str, entries: list[_ListEntry]) -> tuple[bool, bool, bool, int]:
    """Rank a list by how much it looks like arrivals. A greater result is more likely."""
    names_arrival = bool(ARRIVAL & set(words(path)))
    has_ids = bool(matching_columns(list(_sample_cells(entries)), "id"))
    return not _is_of_departures(path), names_arrival, has_ids, len(entries)
