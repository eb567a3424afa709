"""Classification of a table's columns, by their headers and a sample of their cells."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property

from merge_gui.files.aircraft_types import find_designator
from merge_gui.files.presets import parse_wake_class
from merge_gui.files.tables import headers
from merge_gui.files.tables.cells import (
    is_blank,
    looks_like_date,
    looks_like_time,
    parse_date,
    parse_number,
    parse_time,
)
from merge_gui.files.tables.table import InputTable
from merge_gui.files.tables.times.numbers import is_unix, parse_hhmm
from merge_gui.files.tables.times.yearless import day_and_clock
from solvers.model.clock import DAY_S

MAJORITY = 0.5
"""A column is taken to hold a kind of value if more than this share of its cells are of it."""

_SAMPLE_ROWS = 200
_MIN_HHMM_SHARE = 0.7
_MIN_CALLSIGN_SHARE = 0.8
_MIN_LONG_TYPE_CODE_SHARE = 0.3
# Numbers under a header with a word from either of these sets are not times of day.
_IDENTIFIER_WORDS = headers.vocabulary("id row number num no nr key seq code")
_QUANTITY_WORDS = headers.vocabulary(
    """delay elapsed duration air taxi offset zone timezone blk diff ete eet enroute distance gate
    fuel endurance"""
)


class ColumnProfile:
    """Evidence of what the column at `index` of `table` holds. Its tests look at a sample of cells.

    Attributes
    ----------
    index : int
        The column's index in the table.
    header : str
        Its header.
    key : str
        The header in the form used for comparing.
    words : frozenset of str
        The words of the header.
    nameless : bool
        Whether the file gives it no header.
    sample : list of str
        The cells of up to 400 evenly spaced rows, without the blank ones.
    filled : float
        The share of the sampled cells that are not blank, from 0 to 1.
    """

    def __init__(self, table: InputTable, index: int) -> None:
        self.index = index
        self.header = table.headers[index]
        self.key = headers.header_key(self.header)
        self.words = headers.header_words(self.header)
        self.nameless = self.header == f"Column {index + 1}"
        stride = max(len(table.rows) // _SAMPLE_ROWS, 1)
        cells = [row.cells[index] for row in table.rows[::stride]]
        self.sample = [cell for cell in cells if not is_blank(cell)]
        self.filled = len(self.sample) / max(len(cells), 1)

    def share(self, test: Callable[[str], object]) -> float:
        """Return the share of `sample`, from 0 to 1, for which `test(cell)` is true."""
        passing = {cell for cell in set(self.sample) if test(cell)}
        return sum(cell in passing for cell in self.sample) / max(len(self.sample), 1)

    @cached_property
    def holds_dates(self) -> bool:
        """Whether it holds dates with no time, or with only the 00:00 that an export adds."""
        header_says_date = bool(self.words & headers.DATE) and not self.words & headers.TIME
        # Unix times under `date` are the arrival times themselves if their times of day differ.
        unix_seconds = {cell[:10] for cell in self.sample if is_unix(parse_number(cell) or 0)}
        times_of_day = {(parse_number(cell) or 0) % DAY_S for cell in unix_seconds}
        numbers_may_be_dates = header_says_date and len(times_of_day) < 2
        if self.share(looks_like_date) > MAJORITY:
            return True
        if numbers_may_be_dates and self.share(_is_date_number) > MAJORITY:
            return True
        distinct_cells = set(self.sample)
        if headers.is_header_for(self.header, "nominal") and len(distinct_cells) == 1:
            return False
        parsed = (
            parse_time(cell, day_first=True) or parse_time(cell, day_first=False)
            for cell in distinct_cells
        )
        all_at_midnight = all(time.day and time.seconds == 0 for time in parsed if time)
        return all_at_midnight and self.share(looks_like_time) > MAJORITY

    @cached_property
    def holds_clocks(self) -> bool:
        """Whether it holds written times such as `07:05`, with or without a date."""
        return self.share(is_written_time) > MAJORITY and not self.holds_dates

    @cached_property
    def holds_time_numbers(self) -> bool:
        """Whether it holds bare numbers that may be times, judging by the header and their form."""
        if self.share(_is_number) <= MAJORITY or self.holds_dates:
            return False
        if self.words & _IDENTIFIER_WORDS or self.names_quantity:
            return False
        if self.share(lambda cell: is_unix(parse_number(cell) or 0)) > MAJORITY:
            return True
        like_hhmm = self.share(_is_hhmm) > _MIN_HHMM_SHARE
        names_event = self.event is not None
        names_time = bool(self.words & headers.TIME)
        if names_time and self.key == "hour":
            return like_hhmm
        if names_time and (names_event or "target" in self.words):
            return True
        return like_hhmm and (names_event or names_time or self.nameless)

    @cached_property
    def known_type_share(self) -> float:
        """The share of `sample` that names a known aircraft type, from 0 to 1.

        Stands and flight numbers can look like type codes, so short codes need a fitting header.
        """
        if self.words & headers.PLACE:
            return 0
        if self.words & headers.AIRCRAFT or headers.is_header_for(self.header, "type"):
            return self.share(find_designator)
        if self.share(_is_long_type_code) < _MIN_LONG_TYPE_CODE_SHARE:
            return 0
        return self.share(find_designator)

    @cached_property
    def holds_classes(self) -> bool:
        """Whether it holds wake classes, including the FAA's letters G and I."""
        return (
            self.share(lambda cell: parse_wake_class(cell) or cell.upper() in ("G", "I")) > MAJORITY
        )

    @cached_property
    def holds_callsigns(self) -> bool:
        """Whether it holds mostly different words with letters and digits, as callsigns are."""
        names = {
            cell
            for cell in self.sample
            if cell[0].isalnum()
            and any(map(str.isdigit, cell))
            and any(map(str.isalpha, cell))
            and not (_is_number(cell) or is_written_time(cell) or looks_like_date(cell))
        }
        return len(names) > _MIN_CALLSIGN_SHARE * len(self.sample)

    @property
    def holds_keys(self) -> bool:
        """Whether it has a different value in each row, under a header like `ECTRL ID`."""
        distinct = len(set(self.sample)) == len(self.sample)
        return self.filled == 1 and distinct and bool(self.words & {"id", "uid"})

    @cached_property
    def other_time(self) -> str | None:
        """What its times are, such as "a time of departure", if not arrivals; otherwise None."""
        is_constant = len(self.sample) > 1 and len(set(self.sample)) == 1
        if self.key == "timestamp" and is_constant:
            return headers.TIME_OF_RECORD
        return headers.other_time_named_by(self.header)

    @property
    def names_quantity(self) -> bool:
        """Whether the header names an amount, such as a delay, and so not a time of day."""
        return bool(self.words & _QUANTITY_WORDS)

    @property
    def event(self) -> str | None:
        """The event that the header names: "arrival", "departure" or None."""
        if self.words & headers.ARRIVAL:
            return "arrival"
        return "departure" if self.words & headers.DEPARTURE else None

    @property
    def is_of_departure(self) -> bool:
        """Whether the header names departure and not arrival."""
        return self.event == "departure"


def profile_columns(table: InputTable) -> list[ColumnProfile]:
    """Return a profile for each column of `table`, in order."""
    return [ColumnProfile(table, index) for index in range(len(table.headers))]


def columns_named_for(columns: Sequence[ColumnProfile], field: str) -> list[ColumnProfile]:
    """Return those of `columns` whose headers can mean `field`, the best match first."""
    return [
        columns[index]
        for index in headers.matching_columns([each.header for each in columns], field)
    ]


def is_written_time(cell: str) -> bool:
    """Return whether `cell` is a written time, alone or after a date that may lack its year."""
    return looks_like_time(cell) or day_and_clock(cell) is not None


def _is_number(cell: str) -> bool:
    return parse_number(cell) is not None


def _is_hhmm(cell: str) -> bool:
    return len(cell) > 2 and parse_hhmm(cell) is not None


def _is_long_type_code(cell: str) -> bool:
    return len(cell) > 3 and find_designator(cell) is not None


def _is_date_number(cell: str) -> bool:
    """Return whether `cell` is a date like 20260114, a spreadsheet's day count or a Unix time."""
    return bool(
        re.fullmatch(r"(19|20)?\d{6}|[3-6]\d{4}|1\d{9}(000)?", cell)
        and parse_date(cell, day_first=True)
    )
