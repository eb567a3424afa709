"""Formats numbers, names and clearances as text for the window and the command line."""

import math
from typing import TYPE_CHECKING

from solvers import Result

if TYPE_CHECKING:
    from solvers.airspace import Plan, TrackKey

_WHOLE_COSTS_FROM = 10_000


def format_count(number: int, noun: str) -> str:
    """Write a number with its noun in the singular or plural: `1 overtake`, `3 overtakes`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def format_cost(cost: float) -> str:
    """Write a cost with up to two decimals, or none from 10,000 on: `3.25`, `12,480`."""
    if abs(cost) < _WHOLE_COSTS_FROM:
        digits = f"{cost:,.2f}".rstrip("0").rstrip(".")
    else:
        digits = f"{cost:,.0f}"
    return "0" if digits == "-0" else digits.replace("-", "−")


def format_elapsed(seconds: float) -> str:
    """Write a computing time in a suitable unit: `14 ms`, `2.3 s`."""
    if seconds < 0.001:
        return "<1 ms"
    milliseconds = round(seconds * 1000)
    return f"{milliseconds} ms" if milliseconds < 1000 else f"{seconds:.1f} s"


def track_name(key: "TrackKey") -> str:
    """Name a route's track as `NORTH to ALPHA`, and a point's leg as `leg from ALPHA`."""
    return f"leg from {key.point}" if key.route is None else f"{key.route} to {key.point}"


def clearances_to(plan: "Plan", callsign: str, since: float = -math.inf) -> list[str]:
    """List an aircraft's clearances from second `since` on, each as `07:05:30 turn base`."""
    spoken = (each for each in plan.spoken_to(callsign) if each.time >= since)
    return [f"{plan.scenario.clock(each.time)} {each.text}" for each in spoken]


def runway_loads(result: Result) -> str:
    """Count the aircraft at each final point: `7 on 27L, 5 on 27R`.

    The text is empty if the scenario has only one final point, or the result has no schedule.
    """
    finals = result.scenario.finals
    if len(finals) < 2 or result.passes is None:
        return ""
    loads = []
    for final in finals:
        count = sum(final in points_passed for points_passed in result.passes)
        loads.append(f"{count:,} on {final}")
    return ", ".join(loads)
