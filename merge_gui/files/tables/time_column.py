"""A column of times, read as a whole: one cell cannot tell its own form or its own day."""

import math
import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta, timezone

from merge_gui.files.tables.cells import (
    SPREADSHEET_EPOCH,
    YEAR_LAST,
    Moment,
    parse_date,
    parse_moment,
    parse_number,
)
from merge_gui.files.tables.columns import key, unit_seconds
from merge_gui.files.tables.midnight import across_midnight
from merge_gui.files.tables.options import ImportOptions, OpenQuestion
from solvers.model.clock import DAY
from solvers.validation import shown

_UNIX_EPOCH = date(1970, 1, 1)
_UNIX_TIMES = (10**9, 4 * 10**9)
_SPREADSHEET_DAYS = (30_000, 70_000)
_PACKED_CLOCK = re.compile(
    r"([01]?\d|2[0-3])\.?([0-5]\d)|([01]\d|2[0-3])([0-5]\d)([0-5]\d)|([0-5]?\d)", re.ASCII
)


class TimeColumn:
    """The nominal times, as seconds from `start`; None where a cell cannot be read."""

    def __init__(
        self, header: str, texts: Sequence[str], dates: Sequence[str] | None, options: ImportOptions
    ) -> None:
        self.notes: list[str] = []
        self.start: datetime | None = None
        self._offset: int | None = None
        self._unit = unit_seconds(header) or 1
        self._day_first = _day_first(header, [*texts, *(dates or ())], options, self.notes)
        self._form = options.time_format or _number_form(header, texts, dates, self.notes)
        moments = [self._moment(text) for text in texts]
        if dates is not None:
            moments = self._with_dates(moments, dates)
        self.seconds = self._place(moments)

    def beside(self, text: str, nominal: int) -> float | None:
        """Another time of the same row. Without a date, it is on the day nearest the nominal."""
        moment = self._moment(text)
        if moment is None:
            return None
        if moment.day is not None and self.start is not None:
            return self._since_start(moment)
        if self._is_count(text):
            return moment.seconds
        time = self._since_start(moment._replace(day=None))
        return time + DAY * round((nominal - time) / DAY)

    def _is_count(self, text: str) -> bool:
        return self._form == "seconds" and parse_number(text) is not None

    def _moment(self, text: str) -> Moment | None:
        number = parse_number(text)
        if number is None:
            return parse_moment(text, day_first=self._day_first)
        if self._form == "hhmm":
            packed = _PACKED_CLOCK.fullmatch(text.replace(",", "."))
            if packed is None:
                return None
            parts = [int(part) for part in packed.groups() if part]
            hour, minute, second = (0, parts[0], 0) if len(parts) == 1 else (*parts, 0)[:3]
            return Moment(hour * 3600 + minute * 60 + second)
        if self._form == "spreadsheet" and 0 <= number < _SPREADSHEET_DAYS[1]:
            if number < _SPREADSHEET_DAYS[0]:
                return Moment(round(number * DAY, 1))
            return Moment(round(number % 1 * DAY, 1), SPREADSHEET_EPOCH + timedelta(int(number)))
        if self._form == "unix" and _UNIX_TIMES[0] <= number < _UNIX_TIMES[1]:
            return Moment(number % DAY, _UNIX_EPOCH + timedelta(number // DAY), 0)
        return Moment(number * self._unit) if self._form == "seconds" else None

    def _with_dates(
        self, moments: list[Moment | None], dates: Sequence[str]
    ) -> list[Moment | None]:
        """An empty date is that of the row above, as in a sheet with merged cells."""
        joined: list[Moment | None] = []
        day, above = None, ""
        for moment, text in zip(moments, dates, strict=True):
            if text and text != above:
                stamp = parse_moment(text, day_first=self._day_first)
                day = stamp.day if stamp else parse_date(text, day_first=self._day_first)
                above = text
            if moment is not None and moment.day is None:
                moment = None if day is None and text else moment._replace(day=day)
            joined.append(moment)
        return joined

    def _place(self, moments: list[Moment | None]) -> list[float | None]:
        known = [moment for moment in moments if moment is not None]
        offsets = [moment.offset for moment in known if moment.offset is not None]
        self._offset = offsets[0] if offsets else None
        if 0 < len(offsets) < len(known):
            self.notes.append(
                "Times with no UTC offset were given that of the first time with one."
            )
        days = [moment.day for moment in known if moment.day is not None]
        if days:
            zone = None if self._offset is None else timezone(timedelta(seconds=self._offset))
            self.start = datetime.combine(min(days), datetime.min.time(), zone)
        times = [self._since_start(moment) for moment in known]
        if 0 < len(days) < len(known):
            self.notes.append("Times with no date were put on the day nearest the row above.")
            above = next(t for t, moment in zip(times, known, strict=True) if moment.day)
            for place, moment in enumerate(known):
                if moment.day is None:
                    times[place] += DAY * round((above - times[place]) / DAY)
                above = times[place]
        elif not days and self._form != "seconds":
            times = across_midnight(times, self.notes)
        placed = iter(times)
        return [None if moment is None else next(placed) for moment in moments]

    def _since_start(self, moment: Moment) -> float:
        days = (moment.day - self.start.date()).days if moment.day and self.start else 0
        ahead = 0 if moment.offset is None or self._offset is None else moment.offset - self._offset
        return days * DAY + moment.seconds - ahead


def rounded(seconds: float) -> int:
    return math.floor(seconds + 0.5)


def _day_first(header: str, texts: Sequence[str], options: ImportOptions, notes: list[str]) -> bool:
    if options.date_order is not None:
        return options.date_order == "day-first"
    dates = [found for text in texts if (found := YEAR_LAST.match(text))]
    unclear = [found for found in dates if int(found[1]) != int(found[3])]
    days_lead = any(int(found[1]) > 12 for found in dates)
    months_lead = any(int(found[3]) > 12 for found in dates)
    if not unclear or days_lead != months_lead:
        return not months_lead
    if not months_lead and all(found[2] == "." for found in dates):
        notes.append(f"Dates like {unclear[0][0]} were read day first; --date-order changes that.")
        return True
    question = f"the date {unclear[0][0]} for {shown(header)} may have the day or the month first"
    raise OpenQuestion(
        f"{question}: add --date-order day-first or --date-order month-first",
        "date_order",
        question,
    )


def _number_form(
    header: str, texts: Sequence[str], dates: Sequence[str] | None, notes: list[str]
) -> str | None:
    """What the bare numbers of a column are; None where they are strays among clock times."""
    bare = {text: number for text in texts if (number := parse_number(text)) is not None}
    if not bare:
        return None
    low, high, example = min(bare.values()), max(bare.values()), max(bare, key=len)
    fractions = any(number % 1 for number in bare.values())
    clocks = sum(":" in text for text in texts)
    serial = _SPREADSHEET_DAYS[0] < low and high < min(low + 32, _SPREADSHEET_DAYS[1])
    if fractions and not unit_seconds(header) and ((low >= 0 and high < 1.5) or serial):
        notes.append(f"Numbers like {example} were read as spreadsheet times, counted in days.")
        return "spreadsheet"
    if _UNIX_TIMES[0] <= low <= high < _UNIX_TIMES[1]:
        notes.append(f"Numbers like {example} were read as Unix times.")
        return "unix"
    if unit_seconds(header):
        return "seconds"
    packed = [text for text in bare if _PACKED_CLOCK.fullmatch(text.replace(",", "."))]
    # One slip, such as 2460, does not turn a list of clock times into seconds.
    like_clocks = len(packed) >= 0.9 * len(bare)
    if like_clocks and any(re.fullmatch(r"0\d{3}(\d\d)?", text) for text in packed):
        notes.append(f"Numbers like {example} were read as hours and minutes.")
        return "hhmm"
    long = all(len(text) > 2 for text in packed) or high >= 1000
    named_seconds = key(header) == "nominal" and not clocks and dates is None
    if like_clocks and long and not named_seconds:
        question = f"{example} in column {shown(header)} may be seconds or a time of day"
        raise OpenQuestion(
            f"{question}: add --time-format seconds or --time-format hhmm", "time_format", question
        )
    if clocks:
        return None
    grouped = [text for text in bare if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text)]
    if grouped and len(grouped) == sum(not text.isdecimal() for text in bare):
        question = f"{grouped[0]} in column {shown(header)} may have thousands or decimals"
        raise OpenQuestion(
            f"{question}: remove the separators, or add --time-format seconds for decimals",
            "time_format",
            question,
        )
    notes.append(f"Numbers like {example} were read as seconds; --time-format changes that.")
    return "seconds"
