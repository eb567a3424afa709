"""Estimates where the fixes are that an ARINC 424 file names in its legs but does not list."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from merge_gui.files.airports.sources.arinc_fixes import AirportFixes, FixReference
from merge_gui.files.airports.sources.arinc_records import ArincRecord
from merge_gui.files.airports.sources.geodesy import position_from
from solvers.airspace import Position

# A long radial places a fix poorly.
_MAX_ESTIMATE_DISTANCE_NM = 70


class FixLink(NamedTuple):
    """The published distance and true course from one fix to another."""

    distance_nm: float
    start: str
    end: str
    course: float


def estimate_missing_fixes(
    fixes: Mapping[str, Position], links: Collection[FixLink]
) -> dict[str, Position]:
    """Return `fixes`, and any others that the legs' courses and distances can place.

    An extract of a larger file may lack some fixes. The shortest links are used first.
    """
    shortest_first = sorted(links)
    known = dict(fixes)

    def has_one_known_end(link: FixLink) -> bool:
        return (link.start in known) != (link.end in known)

    while link := next(filter(has_one_known_end, shortest_first), None):
        if link.start in known:
            known[link.end] = position_from(known[link.start], link.course, link.distance_nm)
        else:
            known[link.start] = position_from(known[link.end], link.course + 180, link.distance_nm)
    return known


def fix_links(
    legs: Sequence[ArincRecord], fixes: AirportFixes, variation: float
) -> Iterator[FixLink]:
    """Yield the links to each leg's fix: from its navaid, and on a track from the fix before."""
    # Each has the column where a course begins. The distance follows in the next four columns.
    sources = [(FixReference.navaid_of(leg), leg, 63) for leg in legs]
    sources += [
        (FixReference.of(before), leg, 71) for before, leg in pairwise(legs) if leg.leg_type == "TF"
    ]
    for start, leg, column in sources:
        if start.name and leg.fix and leg.field(column, column + 7).isdecimal():
            course = leg.course(column, variation)
            distance_nm = leg.tenths(column + 4, column + 7, "NM")
            if course is not None and distance_nm and distance_nm <= _MAX_ESTIMATE_DISTANCE_NM:
                end = fixes.name_of(FixReference.of(leg))
                yield FixLink(distance_nm, fixes.name_of(start), end, course)
