"""Handling of flights that land on the day after their date, in a list dated by departure."""

from collections.abc import Mapping, Sequence

from merge_gui.files.tables.cells import ParsedTime
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.table import InputTable
from merge_gui.files.tables.times.time_column import TimeColumn
from merge_gui.files.tables.wording import row_numbers
from merge_gui.wording import format_count
from solvers.model.clock import DAY_S
from solvers.validation import quote

# Both times are local, so a short westward flight can land at an earlier clock time than it left.
_WESTWARD_ALLOWANCE_S = 3 * 3600


def overnight_rows(table: InputTable, times: TimeColumn, departures: Sequence[int]) -> set[int]:
    """Return the numbers of rows that arrive over three hours earlier in the day than they left.

    `times` has the arrival times of `table`, and the first of `departures` is the index of its
    column of departure times. The set is empty if the arrival times include their own dates.
    """
    if times.has_own_dates or not departures:
        return set()
    column = departures[0]
    departure_by_text = {text: times.parse_cell(text) for text in set(table.values(column))}
    overnight = set()
    for row in table.rows:
        arrival = times.moments[row.number]
        departure = departure_by_text[row.cells[column]]
        if arrival is None or arrival.day is None or departure is None:
            continue
        if departure.seconds - arrival.seconds > _WESTWARD_ALLOWANCE_S:
            overnight.add(row.number)
    return overnight


def shift_overnight_arrivals(
    moments: Mapping[int, ParsedTime | None],
    overnight: set[int],
    header: str,
    options: ImportOptions,
    notes: list[str],
) -> list[ParsedTime | None]:
    """Move overnight arrivals to the next day, if the list is dated by departure.

    Parameters
    ----------
    moments : mapping of int to ParsedTime or None
        The arrival times, by row number.
    overnight : set of int
        The row numbers that `overnight_rows` found.
    header : str
        The header of the departure times, for the note.
    options : ImportOptions
        Arrivals are moved only if its `date_of` is "departure". If None, a note suggests that.
    notes : list of str
        The note is appended to this list.

    Returns
    -------
    list of ParsedTime or None
        The times, in the order of `moments`.
    """
    numbers = [number for number in moments if number in overnight]
    if not numbers or options.date_of == "arrival":
        return list(moments.values())
    which = f"{format_count(len(numbers), 'flight')} ({row_numbers(numbers)})"
    if options.date_of is None:
        notes.append(
            f"The arrival is earlier in the day than {quote(header)} for {which}. The date was "
            "taken as that of arrival; --date-of departure lands them a day later."
        )
        return list(moments.values())
    notes.append(f"The dates are those of departure, so a day was added for {which}.")
    return [
        moment._replace(seconds=moment.seconds + DAY_S)
        if moment and number in overnight
        else moment
        for number, moment in moments.items()
    ]
