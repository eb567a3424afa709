"""Sets of whole seconds, held as sorted intervals."""

from collections.abc import Iterable

Interval = tuple[int, int]


def without(window: Interval, holes: Iterable[Interval]) -> tuple[Interval, ...]:
    """The closed pieces that remain of a closed window when open intervals are taken out."""
    first, last = window
    pieces = []
    for after, before in sorted(holes):
        if after >= last:
            break
        if before <= first or before - after < 2:
            continue
        if after >= first:
            pieces.append((first, after))
        first = before
    if first <= last:
        pieces.append((first, last))
    return tuple(pieces)


def first_from(pieces: Iterable[Interval], time: int) -> int | None:
    """The first second of the pieces that is not before `time`."""
    return next((max(first, time) for first, last in pieces if last >= time), None)


def piece_holding(pieces: Iterable[Interval], time: float) -> Interval | None:
    """The piece in which `time` lies."""
    return next(((first, last) for first, last in pieces if first <= time <= last), None)
