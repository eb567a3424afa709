"""Dates that have no year, such as `15.01` or `Thu`, as arrivals boards show them.

They cannot give the scenario a start date, but they show how many days apart the flights are.
"""

import re
from collections.abc import Sequence
from datetime import date

from merge_gui.files.tables.calendar_words import parse_weekday
from merge_gui.files.tables.cells import looks_like_time, parse_date

DAY_AND_MONTH = re.compile(r"(\d\d?)([-/.])(\d\d?)\.?$", re.ASCII)
_DAY_THEN_CLOCK = re.compile(r"(.{1,30}?),? (\d\d?[:h]\d\d.{0,16})")
_LEAP_YEAR = 2000
_COMMON_YEAR = 2001
_SHORTEST_MONTH_DAYS = 28


def is_yearless(text: str) -> bool:
    """Return whether `text` is like `15.01` or `Thu, Jan 15`, a weekday, or a day of the month."""
    if parse_weekday(text) is not None:
        return True
    return any(_parse_in_year(text, _LEAP_YEAR, day_first=order) for order in (True, False))


def day_and_clock(text: str) -> tuple[str, str] | None:
    """Split `text` like `15.01 10:05` or `Thu 10:05AM` into its day and its time; else None."""
    found = _DAY_THEN_CLOCK.fullmatch(text)
    if found and is_yearless(found[1]) and looks_like_time(found[2]) and not looks_like_time(text):
        return found[1], found[2]
    return None


def days_after_first(texts: Sequence[str], *, day_first: bool) -> dict[str, int]:
    """Return, for each readable date in `texts`, the number of days since the first of them.

    The calendar is treated as a circle, and the first date is the one after the longest gap. So
    31 December comes before 1 January. `day_first` says whether `01.02` has the day first.
    """
    days, cycle = _number_days(set(texts), day_first)
    ordered = sorted(set(days.values()))
    gaps = {day: (day - ordered[index - 1]) % cycle for index, day in enumerate(ordered)}
    first = max(gaps, key=gaps.__getitem__, default=0)
    return {text: (day - first) % cycle for text, day in days.items()}


def _number_days(texts: set[str], day_first: bool) -> tuple[dict[str, int], int]:
    """Return each day's number within its week, month or year, and the length of that period."""
    weekdays = {text: number for text in texts if (number := parse_weekday(text)) is not None}
    if weekdays:
        return weekdays, 7
    leap_day = date(_LEAP_YEAR, 2, 29)
    is_leap = any(
        _parse_in_year(text, _LEAP_YEAR, day_first=day_first) == leap_day for text in texts
    )
    year = _LEAP_YEAR if is_leap else _COMMON_YEAR
    days = {
        text: day.timetuple().tm_yday
        for text in texts
        if (day := _parse_in_year(text, year, day_first=day_first))
    }
    # Bare days of the month can run on into the next month only if they reach a month's end.
    last_day = max(days.values(), default=0)
    if all(text.isdecimal() for text in days) and last_day >= _SHORTEST_MONTH_DAYS:
        return days, last_day
    return days, 366 if is_leap else 365


def _parse_in_year(text: str, year: int, *, day_first: bool) -> date | None:
    """Read a date that has no year as if it were in `year`. A bare day is put in January."""
    if re.fullmatch(r"[0-9]{1,2}", text):
        return parse_date(f"{year}-01-{text}", day_first=True)
    if found := DAY_AND_MONTH.match(text):
        return parse_date(f"{found[1]}/{found[3]}/{year}", day_first=day_first)
    if len(re.findall(r"\d+", text)) != 1:
        return None
    return parse_date(f"{text.replace('-', ' ')} {year}", day_first=day_first)
