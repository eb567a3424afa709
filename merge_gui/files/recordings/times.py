"""The times of a recording as Unix times, read in any form that an arrival list may have."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, tzinfo

from merge_gui.files.tables.cells import parse_number
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.table import InputTable
from merge_gui.files.tables.times.time_column import TimeColumn, round_half_up
from solvers.model.clock import DAY_S

MIN_UNIX_S = 3e8
"""Smaller numbers, which would be before 1979, are not taken as Unix times."""
MAX_UNIX_S = 5e9
"""Times further than this from 1970, which is after the year 2128, are taken as faulty."""


@dataclass(frozen=True)
class RecordedTimes:
    """One column of times.

    Attributes
    ----------
    unix_s
        Each row's Unix time in seconds; None if it cannot be read.
    zone
        The time zone that the column gives, or else UTC.
    is_dated
        Whether the times have dates. If not, the first day is taken as 1 January 1970.
    days
        Each row's date, if it has one.
    day_first
        Whether a date like 01/02/2026 has the day before the month.
    """

    unix_s: list[float | None]
    zone: tzinfo
    is_dated: bool
    days: list[date | None]
    day_first: bool
    _column: TimeColumn
    _start_s: float

    def related(self, text: str, header: str, near_s: float) -> float | None:
        """Return the Unix time in the cell `text` of another column, called `header`, or None.

        A time with no date is put on the day nearest to the Unix time `near_s`.
        """
        unix_s = parse_number(text)
        if unix_s is not None and abs(unix_s - near_s) < DAY_S and near_s > MIN_UNIX_S:
            return unix_s
        seconds = self._column.read_related_time(
            text, round_half_up(near_s - self._start_s), header
        )
        return None if seconds is None else _if_believable(self._start_s + seconds)


def read_times(
    whole: InputTable,
    table: InputTable,
    column: int,
    date_column: int | None,
    options: ImportOptions,
    notes: list[str],
) -> RecordedTimes:
    """Read the times in one `column` of `table`, which has some or all of the rows of `whole`.

    What was assumed is added to `notes`. Raises `FileError` if the form of the times is unclear.
    """
    columns = {"nominal": column}
    if date_column is not None:
        columns["date"] = date_column
    times = TimeColumn(whole, table, columns, options)
    seconds = times.set_start_and_convert([times.moments[row.number] for row in table.rows])
    notes += times.notes
    start = times.start or datetime(1970, 1, 1)
    zone = start.tzinfo or UTC
    start_s = start.replace(tzinfo=zone).timestamp()
    unix_s = [None if each is None else _if_believable(start_s + each) for each in seconds]
    return RecordedTimes(
        unix_s, zone, times.start is not None, times.days(table), times.day_first, times, start_s
    )


def _if_believable(unix_s: float) -> float | None:
    return unix_s if abs(unix_s) < MAX_UNIX_S else None
