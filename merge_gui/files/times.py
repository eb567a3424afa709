"""Parsing of times of day as people type them, such as `07:05`, `7:05 pm` or `+10`."""

import re
from datetime import datetime

from solvers.model.clock import DAY_S, seconds_of_day
from solvers.validation import ScenarioError, quote

CLOCK = (
    r"(?P<hour>\d{1,3})[:h](?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r"\s*(?:(?P<half>[ap])\.?\s?m\.?)?"
)
"""A regular expression for a time of day, with optional seconds and a.m. or p.m."""
_TYPED = re.compile(CLOCK + r"(?:\s*(?P<day>[-+]\d{1,6})\s*d)?", re.IGNORECASE | re.ASCII)
_SHIFT = re.compile(r"([-+])\s*(?:(\d{1,4}):([0-5]\d)|(\d{1,6})\s*s?)", re.ASCII)


def clock_seconds(match: re.Match[str]) -> float | None:
    """Return the seconds since midnight for a `match` of `CLOCK`, or None if it is no valid time.

    Hours past 24 are allowed, as timetables use them for the next day. So is a leap second.
    """
    hour, minute = int(match["hour"]), int(match["minute"])
    second = float((match["second"] or "0").replace(",", "."))
    if match["half"]:
        if not 1 <= hour <= 12:
            return None
        hour %= 12
        if match["half"].lower() == "p":
            hour += 12
    return hour * 3600 + minute * 60 + second if minute < 60 and second < 61 else None


def parse_typed_time(text: str, start: datetime | None, near: int) -> int:
    """Convert a typed time to a scenario's seconds.

    Parameters
    ----------
    text : str
        A time of day (`07:05`, `07:05:30`, `0705`), one with a day counted from the start
        (`07:05 +1d`), or a shift from `near` (`+10` in seconds, `-1:30` in minutes and seconds).
    start : datetime or None
        The clock time of the scenario's second 0. None means midnight.
    near : int
        A reference time, in the scenario's seconds. A time with no day is put on the day that
        brings it closest to this, so 00:05 typed at 23:56 is nine minutes later.

    Returns
    -------
    int
        Seconds from the scenario's start.

    Raises
    ------
    ScenarioError
        If `text` has none of these forms.
    """
    typed = text.strip().replace("−", "-")
    if shift := _SHIFT.fullmatch(typed):
        sign, minutes, seconds, bare_seconds = shift.groups()
        shift_s = int(bare_seconds) if bare_seconds else int(minutes) * 60 + int(seconds)
        return near + shift_s if sign == "+" else near - shift_s
    if re.fullmatch(r"[0-9]{4}([0-9]{2})?", typed):
        typed = ":".join(re.findall("..", typed))
    match = _TYPED.fullmatch(typed)
    since_midnight_s = clock_seconds(match) if match else None
    if match is None or since_midnight_s is None or since_midnight_s > DAY_S:
        problem = f"{quote(text.strip())} is not a time" if typed else "No time was typed"
        raise ScenarioError(f"{problem}: type 07:05 or 07:05:30, or +10 to move by seconds")
    time = round(since_midnight_s) - seconds_of_day(start)
    days = int(match["day"]) if match["day"] else round((near - time) / DAY_S)
    return time + DAY_S * days
