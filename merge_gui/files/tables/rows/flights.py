"""Conversion of one row of an arrival list to an aircraft.

A row needs a readable nominal time. Any other cell that cannot be read is ignored with a note, and
the aircraft is kept.
"""

import re
from collections import defaultdict
from collections.abc import Mapping

from merge_gui.files.errors import FileError
from merge_gui.files.presets import parse_wake_class
from merge_gui.files.tables.cells import is_blank, parse_number
from merge_gui.files.tables.headers import matching_columns, unit_seconds
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.sources.grid import Row
from merge_gui.files.tables.table import InputTable
from merge_gui.files.tables.times.time_column import TimeColumn, round_half_up
from merge_gui.files.tables.wording import row_numbers, short_list
from solvers import Aircraft
from solvers.model.clock import DAY_S
from solvers.validation import MAX_COEFFICIENT, MAX_TIME, MAX_WINDOW, quote

_DURATION = re.compile(r"(?:(\d{1,2}):)?(\d{1,3}):([0-5]\d)", re.ASCII)
_WITH_UNIT = re.compile(r"(.*?\d)\s*(?:(min|мин)|s|sec|с|сек)\.?", re.IGNORECASE)
_THOUSANDS = re.compile(r"[1-9][0-9]?[.,][0-9]{3}")
_TOTALS = re.compile(r"(?i)(grand )?(totals?|sum|average|итого|всего):?")


class FlightReader:
    """Converts rows to aircraft, and collects notes on the decisions that it makes.

    Parameters
    ----------
    table : InputTable
        The rows that will be read.
    columns : mapping of str to int
        The index of each field's column.
    times : TimeColumn
        Reads the earliest, latest and pinned times. Its start must already be set.
    options : ImportOptions
        Gives the default window.
    """

    def __init__(
        self,
        table: InputTable,
        columns: Mapping[str, int],
        times: TimeColumn,
        options: ImportOptions,
    ) -> None:
        self._headers = table.headers
        self._columns = columns
        self._times = times
        self._options = options
        self._ids_in_file = set(table.values(columns["id"])) if "id" in columns else set()
        # A data frame writes flight 101 as 101.0 as soon as one cell is empty.
        self._ids_are_floats = all(re.fullmatch(r"(\d+\.0)?", name) for name in self._ids_in_file)
        # A flight tracker's nested JSON has no callsign for a flight that has not left yet.
        nested = "id" in columns and "id" not in options.columns and "." in self._header("id")
        self._fallback_id_columns = matching_columns(table.headers, "id") if nested else []
        self._used_ids: set[str] = set()
        self._route_spellings: dict[str, str] = {}
        self._last_suffix: dict[str, int] = {}
        self._renamed: list[str] = []
        self._callsign_days: set[tuple[str, int]] = set()
        self._repeats_within_a_day = False
        self._ignored_cells: dict[tuple[str, str], list[str]] = defaultdict(list)
        # The row numbers for each sentence, which are listed in place of its `{}`.
        self._remarks: dict[str, dict[int, None]] = defaultdict(dict)

    def read(self, row: Row, seconds: float | None) -> Aircraft:
        """Return the aircraft for `row`, whose nominal time is `seconds` (None if unreadable).

        Raises `FileError` or `ScenarioError`, with the cause, if the row cannot be an aircraft.
        """
        if len(row.cells) > len(self._headers):
            raise FileError("it has more cells than the header")
        if _TOTALS.fullmatch(next(cell for cell in row.cells if cell)):
            raise FileError("it is a total")
        if seconds is None or abs(seconds) > MAX_TIME:
            raise FileError(self._missing_time_reason(row))
        nominal = self._round_seconds(row, seconds)
        accelerate, decelerate = self._read_window(row, nominal)
        wake = self._cell(row, "wake")
        route = self._cell(row, "route")
        if route:
            # Names that differ only in case are one route, with the spelling that came first.
            route = self._route_spellings.setdefault(route.casefold(), route)
        return Aircraft(
            self._unique_id(row, nominal),
            nominal,
            accelerate=accelerate,
            decelerate=decelerate,
            pinned=self._read_time(row, "pinned", nominal),
            route=route,
            type=self._cell(row, "type"),
            wake=wake and (parse_wake_class(wake) or wake),
            early_weight=self._read_weight(row, "early_weight"),
            late_weight=self._read_weight(row, "late_weight"),
        )

    def notes(self) -> list[str]:
        """Return sentences on what was ignored, renamed or assumed in the rows read so far."""
        notes = [
            f"In column {quote(self._header(field))}, each value that {fault} was ignored: "
            f"{short_list(cells)}."
            for (field, fault), cells in self._ignored_cells.items()
        ]
        if self._renamed:
            renamed = short_list(self._renamed, separator="; ")
            notes.append(
                f"Repeated callsigns were given distinct ids: {renamed}{self._advice_on_repeats()}."
            )
        for sentence, rows in self._remarks.items():
            every = len(rows) == len(self._used_ids)
            notes.append(sentence.format("every row" if every else row_numbers(list(rows))))
        return notes

    def _missing_time_reason(self, row: Row) -> str:
        if (text := self._cell(row, "nominal")) is None:
            return "it has no time"
        return f"{quote(text)} in column {quote(self._header('nominal'))} is not a time"

    def _advice_on_repeats(self) -> str:
        if self._repeats_within_a_day:
            return "; --drop-repeats keeps the first of each day"
        if self._times.start is None:
            return ", as they are on different days"
        return f"; --where date={self._times.start.date()} keeps one day"

    def _unique_id(self, row: Row, nominal: int) -> str:
        given = self._given_id(row)
        callsign_day = given, nominal // DAY_S
        self._repeats_within_a_day |= callsign_day in self._callsign_days
        self._callsign_days.add(callsign_day)
        name = given
        # A numbered name must not take the id of a later row either.
        while name in self._used_ids or (name != given and name in self._ids_in_file):
            self._last_suffix[given] = self._last_suffix.get(given, 1) + 1
            name = f"{given}-{self._last_suffix[given]}"
        self._used_ids.add(name)
        if name != given:
            self._renamed.append(f"{given[:40]} in row {row.number} is {name[-40:]}")
        return name

    def _given_id(self, row: Row) -> str:
        callsign = row.cells[self._columns["id"]].strip() if "id" in self._columns else ""
        if self._ids_are_floats:
            callsign = callsign.removesuffix(".0")
        if callsign:
            return callsign
        for column in self._fallback_id_columns:
            if row.cells[column]:
                self._note_row(row, "No callsign in {}: the flight's number is the id.")
                return row.cells[column]
        self._note_row(row, "No callsign in {}: the row's number is the id.")
        return f"ROW{row.number}"

    def _read_window(self, row: Row, nominal: int) -> tuple[int, int]:
        """Return the seconds that the aircraft can gain and lose.

        If a limit is given both as a duration and as a time, the tighter one applies. A negative
        gain is a slot: a window that opens after the nominal time.
        """
        earliest, latest = (
            self._read_time(row, field, nominal) for field in ("earliest", "latest")
        )
        losses = {
            "decelerate": self._read_duration(row, "decelerate"),
            "latest": None if latest is None else latest - nominal,
        }
        gains = {
            "accelerate": self._read_duration(row, "accelerate"),
            "earliest": None if earliest is None else nominal - earliest,
        }
        loss = self._tightest_limit(row, losses, 0, "ends the window before the nominal time")
        min_gain = -MAX_WINDOW if loss is None else -min(loss, MAX_WINDOW)
        gain = self._tightest_limit(row, gains, min_gain, "starts the window after its end")
        if gain is None:
            gain = self._options.accelerate
            self._note_row(row, f"By default the window starts at −{gain} s in {{}}.")
        elif gain < 0:
            self._note_row(row, "The window opens after the nominal time in {}: that is a slot.")
        if loss is None:
            loss = self._options.decelerate
            default_end = f"+{loss} s"
            slot_start = -gain
            if slot_start > 0 and slot_start >= loss:
                default_end += " from the start of the slot"
                loss += slot_start
            self._note_row(row, f"By default the window ends at {default_end} in {{}}.")
        if max(gain, loss, gain + loss) > MAX_WINDOW:
            self._note_row(row, "The window was narrowed to the limit of 6 hours in {}.")
            gain = min(gain, max(MAX_WINDOW - loss, MAX_WINDOW // 2))
            loss = min(loss, MAX_WINDOW - max(gain, 0))
        return gain, loss

    def _tightest_limit(
        self, row: Row, limits: Mapping[str, int | None], minimum: int, fault: str
    ) -> int | None:
        """Return the smallest of `limits`. Any below `minimum` is ignored and noted as `fault`."""
        given = {field: limit for field, limit in limits.items() if limit is not None}
        for field, limit in given.items():
            if limit < minimum:
                self._note_ignored_cell(row, field, fault)
        return min((limit for limit in given.values() if limit >= minimum), default=None)

    def _read_duration(self, row: Row, field: str) -> int | None:
        if (text := self._cell(row, field)) is None:
            return None
        unit = unit_seconds(self._header(field)) or 1
        if unit == 1 and _THOUSANDS.fullmatch(text):
            # Nobody gives a limit of two seconds to three decimals.
            text = re.sub("[.,]", "", text)
            self._note_row(row, "Limits like 1,200 were read as thousands in {}.")
        if (seconds := _parse_duration(text, unit)) is None:
            self._note_ignored_cell(row, field, "is not a number of seconds")
            return None
        return self._round_seconds(row, seconds)

    def _read_time(self, row: Row, field: str, nominal: int) -> int | None:
        if (text := self._cell(row, field)) is None:
            return None
        seconds = self._times.read_related_time(text, nominal, self._header(field))
        if seconds is None or abs(seconds) > MAX_TIME:
            self._note_ignored_cell(row, field, "is not a time")
            return None
        return self._round_seconds(row, seconds)

    def _read_weight(self, row: Row, field: str) -> float:
        if (text := self._cell(row, field)) is None:
            return 1
        if (weight := parse_number(text)) is None or not 0 <= weight <= MAX_COEFFICIENT:
            self._note_ignored_cell(row, field, "is not a valid weight")
            return 1
        return weight

    def _round_seconds(self, row: Row, seconds: float) -> int:
        if seconds != round_half_up(seconds):
            self._note_row(row, "Fractions of a second were rounded in {}.")
        return round_half_up(seconds)

    def _cell(self, row: Row, field: str) -> str | None:
        text = row.cells[self._columns[field]].strip() if field in self._columns else ""
        return None if is_blank(text) else text

    def _header(self, field: str) -> str:
        return self._headers[self._columns[field]]

    def _note_row(self, row: Row, sentence: str) -> None:
        self._remarks[sentence][row.number] = None

    def _note_ignored_cell(self, row: Row, field: str, fault: str) -> None:
        self._ignored_cells[field, fault].append(
            f"{quote(self._cell(row, field))} (row {row.number})"
        )


def _parse_duration(text: str, unit: int) -> float | None:
    """Return the seconds in `90`, `90 s`, `1.5 min`, `1:30` or `0:01:30`.

    `unit` is the number of seconds that a bare number counts in.
    """
    if parts := _DURATION.fullmatch(text):
        return int(parts[1] or 0) * 3600 + int(parts[2]) * 60 + int(parts[3])
    if parts := _WITH_UNIT.fullmatch(text):
        text = parts[1]
        unit = 60 if parts[2] else 1
    number = parse_number(text)
    return None if number is None else number * unit
