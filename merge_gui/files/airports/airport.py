"""The published data of an airport, in a form that does not depend on the file's format.

All courses and headings here are in degrees true. A STAR is a standard terminal arrival route.
"""

import math
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from solvers.airspace import Position, Runway, Wind


class PublishedHold(NamedTuple):
    """A published holding pattern. A value that the file does not give is None.

    Attributes
    ----------
    inbound : float or None
        The course towards the fix, in degrees true.
    left : bool
        Whether the turns are to the left.
    leg_seconds, leg_miles : float or None
        The length of a straight leg, in seconds or in NM.
    knots : float or None
        The speed limit.
    floor_ft, ceiling_ft : float or None
        The lowest and the highest level for holding.
    """

    inbound: float | None = None
    left: bool = False
    leg_seconds: float | None = None
    leg_miles: float | None = None
    knots: float | None = None
    floor_ft: float | None = None
    ceiling_ft: float | None = None


class ArrivalStep(NamedTuple):
    """One fix of an arrival procedure, with the restrictions that apply there.

    Attributes
    ----------
    fix : str
        The name of the fix.
    floor_ft, ceiling_ft : float
        The lowest and the highest altitude allowed; infinite where there is no limit.
    max_speed_kt : float
        The speed limit; infinite where there is none.
    fly_over : bool
        Whether aircraft must cross the fix before they turn.
    hold : bool
        Whether a hold is published at the fix.
    min_speed_kt : float
        The lowest speed allowed; infinite and negative where there is none.
    pattern : PublishedHold or None
        The pattern of that hold, if the procedure has its own.
    """

    fix: str
    floor_ft: float = -math.inf
    ceiling_ft: float = math.inf
    max_speed_kt: float = math.inf
    fly_over: bool = False
    hold: bool = False
    min_speed_kt: float = -math.inf
    pattern: PublishedHold | None = None

    def combine(self, other: "ArrivalStep") -> "ArrivalStep":
        """Return a step at this fix with the restrictions of both this step and `other`."""
        return ArrivalStep(
            self.fix,
            max(self.floor_ft, other.floor_ft),
            min(self.ceiling_ft, other.ceiling_ft),
            min(self.max_speed_kt, other.max_speed_kt),
            self.fly_over or other.fly_over,
            self.hold or other.hold,
            max(self.min_speed_kt, other.min_speed_kt),
            self.pattern or other.pattern,
        )


class PublishedArrival(NamedTuple):
    """One published procedure, from one of its entry points to one runway.

    Attributes
    ----------
    procedure, entry, runway : str
        The names of the three. `entry` is "" if the procedure has no named entry.
    steps : tuple of ArrivalStep
        The fixes, in the order in which they are flown.
    heading : float or None
        The heading after the last fix, in degrees true, if the procedure ends in a radar vector.
    remarks : tuple of str
        Sentences for the user about parts of the procedure that were ignored or assumed.
    fault : str
        Why the procedure cannot be read, in which case it has no steps; otherwise "".
    """

    procedure: str
    entry: str
    runway: str
    steps: tuple[ArrivalStep, ...]
    heading: float | None = None
    remarks: tuple[str, ...] = ()
    fault: str = ""


class RunwayEnd(NamedTuple):
    """One landing direction of a runway, with its threshold's elevation and its glide slope."""

    runway: Runway
    elevation_ft: float
    glide_slope_deg: float = 3


class ProcedureTraffic(NamedTuple):
    """The traffic that a file assigns to a procedure, entry and runway, in aircraft per hour.

    `entry` and `runway` are "" where the file names none.
    """

    procedure: str
    entry: str
    runway: str
    rate: float


@dataclass(frozen=True)
class Airport:
    """The runways, fixes and arrival procedures of one airport.

    Attributes
    ----------
    code : str
        The ICAO code, or the file's name if it gives none.
    source : str
        The format that it was read from, in words for the user.
    runways : mapping of str to RunwayEnd
        The landing directions, by name.
    fixes : mapping of str to Position
        The position of each fix.
    arrivals : tuple of PublishedArrival
        Each combination of a procedure, an entry and a runway.
    patterns : mapping of str to PublishedHold
        The holding pattern at each fix, for the procedures that have none of their own.
    usual_runway : str or None
        The file's default runway for arrivals.
    wind : Wind or None
        The file's wind.
    flows : tuple of ProcedureTraffic
        The file's traffic.
    faults : mapping of str to str
        The error message for each fix whose position cannot be read. The arrivals that pass such
        a fix are left out.
    estimated_fixes : frozenset of str
        The fixes that the file does not define, and that were placed by courses and distances.
    transition_ft : float or None
        The file's transition altitude.
    remarks : tuple of str
        Sentences for the user about parts of the file that were ignored or changed.
    """

    code: str
    source: str
    runways: Mapping[str, RunwayEnd]
    fixes: Mapping[str, Position]
    arrivals: tuple[PublishedArrival, ...]
    patterns: Mapping[str, PublishedHold]
    usual_runway: str | None = None
    wind: Wind | None = None
    flows: tuple[ProcedureTraffic, ...] = ()
    faults: Mapping[str, str] = field(default_factory=dict)
    estimated_fixes: frozenset[str] = frozenset()
    transition_ft: float | None = None
    remarks: tuple[str, ...] = ()

    @cached_property
    def holding_fixes(self) -> frozenset[str]:
        """The fixes at which a hold is published, with or without a pattern."""
        marked = (step.fix for arrival in self.arrivals for step in arrival.steps if step.hold)
        return frozenset((*self.patterns, *marked))

    def route_name(self, procedure: str, entry: str) -> str:
        """Return the name of a route: its procedure's, or `ENTRY.PROCEDURE` if that has several."""
        return f"{entry}.{procedure}" if self._entry_counts[procedure] > 1 else procedure

    @cached_property
    def _entry_counts(self) -> Counter[str]:
        entries = {(each.procedure, each.entry) for each in self.arrivals}
        return Counter(procedure for procedure, _ in entries)

    def fault_of(self, arrival: PublishedArrival) -> str:
        """Return why `arrival` or one of its fixes cannot be read, or "" if all is sound."""
        faults = (self.faults[step.fix] for step in arrival.steps if step.fix in self.faults)
        return arrival.fault or next(faults, "")

    def arrivals_to(self, runway: str) -> list[PublishedArrival]:
        """Return the arrivals to `runway` that have a fix that the file defines, or a fault."""
        return [
            each
            for each in self.arrivals
            if each.runway == runway
            and (self.fault_of(each) or any(step.fix in self.fixes for step in each.steps))
        ]


def runway_name(text: str) -> str:
    """Return the standard form of a runway's name: `08L` for `rw8l`. Other text is upper-cased."""
    text = text.strip().upper()
    found = re.fullmatch(r"(?:RWY?)? ?([0-9]{1,2})([A-Z]?)", text)
    return f"{int(found[1]):02}{found[2]}" if found else text
