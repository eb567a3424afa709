"""Sets of whole seconds, stored as sorted intervals.

A *piece* (first, last) includes both of its ends. A *hole* (after, before), such as a closure or a
gap between holding laps, excludes only the seconds strictly between its ends.
"""

from collections.abc import Iterable, Sequence

from solvers import validation
from solvers.validation import ScenarioError, quote

Interval = tuple[int, int]


def subtract_holes(window: Interval, holes: Iterable[Interval]) -> tuple[Interval, ...]:
    """Return the sorted pieces that remain of the piece `window` when `holes` are taken out."""
    first, last = window
    pieces = []
    for after, before in sorted(holes):
        if after >= last:
            break
        holds_no_second = before - after < 2
        if before <= first or holds_no_second:
            continue
        if after >= first:
            pieces.append((first, after))
        first = before
    if first <= last:
        pieces.append((first, last))
    return tuple(pieces)


def first_at_or_after(pieces: Iterable[Interval], time: int) -> int | None:
    """Return the first second of the sorted `pieces` at or after `time`, or None."""
    for first, last in pieces:
        if last >= time:
            return max(first, time)
    return None


def piece_containing(pieces: Iterable[Interval], time: float) -> Interval | None:
    """Return the one of `pieces` that contains `time`, or None."""
    return next(((first, last) for first, last in pieces if first <= time <= last), None)


def last_at_or_before(pieces: Sequence[Interval], time: int) -> int | None:
    """Return the last second of the sorted `pieces` at or before `time`, or None."""
    return next((min(last, time) for first, last in reversed(pieces) if first <= time), None)


def union_of(pieces: Iterable[Interval]) -> tuple[Interval, ...]:
    """Return the union of `pieces`, as sorted pieces that neither overlap nor touch."""
    joined: list[Interval] = []
    for first, last in sorted(pieces):
        if joined and first <= joined[-1][1] + 1:
            joined[-1] = joined[-1][0], max(joined[-1][1], last)
        else:
            joined.append((first, last))
    return tuple(joined)


def checked_closures(values: Iterable[object], owner: str = "") -> tuple[Interval, ...]:
    """Validate closures that the user gave, and return them as (start, end) in seconds.

    Raises `ScenarioError`, with a message that begins with `owner`, unless each is a pair of whole
    numbers whose end is after its start.
    """
    return tuple(_closure(each, f"{owner}closure {at}") for at, each in enumerate(values, 1))


def _closure(value: object, place: str) -> Interval:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ScenarioError(f"{place} must be a start and an end, not {quote(value)}")
    start = validation.instant(value[0], f"{place}: start")
    end = validation.instant(value[1], f"{place}: end")
    if end <= start:
        raise ScenarioError(f"{place} must end after it starts, but runs from {start} to {end}")
    return start, end
