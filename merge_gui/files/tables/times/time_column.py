"""Reading of an arrival list's column of nominal times.

The column is read as a whole, because a single cell does not show whether 1455 is a time of day,
whether 01/02 is in January, or which day a time belongs to.
"""

import math
from collections.abc import Mapping
from datetime import date, datetime, timedelta, timezone

from merge_gui.files.tables.cells import ParsedTime, date_in_cell, parse_number, parse_time
from merge_gui.files.tables.headers import unit_seconds
from merge_gui.files.tables.options import ImportOptions, OpenQuestion
from merge_gui.files.tables.table import InputTable
from merge_gui.files.tables.times.dates import (
    PLACEHOLDER_DATES,
    date_texts,
    day_comes_first,
    fill_down,
)
from merge_gui.files.tables.times.midnight import assign_days
from merge_gui.files.tables.times.numbers import detect_number_form, is_dotted, parse_number_as_time
from merge_gui.files.tables.times.yearless import day_and_clock, days_after_first, is_yearless
from merge_gui.files.tables.wording import short_list, short_quoted_list
from solvers.model.clock import DAY_S
from solvers.validation import quote

ParsedTimes = list[ParsedTime | None]

# In these forms a number is a time since the start, and not a time of day.
_ELAPSED_FORMS = ("seconds", "minutes")


class TimeColumn:
    """The nominal times of an arrival list, and the formats that were detected in them.

    Parameters
    ----------
    whole : InputTable
        The unfiltered table, which gives evidence of the formats.
    table : InputTable
        The rows to read, which are some or all of those in `whole`.
    columns : mapping of str to int
        The index of each field's column. It must include "nominal".
    options : ImportOptions
        Its `time_format` and `date_order` override the detection.

    Attributes
    ----------
    moments : dict of int to ParsedTime or None
        Each row's time, with its date, by row number. None if the time cannot be read.
    day_first : bool
        Whether a date like 01/02/2026 has the day before the month.
    has_own_dates : bool
        Whether any cell of the time column includes a date.
    start : datetime or None
        The midnight that is second 0, once `set_start_and_convert` has found dates.
    notes : list of str
        Sentences for the user on what was assumed.

    Raises
    ------
    OpenQuestion
        If the meaning of bare numbers, or the order of day and month, is unclear.
    """

    def __init__(
        self,
        whole: InputTable,
        table: InputTable,
        columns: Mapping[str, int],
        options: ImportOptions,
    ) -> None:
        self.notes: list[str] = []
        self.start: datetime | None = None
        self._utc_offset_s: int | None = None
        nominal = columns["nominal"]
        header = table.headers[nominal]
        texts = table.values(nominal)
        self._unit_s = unit_seconds(header) or 1
        self._dotted = is_dotted(texts)

        # Use the unfiltered table, as a filter may remove the only row that shows a day's date.
        dates = date_texts(whole, columns)
        self._date_by_row: dict[int, str] = {}
        self._has_date_column = dates is not None
        if dates is not None:
            self._date_by_row = {
                row.number: text for row, text in zip(whole.rows, dates, strict=True)
            }
            dates = [self._date_by_row[row.number] for row in table.rows]
        else:
            dates = _days_before_clocks(texts)
        distinct_dates = set(dates or ()) - {""}
        yearless = sum(map(is_yearless, distinct_dates)) > len(distinct_dates) / 2

        cells_with_dates = {} if yearless else {nominal: texts}
        if "date" in columns or (yearless and not self._has_date_column):
            cells_with_dates[columns.get("date", nominal)] = dates or []
        if options.date_order:
            self.day_first = options.date_order == "day-first"
        else:
            self.day_first = day_comes_first(whole, cells_with_dates, self.notes, yearless=yearless)
        self._form = options.time_format or self._detect_form(
            header, texts, whole.values(nominal), dated=dates is not None
        )

        parsed = {text: self.parse_cell(text) for text in set(texts)}
        moments = [parsed[text] for text in texts]
        self.has_own_dates = any(moment and moment.day for moment in parsed.values())
        if dates is not None and yearless:
            moments = self._add_day_counts(moments, dates)
        elif dates is not None:
            moments = self._add_dates(moments, dates)
        self.moments = {row.number: each for row, each in zip(table.rows, moments, strict=True)}

    def parse_cell(self, text: str) -> ParsedTime | None:
        """Return the time in the cell `text`, read in this column's formats, or None."""
        if day_and_time := day_and_clock(text):
            _, text = day_and_time
        moment = parse_time(text, day_first=self.day_first)
        if moment is None:
            return parse_number_as_time(text, self._form, self._unit_s, dotted=self._dotted)
        if self._has_date_column and moment.day in PLACEHOLDER_DATES:
            return moment._replace(day=None)
        return moment

    def days(self, table: InputTable) -> list[date | None]:
        """Return the date of each row of `table`, or None. A row with no time may have a date."""
        days = []
        for row in table.rows:
            if moment := self.moments[row.number]:
                days.append(moment.day)
            else:
                days.append(
                    date_in_cell(self._date_by_row.get(row.number, ""), day_first=self.day_first)
                )
        return days

    def read_related_time(self, text: str, nominal: int, header: str) -> float | None:
        """Return another time of a row, such as its latest, in the scenario's seconds, or None.

        `text` is the cell, and `header` is its column's header. A time with no date is put on the
        day nearest to `nominal`, the row's nominal time in seconds.
        """
        unit = unit_seconds(header)
        number = parse_number(text)
        if number is not None and self._form in _ELAPSED_FORMS:
            nominal_unit = 60 if self._form == "minutes" else self._unit_s
            return number * (unit or nominal_unit)
        moment = self.parse_cell(text)
        if moment is None and number is not None and len(text) > 2 and not unit:
            moment = parse_number_as_time(text, "hhmm", 1, dotted=is_dotted([text]))
        if moment is None:
            return None
        if moment.day is not None and self.start is not None:
            return self._seconds_since_start(moment)
        time = self._seconds_since_start(moment._replace(day=None))
        return time + DAY_S * round((nominal - time) / DAY_S)

    def _detect_form(
        self, header: str, texts: list[str], unfiltered_texts: list[str], *, dated: bool
    ) -> str | None:
        try:
            form, note = detect_number_form(header, texts, dated=dated)
        except OpenQuestion:
            # The rows that were left out may settle it.
            form, note = detect_number_form(header, unfiltered_texts, dated=dated)
            if form is None:
                raise
        if note:
            self.notes.append(note)
        return form

    def _add_day_counts(self, moments: ParsedTimes, dates: list[str]) -> ParsedTimes:
        """Add to each time the days since the list's first date, for dates that have no year."""
        days = days_after_first(dates, day_first=self.day_first)
        first = min(days, key=lambda text: days[text], default="")
        self.notes.append(f"The dates have no year, so the days are counted from {quote(first)}.")
        self._note_unreadable_dates([text for text in dates if text not in days])
        shifted = []
        day = 0
        for moment, text in zip(moments, dates, strict=True):
            day = days.get(text, day)
            if moment is not None and moment.day is None:
                moment = moment._replace(seconds=moment.seconds + DAY_S * day)
            shifted.append(moment)
        return shifted

    def _add_dates(self, moments: ParsedTimes, dates: list[str]) -> ParsedTimes:
        """Give each time that has no date of its own the date of its row."""
        days = {text: date_in_cell(text, day_first=self.day_first) for text in set(dates)}
        dated = []
        unreadable = []
        for moment, text in zip(moments, dates, strict=True):
            if moment is not None and moment.day is None:
                moment = moment._replace(day=days[text])
                if moment.day is None:
                    unreadable.append(text)
            dated.append(moment)
        self._note_unreadable_dates(unreadable)
        return dated

    def _note_unreadable_dates(self, texts: list[str]) -> None:
        if faulty := [text for text in dict.fromkeys(texts) if text]:
            self.notes.append(
                f"Values that are not dates were ignored: {short_quoted_list(faulty)}."
            )

    def set_start_and_convert(self, moments: ParsedTimes) -> list[float | None]:
        """Set `start` to the first midnight of `moments`, and return each as seconds from then.

        None stays None. If no time has a date, `start` stays None, and the seconds count from
        midnight of the first day.
        """
        known = [moment for moment in moments if moment is not None]
        offsets = [moment.offset for moment in known if moment.offset is not None]
        self._utc_offset_s = offsets[0] if offsets else None
        if 0 < len(offsets) < len(known):
            self.notes.append(
                "Times with no UTC offset were given that of the first time with one."
            )
        if later_offsets := [each for each in dict.fromkeys(offsets) if each != offsets[0]]:
            first = _offset_name(offsets[0])
            others = short_list([_offset_name(each) for each in later_offsets])
            self.notes.append(
                f"The times are in {first} and also in {others}, as after a clock change. The "
                f"intervals between them are right, but every clock time is shown in {first}."
            )
        days = [moment.day for moment in known if moment.day is not None]
        if days:
            zone = (
                None
                if self._utc_offset_s is None
                else timezone(timedelta(seconds=self._utc_offset_s))
            )
            self.start = datetime.combine(min(days), datetime.min.time(), zone)
        times = [self._seconds_since_start(moment) for moment in known]
        if 0 < len(days) < len(known):
            self.notes.append("Times with no date were put on the day nearest the row above.")
            above = next(time for time, moment in zip(times, known, strict=True) if moment.day)
            for index, moment in enumerate(known):
                if moment.day is None:
                    times[index] += DAY_S * round((above - times[index]) / DAY_S)
                above = times[index]
        elif not days and self._form not in _ELAPSED_FORMS:
            times = assign_days(times, self.notes)
        placed = iter(times)
        return [None if moment is None else next(placed) for moment in moments]

    def _seconds_since_start(self, moment: ParsedTime) -> float:
        days = (moment.day - self.start.date()).days if moment.day and self.start else 0
        ahead = (
            0
            if moment.offset is None or self._utc_offset_s is None
            else moment.offset - self._utc_offset_s
        )
        return days * DAY_S + moment.seconds - ahead


def _offset_name(offset_s: int) -> str:
    return str(timezone(timedelta(seconds=offset_s)))


def _days_before_clocks(texts: list[str]) -> list[str] | None:
    """Return the day of each cell like `Thu 10:05`, filled down, or None if no cell has one."""
    parts = [day_and_clock(text) for text in texts]
    if not any(parts):
        return None
    return fill_down(each[0] if each else "" for each in parts)


def round_half_up(seconds: float) -> int:
    """Return `seconds` as a whole number, with a half rounded up."""
    return math.floor(seconds + 0.5)
