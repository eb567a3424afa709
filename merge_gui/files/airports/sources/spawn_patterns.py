"""The arriving traffic of an openScope airport, which the file calls spawn patterns.

A malformed pattern is ignored, and is not an error.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from merge_gui.files.airports.sources.openscope_values import number_or_zero

_MAX_AIRCRAFT_PER_HOUR = 1000


class SpawnPattern(NamedTuple):
    """One stream of arriving traffic."""

    parts: Sequence[str]
    """Its route, such as `A..B.STAR.ZZZZ27`, split at the dots.

    Between each two fixes stands a procedure, an airway, or "" for a direct leg.
    """
    rate: float
    """Aircraft per hour."""


def read_arrival_patterns(airport: Mapping[str, Any]) -> Iterator[SpawnPattern]:
    """Yield the arrivals among the spawn patterns of `airport`, the parsed openScope file."""
    patterns = airport.get("spawnPatterns")
    if not isinstance(patterns, list):
        return
    for pattern in patterns:
        if isinstance(pattern, dict) and pattern.get("category") == "arrival":
            parts = [part.strip() for part in str(pattern.get("route")).upper().split(".")]
            yield SpawnPattern(
                parts, number_or_zero(pattern.get("rate"), 0, _MAX_AIRCRAFT_PER_HOUR)
            )


def fixes_along(spawn: SpawnPattern, airways: object) -> list[str]:
    """Return the fixes of the route of `spawn` in order, with those along any airway that it uses.

    `airways` is the file's object of that name, which lists the fixes of each airway.
    """
    fixes = [spawn.parts[0]]
    for via, fix in zip(spawn.parts[1::2], spawn.parts[2::2], strict=False):
        airway = airways.get(via) if isinstance(airways, dict) else None
        names = [str(name).upper() for name in airway] if isinstance(airway, list) else []
        joins_at, leaves_at = fixes[-1].lstrip("@^"), fix.lstrip("@^")
        if joins_at in names and leaves_at in names:
            start, end = names.index(joins_at), names.index(leaves_at)
            if start < end:
                fixes += names[start + 1 : end]
            else:
                fixes += reversed(names[end + 1 : start])
        fixes.append(fix)
    return [fix for fix in fixes if fix]
