"""The choice of the column, or the year, month and day columns, that give each row its date."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from merge_gui.files.tables import headers
from merge_gui.files.tables.cells import date_in_cell, parse_number, parse_time
from merge_gui.files.tables.columns.contents import MAJORITY, ColumnProfile, columns_named_for
from merge_gui.files.tables.headers import is_header_for
from merge_gui.files.tables.times.dates import DATE_PARTS, PLACEHOLDER_DATES
from merge_gui.files.tables.times.yearless import day_and_clock, is_yearless

# A header with one of these words gives the date of the record, not of the flight.
_RECORD_KEEPING_WORDS = headers.RECORD_KEEPING | headers.vocabulary(
    "report booking booked built delivery valid effective"
)


class _Fit(NamedTuple):
    """The evidence that a column holds the date of arrival, the strongest first."""

    shared_words: int
    has_date_header: bool
    names_arrival: bool
    avoids_departure: bool


def date_columns(
    free: Sequence[ColumnProfile], nominal: ColumnProfile | None
) -> dict[str, list[ColumnProfile]]:
    """Choose the source of the rows' dates.

    Parameters
    ----------
    free : sequence of ColumnProfile
        The columns that no field uses yet.
    nominal : ColumnProfile or None
        The column of nominal times, if it has been chosen.

    Returns
    -------
    dict of str to list of ColumnProfile
        Columns for the field "date", or else for "day", "month" and perhaps "year". The list for
        "date" is empty if no column fits, and has several if they are equally likely.
    """
    named = [
        column
        for column in columns_named_for(free, "date")
        if column.holds_dates or _has_some_date(column, nominal)
    ]
    if nominal is not None and nominal.share(_time_includes_day) > MAJORITY:
        return {"date": named[:1]}
    others = [
        column
        for column in free
        if column.holds_dates and column not in named and not column.words & _RECORD_KEEPING_WORDS
    ]
    # Words like "scheduled" or "actual" tie a column of dates to the column of times.
    qualifiers = nominal.words - headers.TIME - headers.DATE if nominal else frozenset()

    def fit(column: ColumnProfile) -> _Fit:
        return _Fit(
            shared_words=len(column.words & qualifiers),
            has_date_header=column in named,
            names_arrival=column.event == "arrival",
            avoids_departure=not column.is_of_departure,
        )

    top = max(map(fit, named + others), default=None)
    best = [column for column in named + others if fit(column) == top]
    is_convincing = top is not None and (
        top.shared_words > 0 or top.has_date_header or top.names_arrival
    )
    parts = part_columns(free, ())
    if len(parts) == len(DATE_PARTS) and not is_convincing:
        return parts
    if best:
        is_ambiguous = len({tuple(column.sample) for column in best}) > 1 and best[0] not in named
        return {"date": best if is_ambiguous else best[:1]}
    if "month" in parts:
        return parts
    return {"date": [column for column in free if _holds_yearless_dates(column)][:1]}


def part_columns(
    free: Sequence[ColumnProfile], chosen: Collection[str]
) -> dict[str, list[ColumnProfile]]:
    """Return a column from `free` for each of "day", "month" and "year" that is not in `chosen`.

    The search stops at the first part that has no column, because a month is useless without a day,
    and a year without a month.
    """
    parts = {}
    for part in reversed(DATE_PARTS):
        if part in chosen:
            continue
        fitting = [
            column
            for column in columns_named_for(free, part)
            if part == "month" or column.share(parse_number) > MAJORITY
        ]
        if not fitting:
            break
        parts[part] = fitting[:1]
    return parts


def _holds_yearless_dates(column: ColumnProfile) -> bool:
    """Return whether a column holds several different dates that have no year."""
    if not (is_header_for(column.header, "date") or is_header_for(column.header, "day")):
        says_date = column.words & headers.DATE and not column.words & headers.TIME
        if not says_date or column.words & _RECORD_KEEPING_WORDS or column.share(str.isdecimal) > 0:
            return False
    return len(set(column.sample)) > 1 and column.share(is_yearless) > 0.8


def _time_includes_day(cell: str) -> bool:
    moment = parse_time(cell, day_first=True) or parse_time(cell, day_first=False)
    dated = moment is not None and moment.day not in (None, *PLACEHOLDER_DATES)
    may_be_unix_time = (parse_number(cell) or 0) >= 10**9
    return dated or day_and_clock(cell) is not None or may_be_unix_time


def _has_day(cell: str) -> bool:
    return any(date_in_cell(cell, day_first=order) for order in (True, False))


def _has_some_date(column: ColumnProfile, nominal: ColumnProfile | None) -> bool:
    """Under the header `date` a few dates are enough, unless they may be the times themselves."""
    return column.share(_has_day) > 0 and (nominal is not None or not column.holds_clocks)
