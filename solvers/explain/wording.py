"""Helpers that put counts, lists of names and closures into words for messages."""

from collections.abc import Sequence

from solvers.model.intervals import Interval
from solvers.model.scenario import Scenario

_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_MAX_NAMES = 8


def in_words(count: int) -> str:
    """Return `count` as a word up to ten, and in digits above that. Zero is "no"."""
    return _NUMBERS[count] if count < len(_NUMBERS) else str(count)


def join_names(names: Sequence[str]) -> str:
    """Join `names` as `A, B and C`. A long list is cut short and ends like `F and 5 more`."""
    if len(names) > _MAX_NAMES:
        names = [*names[: _MAX_NAMES - 2], f"{len(names) - _MAX_NAMES + 2} more"]
    parts = [", ".join(names[:-1]), *names[-1:]]
    return " and ".join(part for part in parts if part)


def closure_in_words(scenario: Scenario, closure: Interval, point: str | None = None) -> str:
    """Return `the closure of 27R from 07:00:00 to 07:05:00`. The point may be left out."""
    period = f"from {scenario.clock(closure[0])} to {scenario.clock(closure[1])}"
    return f"the closure of {point} {period}" if point else f"the closure {period}"
