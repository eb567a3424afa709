"""Detection of flights that an arrival list has several times on one day.

A feed may have been saved twice, and a timetable has a row for each variant of a flight, although
only one of them is flown on any day.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from merge_gui.files.tables.calendar_words import parse_weekday
from merge_gui.files.tables.columns.contents import MAJORITY, ColumnProfile
from merge_gui.files.tables.headers import header_key, is_header_for, vocabulary
from merge_gui.files.tables.rows.listings import (
    Duplicates,
    Listing,
    group_examples,
    plain_callsign,
    split_callsign,
)
from merge_gui.files.tables.table import InputTable
from merge_gui.files.tables.wording import format_option
from merge_gui.wording import format_count
from solvers.model.clock import DAY_S
from solvers.validation import quote

_OPERATING_DAYS_WORDS = vocabulary(
    "days weekdays frequency freq doop dni дни tage verkehrstage flugtage jours días giorni"
)
_RADIO_FREQUENCY = re.compile(r"1[1-3]\d[.,]\d+")
_MIN_WEEKDAY_COLUMNS = 5
_NUMBER_KEYS = ("number", "no", "nr", "num")


def find_repeats(
    listings: Sequence[Listing], columns: Sequence[ColumnProfile]
) -> Iterator[Duplicates]:
    """Yield the `listings` whose flight an earlier one lists on the same day, if there are any.

    Rows are one flight if they have the same callsign. They are also one if they have the same time
    and the same flight number in one of `columns`, since each variant may have an id of its own.
    """
    number_columns = [column.index for column in columns if _holds_flight_numbers(column)]
    first_by_key: dict[tuple[object, ...], Listing] = {}
    repeats_by_first = defaultdict(list)
    for each in listings:
        keys: list[tuple[object, ...]] = [
            (index, each.time_s, plain_callsign(each.row.cells[index]))
            for index in number_columns
            if split_callsign(each.row.cells[index])
        ]
        if each.callsign:
            keys.append((each.time_s // DAY_S, plain_callsign(each.callsign)))
        first = next((first_by_key[key] for key in keys if key in first_by_key), each)
        if first is not each:
            repeats_by_first[first].append(each)
        first_by_key.update(dict.fromkeys(keys, first))
    if groups := [[first, *repeats] for first, repeats in repeats_by_first.items()]:
        yield Duplicates(
            frozenset(each.row.number for group in groups for each in group[1:]),
            f"{format_count(sum(map(len, groups)), 'row')} look like repeats of "
            f"{format_count(len(groups), 'flight')} on one day: {group_examples(groups)}",
        )


def timetable_notes(table: InputTable, columns: Sequence[ColumnProfile]) -> list[str]:
    """Return a warning if one of `columns` says that the rows of `table` run on different days."""
    weekdays = [column for column in columns if parse_weekday(column.header) is not None]
    named = [
        column
        for column in columns
        if column.words & _OPERATING_DAYS_WORDS and not column.share(_RADIO_FREQUENCY.fullmatch)
    ]
    for column in weekdays if len(weekdays) >= _MIN_WEEKDAY_COLUMNS else named:
        values = list(dict.fromkeys(table.values(column.index)))
        if len(values) > 1:
            advice = format_option("where", f"{column.header}!={values[0]}")
            return [
                f"Column {quote(column.header)} seems to give the days on which each flight runs. "
                f"It was not read, so flights of different days may be counted together; {advice} "
                "and the like leave some out."
            ]
    return []


def _holds_flight_numbers(column: ColumnProfile) -> bool:
    last_part = column.header.rpartition(".")[2]
    names_flight = is_header_for(last_part, "id") or header_key(last_part) in _NUMBER_KEYS
    return names_flight and column.share(split_callsign) > MAJORITY
