"""The choice of a column for each field of an aircraft, where the user has not named one."""

import re
from collections.abc import Mapping, Sequence

from merge_gui.files.aircraft_types import is_designator
from merge_gui.files.errors import FileError
from merge_gui.files.tables import headers
from merge_gui.files.tables.cells import parse_number
from merge_gui.files.tables.columns.contents import (
    MAJORITY,
    ColumnProfile,
    columns_named_for,
    is_written_time,
)
from merge_gui.files.tables.columns.date_choice import date_columns, part_columns
from merge_gui.files.tables.headers import FIELDS, is_header_for
from merge_gui.files.tables.options import ImportOptions, OpenQuestion
from merge_gui.files.tables.table import InputTable
from merge_gui.files.tables.times.dates import DATE_PARTS
from merge_gui.files.tables.wording import format_option, short_list
from solvers.validation import quote

_FIELDS_CHOSEN_BY_HEADER = [
    field for field in FIELDS if field not in ("nominal", "date", "type", *DATE_PARTS)
]
_LAST_RESORT_IDS = headers.vocabulary(
    "number no nr num plane planeno planeid planenumber aircraft aircraftno aircraftnumber"
)
# Words for the end of a flight, as in `lastSeen` or `wheels_on`.
_END_WORDS = headers.vocabulary("last finish stop end on in")
_PLANNED_WORDS = headers.vocabulary("sched scheduled schedule sta crs filed planned prevista")
_MAX_COLUMNS_OFFERED = 12
# Under a header about aircraft, fewer cells need to be known types.
_MIN_TYPE_SHARE_WITH_HEADER = 0.25
# A `type` column with this share of "Arrival" and "Departure" is not about aircraft types.
_MAX_DIRECTION_SHARE = 0.9


class ColumnChoice:
    """Chooses the column for each field, from the user's choices, the headers and the cells.

    Parameters
    ----------
    table : InputTable
        The arrival list.
    columns : sequence of ColumnProfile
        The profile of each of its columns.
    options : ImportOptions
        Its `columns` take precedence over any automatic choice.

    Attributes
    ----------
    chosen : dict of str to int
        The index of each field's column. A field with no clear column is absent, and
        `require_times` reports that if the field is essential.

    Raises
    ------
    FileError
        If `options` names an unknown field or column.
    """

    def __init__(
        self, table: InputTable, columns: Sequence[ColumnProfile], options: ImportOptions
    ) -> None:
        self._table = table
        self._columns = columns
        self._given = _user_choices(table, options.columns)
        self.chosen = {field: table.column(name) for field, name in self._given.items() if name}
        for field in _FIELDS_CHOSEN_BY_HEADER:
            fitting = [
                column for column in self._with_header_for(field) if _cells_fit_field(column, field)
            ]
            if field == "id":
                # A column that is mostly empty is the last choice for the id.
                fitting.sort(key=lambda column: column.filled < MAJORITY)
            self._assign(field, fitting)
        self._assign("type", self._type_columns())
        self._time_candidates = self._time_columns()
        if len(self._time_candidates) == 1:
            only = self._time_candidates[0]
            # A list's only written times are taken whatever they are. `warnings` reports a doubt.
            if only.holds_clocks or only.other_time is None:
                self._assign("nominal", [only])
        self._ambiguous_dates = self._choose_date()
        self._assign("id", [column for column in self._unassigned() if column.holds_callsigns])
        self._assign(
            "id", [column for column in self._unassigned() if column.key in _LAST_RESORT_IDS]
        )
        self._assign("id", [column for column in self._unassigned() if column.holds_keys])
        self.chosen = {field: self.chosen[field] for field in FIELDS if field in self.chosen}

    def require_times(self) -> None:
        """Raise `OpenQuestion` unless the columns for the nominal time and the date are clear."""
        if "nominal" not in self.chosen:
            if self._time_candidates:
                raise _nominal_time_question(self._time_candidates)
            question = f"no column of times was recognised among {self._table.list_headers()}"
            advice = "choose with --column nominal=HEADER"
            raise OpenQuestion(f"{question}: {advice}", "nominal", question)
        nominal = self._columns[self.chosen["nominal"]]
        if nominal.holds_dates:
            question = f"column {quote(nominal.header)} holds dates, not times of arrival"
            advice = "choose another with --column nominal=HEADER"
            raise OpenQuestion(f"{question}: {advice}", "nominal", question)
        if len(self._ambiguous_dates) > 1:
            raise _which_column_question("the date", "date", self._ambiguous_dates)
        has_year, has_month, has_day = (part in self.chosen for part in DATE_PARTS)
        if (has_year and not has_month) or (has_month and not has_day):
            missing = "month" if has_day else "day"
            question = f"a date in parts needs its {missing} too"
            raise OpenQuestion(f"{question}: add --column {missing}=HEADER", missing, question)

    def warnings(self) -> list[str]:
        """Return a warning if the chosen nominal times may not be arrivals; otherwise []."""
        nominal = self._columns[self.chosen["nominal"]]
        taken = f"Warning: {quote(nominal.header)} was taken as the time of arrival"
        if nominal.other_time is not None:
            return [f"{taken}, but it seems to be {nominal.other_time}."]
        if "nominal" in self._given or headers.suggests_arrival(nominal.header):
            return []
        return [f"{taken}, but its header does not say so. Check that it is not another time."]

    def _assign(self, field: str, fitting: Sequence[ColumnProfile]) -> None:
        """Use the first fitting column for a field, unless the field has been decided already."""
        if fitting and field not in self._given:
            self.chosen.setdefault(field, fitting[0].index)

    def _unassigned(self) -> list[ColumnProfile]:
        return [column for column in self._columns if column.index not in self.chosen.values()]

    def _with_header_for(self, field: str) -> list[ColumnProfile]:
        return columns_named_for(self._unassigned(), field)

    def _type_columns(self) -> list[ColumnProfile]:
        """Return the columns that may hold the aircraft type, the likeliest first.

        The cells count for more than the header, as `type` may also hold `Airline` or `Arrival`.
        """
        named = self._with_header_for("type")
        by_content = [
            column
            for column in self._unassigned()
            if _holds_types(column) and not is_header_for(column.header, "nominal")
        ]

        def rank(column: ColumnProfile) -> tuple[float, float]:
            share_of_rows = round(column.known_type_share * column.filled, 1)
            return -share_of_rows, -column.share(is_designator)

        return (
            [column for column in named if column.known_type_share > MAJORITY]
            or sorted(by_content, key=rank)
            or [
                column
                for column in named
                if column.share(_says_arrival_or_departure) < _MAX_DIRECTION_SHARE
            ]
        )

    def _time_columns(self) -> list[ColumnProfile]:
        """Return the columns that may hold the nominal time, the likeliest first."""
        named = [
            column
            for column in self._with_header_for("nominal")
            if column.share(_is_number_or_time) > 0 and not column.holds_dates
        ]
        if exact := [column for column in named if column.key == "nominal"]:
            return exact
        clear = [column for column in self._unassigned() if column in named or column.holds_clocks]
        numeric = [
            each for each in self._unassigned() if each not in clear and each.holds_time_numbers
        ]
        if len(clear) == 1 and (clear[0].other_time is None or not numeric):
            # Bare numbers compete with a column of times only if their header alone says arrival.
            numbers_say_arrival = any(column.words & headers.ARRIVAL for column in numeric)
            if named or clear[0].words & headers.ARRIVAL or not numbers_say_arrival:
                return clear
        return sorted(
            clear + numeric, key=lambda column: (_nominal_time_rank(column), column.index)
        )

    def _choose_date(self) -> list[ColumnProfile]:
        """Choose the date's column or columns. If several are equally likely, return those."""
        if "date" in self._given:
            return []
        nominal = self._columns[self.chosen["nominal"]] if "nominal" in self.chosen else None
        if self.chosen.keys() & set(DATE_PARTS):
            found = part_columns(self._unassigned(), self.chosen)
        else:
            found = date_columns(self._unassigned(), nominal)
        if len(found.get("date", [])) > 1:
            return found["date"]
        for field, fitting in found.items():
            self._assign(field, fitting)
        return []


def _user_choices(table: InputTable, columns: Mapping[str, str]) -> dict[str, str]:
    """Check the user's choices, and split `date=YEAR,MONTH,DAY` into three fields."""
    given = dict(columns)
    for field in given:
        if field not in FIELDS:
            raise FileError(f"there is no field {quote(field)}; there are {', '.join(FIELDS)}")
    parts = re.split(r"[,+]", given.get("date", ""))
    if len(parts) == len(DATE_PARTS) and table.find(given["date"]) is None:
        # Headers that say which part they are may come in any order.
        named = [_date_part_named_by(header) for header in parts]
        order = named if set(named) == set(DATE_PARTS) else DATE_PARTS
        given |= {"date": "", **dict(zip(order, parts, strict=True))}
    return given


def _date_part_named_by(header: str) -> str:
    return next((part for part in DATE_PARTS if is_header_for(header, part)), "")


def _nominal_time_question(candidates: Sequence[ColumnProfile]) -> OpenQuestion:
    """Ask which of `candidates` is the nominal time, and offer none that is known to be another."""
    possible = [column for column in candidates if column.other_time is None]
    if len(possible) > 1:
        return _which_column_question("the nominal time", "nominal", possible)
    ruled_out = short_list(
        [f"{quote(each.header)} is {each.other_time}" for each in candidates if each.other_time],
        separator="; ",
    )
    if possible:
        header = possible[0].header
        question = f"the nominal time may be in {quote(header)} ({ruled_out})"
        advice = f"confirm it with {format_option('column', f'nominal={header}')}"
        return OpenQuestion(f"{question}: {advice}", "nominal", question)
    question = f"the file has no arrival time: {ruled_out}"
    advice = "If a header misleads, name its column with --column nominal=HEADER"
    return OpenQuestion(f"{question}. {advice}", "nominal", question)


def _which_column_question(what: str, field: str, among: Sequence[ColumnProfile]) -> OpenQuestion:
    listed = short_list(
        [quote(column.header) for column in among], _MAX_COLUMNS_OFFERED, separator=" or "
    )
    question = f"{what} may be in {listed}"
    example = format_option("column", f"{field}={among[0].header}")
    return OpenQuestion(f"{question}: choose one, as with {example}", field, question)


def _cells_fit_field(column: ColumnProfile, field: str) -> bool:
    """Check the cells under a vague header, such as "category" or "flight name"."""
    if field == "wake" and not column.key.startswith(("wake", "wtc")):
        return column.holds_classes
    if column.key in ("flightname", "flighticao", "flightiata"):
        return column.holds_callsigns
    return True


def _holds_types(column: ColumnProfile) -> bool:
    min_share = _MIN_TYPE_SHARE_WITH_HEADER if column.words & headers.AIRCRAFT else MAJORITY
    return column.known_type_share > min_share


def _nominal_time_rank(column: ColumnProfile) -> tuple[bool, bool, bool]:
    """Sort arrival times first, then scheduled times. A bare `timestamp` may be the record's."""
    arriving = column.words & (headers.ARRIVAL | _END_WORDS)
    return not arriving, not column.words & _PLANNED_WORDS, column.key == "timestamp"


def _is_number_or_time(cell: str) -> bool:
    return parse_number(cell) is not None or is_written_time(cell)


def _says_arrival_or_departure(cell: str) -> bool:
    return cell in ("A", "D") or "".join(headers.words(cell)) in headers.ARRIVAL | headers.DEPARTURE
