"""Unimpeded transits: how long a flight takes from the entry circle when nothing is in its way."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from solvers.studies.recordings.recording import Landing

MIN_TRANSIT_S = 300
MAX_TRANSIT_S = 3600
MIN_GROUP = 10
"""A group with fewer transits borrows those of its neighbours."""

_SECTOR_DEG = 30
_SECTORS = 360 // _SECTOR_DEG
_UNIMPEDED_PERCENTILE = 10


class EntryGroup(NamedTuple):
    """The flights that land on one runway from one direction."""

    runway: str
    sector: int | None
    """The number of the 30° sector of entry, from 0 for 0–30°. None if there is no bearing."""
    route: str | None
    """The route, for flights that have no bearing."""

    @property
    def entry(self) -> str:
        """The direction in words, such as `030–060°`; empty if it is unknown."""
        if self.sector is None:
            return self.route or ""
        return f"{self.sector * _SECTOR_DEG:03}–{(self.sector + 1) * _SECTOR_DEG:03}°"


class UnimpededTransit(NamedTuple):
    """The unimpeded transit of one group."""

    seconds: int
    flights: int
    """The number of the group's own transits."""
    borrowed: bool
    """Whether they were too few, so that those of its neighbours were used as well."""


def transit_of(landing: Landing) -> int | None:
    """Return the seconds from entry to landing, or None if they are unknown or not believable."""
    if landing.entry is None:
        return None
    seconds = landing.time - landing.entry
    return seconds if MIN_TRANSIT_S <= seconds <= MAX_TRANSIT_S else None


def group_of(landing: Landing) -> EntryGroup:
    """Return the group whose unimpeded transit applies to `landing`."""
    if landing.bearing is None:
        return EntryGroup(landing.runway, None, landing.route)
    return EntryGroup(landing.runway, int(landing.bearing // _SECTOR_DEG) % _SECTORS, None)


def unimpeded_transits(landings: Sequence[Landing]) -> dict[EntryGroup, UnimpededTransit]:
    """Return the tenth percentile of the transits of each group that has any."""
    transits: defaultdict[EntryGroup, list[int]] = defaultdict(list)
    for landing in landings:
        if (seconds := transit_of(landing)) is not None:
            transits[group_of(landing)].append(seconds)
    unimpeded = {}
    for group, own in transits.items():
        pooled = own
        for neighbours in _wider_circles(group, transits):
            if len(pooled) >= MIN_GROUP:
                break
            pooled = [seconds for each in neighbours for seconds in transits[each]]
        seconds = round(np.percentile(pooled, _UNIMPEDED_PERCENTILE))
        unimpeded[group] = UnimpededTransit(seconds, len(own), borrowed=len(pooled) > len(own))
    return unimpeded


def _wider_circles(
    group: EntryGroup, groups: Mapping[EntryGroup, object]
) -> Iterator[list[EntryGroup]]:
    """Yield ever larger sets of groups about `group`: first on its runway, and then on any."""
    for same_runway in (True, False):
        for reach in range(_SECTORS // 2 + 1):
            yield [
                other
                for other in groups
                if (other.runway == group.runway or not same_runway)
                and _sectors_apart(group, other) <= reach
            ]


def _sectors_apart(one: EntryGroup, other: EntryGroup) -> int:
    if one.sector is None or other.sector is None:
        return 0 if one.entry == other.entry else _SECTORS // 2
    apart = abs(one.sector - other.sector)
    return min(apart, _SECTORS - apart)
