"""Times of day, as people type them."""

import re
from datetime import datetime

from solvers.model.clock import DAY, seconds_of_day
from solvers.validation import ScenarioError, shown

CLOCK = (
    r"(?P<hour>\d{1,3})[:h](?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r"\s*(?:(?P<half>[ap])\.?\s?m\.?)?"
)
_TYPED = re.compile(CLOCK + r"(?:\s*(?P<day>[-+]\d{1,6})\s*d)?", re.IGNORECASE | re.ASCII)
_SHIFT = re.compile(r"([-+])\s*(?:(\d{1,4}):([0-5]\d)|(\d{1,6})\s*s?)", re.ASCII)


def clock_seconds(match: re.Match[str]) -> float | None:
    """The seconds since midnight of a match of `CLOCK`; None if no clock shows that."""
    hour, minute = int(match["hour"]), int(match["minute"])
    second = float((match["second"] or "0").replace(",", "."))
    if match["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if match["half"].lower() == "p" else 0)
    return hour * 3600 + minute * 60 + second if minute < 60 and second < 61 else None


def parse_typed_time(text: str, start: datetime | None, near: int) -> int:
    """A scenario's second for `07:05`, `07:05:30`, `0705`, `07:05 +1d`, or `+10` from `near`.

    A time of day is taken on the day that puts it closest to `near`, so 00:05 typed at 23:56 is
    nine minutes on. Raises `ScenarioError`.
    """
    typed = text.strip().replace("−", "-")
    if shift := _SHIFT.fullmatch(typed):
        sign, minutes, second, seconds = shift.groups()
        size = int(seconds) if seconds else int(minutes) * 60 + int(second)
        return near + (size if sign == "+" else -size)
    if re.fullmatch(r"[0-9]{4}([0-9]{2})?", typed):
        typed = ":".join(re.findall("..", typed))
    match = _TYPED.fullmatch(typed)
    of_day = clock_seconds(match) if match else None
    if match is None or of_day is None or of_day > DAY:
        opening = f"{shown(text.strip())} is not a time" if typed else "No time was typed"
        raise ScenarioError(f"{opening}: type 07:05 or 07:05:30, or +10 to move by seconds")
    time = round(of_day) - seconds_of_day(start)
    return time + DAY * (int(match["day"]) if match["day"] else round((near - time) / DAY))
