"""One row to one aircraft."""

import re
from collections.abc import Mapping
from typing import Any

from merge_gui.files.errors import FileError
from merge_gui.files.presets import spelled_class
from merge_gui.files.tables.cells import is_blank, parse_number
from merge_gui.files.tables.columns import unit_seconds
from merge_gui.files.tables.grid import Row
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.table import Table
from merge_gui.files.tables.time_column import TimeColumn, rounded
from solvers import Aircraft
from solvers.validation import shown

_DURATION = re.compile(r"(?:(\d{1,2}):)?(\d{1,3}):([0-5]\d)", re.ASCII)
_WITH_UNIT = re.compile(r"(.*?\d)\s*(?:(min|мин)|s|sec|с|сек)\.?", re.IGNORECASE)
_THOUSANDS = re.compile(r"[1-9][0-9]?[.,][0-9]{3}")
_TOTALS = re.compile(r"(?i)(grand )?(totals?|sum|average|итого|всего):?")


class FlightReader:
    """Reads rows, and remembers for the summary all that it had to decide."""

    def __init__(
        self, table: Table, columns: Mapping[str, int], times: TimeColumn, options: ImportOptions
    ) -> None:
        self._headers, self._columns = table.headers, columns
        self._times, self._options = times, options
        self._written = set(table.values(columns["id"])) if "id" in columns else set()
        self._used: set[str] = set()
        self._routes: dict[str, str] = {}
        self._repeats: dict[str, int] = {}
        self.renamed: list[str] = []
        self.unnamed: list[int] = []
        self.rounded: list[int] = []
        self.grouped: list[int] = []
        self.defaulted: dict[str, list[int]] = {"accelerate": [], "decelerate": []}

    def read(self, row: Row, seconds: float | None) -> Aircraft:
        """Raises `ValueError`, with the cause, for a row that is no aircraft."""
        if len(row.cells) > len(self._headers):
            raise FileError("it has more cells than the header")
        if _TOTALS.fullmatch(next(cell for cell in row.cells if cell)):
            raise FileError("it is a total")
        if seconds is None:
            blank = self._cell(row, "nominal") is None
            raise FileError("it has no time") if blank else self._fault(row, "nominal", "a time")
        nominal = self._whole(row, seconds)
        wake, route = self._cell(row, "wake"), self._cell(row, "route")
        fields: dict[str, Any] = {
            "accelerate": self._limit(row, nominal, "accelerate", "earliest", -1),
            "decelerate": self._limit(row, nominal, "decelerate", "latest", 1),
            "pinned": self._time(row, "pinned", nominal),
            "route": route and self._routes.setdefault(route.casefold(), route),
            "type": self._cell(row, "type"),
            "wake": wake and (spelled_class(wake) or wake),
        }
        for field in ("early_weight", "late_weight"):
            if (text := self._cell(row, field)) is not None:
                if (weight := parse_number(text)) is None:
                    raise self._fault(row, field, "a number")
                fields[field] = weight
        missing = [field for field in self.defaulted if fields[field] is None]
        fields |= {field: getattr(self._options, field) for field in missing}
        given = row.cells[self._columns["id"]] if "id" in self._columns else ""
        aircraft = Aircraft(given or f"ROW{row.number}", nominal, **fields)
        for field in missing:
            self.defaulted[field].append(row.number)
        if not given:
            self.unnamed.append(row.number)
        return self._with_own_id(aircraft, row)

    def _with_own_id(self, aircraft: Aircraft, row: Row) -> Aircraft:
        name = given = aircraft.id
        while name in self._used or (name != given and name in self._written):
            self._repeats[given] = self._repeats.get(given, 1) + 1
            name = f"{given}-{self._repeats[given]}"
        self._used.add(name)
        if name == given:
            return aircraft
        self.renamed.append(f"{given} in row {row.number} is {name}")
        return aircraft.replace(id=name)

    def _limit(self, row: Row, nominal: int, length: str, end: str, sign: int) -> int | None:
        """One end of the window, given as a length of time or as a time."""
        if (text := self._cell(row, length)) is not None:
            unit = unit_seconds(self._headers[self._columns[length]]) or 1
            if unit == 1 and _THOUSANDS.fullmatch(text):
                # Nobody gives a limit of two seconds to three decimals.
                text = re.sub("[.,]", "", text)
                self.grouped.append(row.number)
            seconds = _duration(text, unit)
            if seconds is None:
                raise self._fault(row, length, "a number of seconds")
            return self._whole(row, seconds)
        if (time := self._time(row, end, nominal)) is None:
            return None
        if sign * (time - nominal) < 0:
            raise FileError(
                f"its {end} time is {'after' if sign < 0 else 'before'} its nominal time"
            )
        return sign * (time - nominal)

    def _time(self, row: Row, field: str, nominal: int) -> int | None:
        if (text := self._cell(row, field)) is None:
            return None
        if (seconds := self._times.beside(text, nominal)) is None:
            raise self._fault(row, field, "a time")
        return self._whole(row, seconds)

    def _whole(self, row: Row, seconds: float) -> int:
        if seconds != rounded(seconds) and self.rounded[-1:] != [row.number]:
            self.rounded.append(row.number)
        return rounded(seconds)

    def _cell(self, row: Row, field: str) -> str | None:
        text = row.cells[self._columns[field]] if field in self._columns else ""
        return None if is_blank(text) else text

    def _fault(self, row: Row, field: str, wanted: str) -> FileError:
        column = self._columns[field]
        place = f"{shown(row.cells[column])} in column {shown(self._headers[column])}"
        undated = field == "nominal" and "date" in self._columns
        return FileError(f"{place} is not {wanted}{', or its date is none' if undated else ''}")


def _duration(text: str, unit: int) -> float | None:
    """`90`, `90 s`, `1.5 min`, `1:30` or `0:01:30`."""
    if parts := _DURATION.fullmatch(text):
        return int(parts[1] or 0) * 3600 + int(parts[2]) * 60 + int(parts[3])
    if parts := _WITH_UNIT.fullmatch(text):
        text, unit = parts[1], 60 if parts[2] else 1
    number = parse_number(text)
    return None if number is None else number * unit
