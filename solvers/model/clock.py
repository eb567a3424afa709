"""Formats seconds as times of day and as durations, in the way that controllers read them."""

from datetime import datetime

DAY_S = 86_400
"""The length of a day in seconds."""


def seconds_of_day(start: datetime | None) -> int:
    """Return the seconds from midnight to a scenario's `start`, or 0 if it has no start."""
    return 0 if start is None else start.hour * 3600 + start.minute * 60 + start.second


def format_clock(time: int, start: datetime | None = None, *, with_day: bool = True) -> str:
    """Format `time`, in seconds after `start`, as a time of day: `07:05:30`.

    With `with_day`, a time on another day than the start has a suffix such as `+1d`.
    """
    day, second = divmod(int(time) + seconds_of_day(start), DAY_S)
    clock = f"{second // 3600:02}:{second // 60 % 60:02}:{second % 60:02}"
    return f"{clock} {day:+}d" if day and with_day else clock


def format_duration(seconds: int, *, signed: bool = False) -> str:
    """Format seconds as `1:40`, or as `1:01:40` from an hour upward.

    A negative duration always has a minus sign. With `signed`, a positive one has a plus sign.
    """
    minutes, second = divmod(abs(int(seconds)), 60)
    hours, minute = divmod(minutes, 60)
    sign = ""
    if seconds < 0:
        sign = "−"
    elif signed and seconds > 0:
        sign = "+"
    return sign + (f"{hours}:{minute:02}:{second:02}" if hours else f"{minute}:{second:02}")


def format_lateness(deviation: int) -> str:
    """Format a deviation in seconds as `1:20 late`, `0:15 early` or `on time`."""
    if deviation == 0:
        return "on time"
    return f"{format_duration(abs(deviation))} {'late' if deviation > 0 else 'early'}"
