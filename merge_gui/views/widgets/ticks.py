"""Positions and labels of the ticks on an axis of clock times. Times are scenario seconds."""

import math
from datetime import datetime

from solvers.model.clock import DAY_S, format_clock, seconds_of_day

_DIVISORS_OF_60 = (1, 2, 5, 10, 15, 30)
STEPS = (
    *_DIVISORS_OF_60,
    *(60 * minutes for minutes in _DIVISORS_OF_60),
    *(3600 * hours for hours in (1, 2, 3, 6, 12)),
    *(DAY_S * days for days in (1, 2, 5, 10)),
)
"""The round intervals between ticks, in seconds and in rising order."""


def clock_step(at_least: float) -> int:
    """Return the shortest round interval, in seconds, that is not below `at_least` seconds."""
    return next((step for step in STEPS if step >= at_least), math.ceil(at_least / DAY_S) * DAY_S)


def clock_ticks(first: float, last: float, step: int, start: datetime | None) -> range:
    """Return the times from `first` to `last` at which the clock shows a multiple of `step`.

    `start` is the clock time of second 0.
    """
    offset = seconds_of_day(start)
    return range(math.ceil((first + offset) / step) * step - offset, math.floor(last) + 1, step)


def tick_label(time: int, step: float, start: datetime | None) -> str:
    """Format a tick as `07:05`, or as `07:05:30` if `step` is less than a minute."""
    clock = format_clock(time, start)
    if step < 60:
        return clock
    hours_and_minutes = clock[: len("hh:mm")]
    day_suffix = clock[len("hh:mm:ss") :]
    return hours_and_minutes + day_suffix
