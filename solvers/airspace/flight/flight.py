"""The `Flight` class: one aircraft's path through the area, given its clearances."""

import dataclasses
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.airspace.chart.area import Area
from solvers.airspace.chart.plane import course_of
from solvers.airspace.flight.altitudes import with_cleared_levels
from solvers.airspace.flight.clearances import (
    ASSIGNED_LEVELS,
    IN_THE_STACK,
    SPEEDS,
    VECTORS,
    Clearance,
    Kind,
    Unable,
)
from solvers.airspace.flight.course import Course
from solvers.airspace.flight.holding import lap_from
from solvers.airspace.flight.motion import Motion, join_motions
from solvers.airspace.flight.pilot import apply_clearance, detour_for
from solvers.airspace.flight.progress import TrackProgress, steepest_descent, usual_progress
from solvers.airspace.flight.vectors import (
    SMALL_TURN_RAD,
    corners_ahead,
    direct_to,
    natural_corner,
    on_heading,
    turn_to_heading,
)
from solvers.arrays import Floats
from solvers.model.routes import Hold

_HIGHEST_LEVEL_OVER_ROUTE_FT = 5000


class State(NamedTuple):
    """The state of an aircraft at one moment."""

    place: complex
    """NM east of the chart's centre, plus i times NM north."""
    course: float
    """The direction of travel over the ground, in degrees clockwise from the map's north."""
    altitude: float
    """The altitude in feet."""
    airspeed: float
    """The indicated airspeed in knots."""
    groundspeed: float
    """The ground speed in knots."""


@dataclass(frozen=True, eq=False)
class Flight:
    """One aircraft's whole flight, from its entry fix to its final point.

    A flight is immutable, and depends only on its tracks, its entry time and its clearances. Make
    one with `solvers.airspace.entering`, and add clearances with `given`. A clearance never changes
    what was flown before it. All times are seconds on the scenario's clock.
    """

    callsign: str
    entry: int
    """The second at which the aircraft is at its first fix."""
    tracks: tuple[TrackProgress, ...]
    """The flight along the route's branch, and then along each leg. Their times leave out holding.
    """
    hold: Hold | None = None
    """The lap time and the most laps of the route's hold, if it has one."""
    start: datetime | None = None
    """The date and time of second 0, for the clock times in spoken clearances."""
    clearances: tuple[Clearance, ...] = ()
    """The clearances given, in order of time."""
    laps: int = 0
    """The number of laps that the aircraft is cleared to hold."""
    wake: str | None = None
    """The aircraft's wake class, if it has one."""
    area: Area | None = None
    """The area at whose edge it turns back from a heading; by default, that around its tracks."""

    @classmethod
    def entering(
        cls,
        callsign: str,
        entry: int,
        courses: Sequence[Course],
        hold: Hold | None = None,
        start: datetime | None = None,
        wake: str | None = None,
        area: Area | None = None,
    ) -> "Flight":
        """Return a flight with no clearances.

        Parameters
        ----------
        callsign
            The aircraft's id.
        entry
            The second at which it is at its first fix.
        courses
            The route's branch and each following leg, laid out on the map.
        hold
            The route's hold, if it has one.
        start
            The date and time of second 0, if known.
        wake
            The aircraft's wake class, if it has one.
        area
            The chart's area.
        """
        return cls(
            callsign, entry, _usual_tracks(courses, entry), hold, start, wake=wake, area=area
        )

    @property
    def held(self) -> int:
        """The total time in the hold, in seconds."""
        return self.laps * self.hold.lap if self.hold else 0

    @cached_property
    def joins(self) -> float:
        """The time at which the aircraft first crosses its holding fix; infinity without a hold."""
        order = self.tracks[0].course.hold_order
        if self.hold is None or order is None:
            return math.inf
        # A holding fix that is left out counts as passed before the flight began.
        return self.entry - 1 if order in self.tracks[0].skipped else self.tracks[0].time_of(order)

    @property
    def leaves(self) -> float:
        """The time at which the aircraft last crosses its holding fix; infinity without a hold."""
        return self.joins + self.held

    @property
    def passes(self) -> dict[str, float]:
        """The time at each merge point, by name, if no further clearance is given."""
        return {track.course.to: track.end + self.held for track in self.tracks}

    @property
    def end(self) -> float:
        """The time at the final point, if no further clearance is given."""
        return self.tracks[-1].end + self.held

    @property
    def edge_times(self) -> list[float]:
        """The times at which the aircraft is left on a heading up to the edge of the area."""
        return [self._with_holding(time) for track in self.tracks for time in track.edge_times]

    @property
    def rejoins(self) -> float:
        """The time from which the aircraft is back on its track; `entry` if it never leaves it."""
        last = self._last_clearance(VECTORS, math.inf)
        if last is None:
            return self.entry
        track = self.tracks[self.track_at(last.time)]
        course = track.course
        at_the_fix = (track.time_of(c.order) for c in course.usual if course.fix_at(c) == last.fix)
        return self._with_holding(max(at_the_fix, default=track.end))

    @property
    def steepest_descent(self) -> float:
        """The most feet per NM that the aircraft can lose after a short cut."""
        return max(steepest_descent(track.course) for track in self.tracks)

    @cached_property
    def motion(self) -> Motion:
        """The whole flight, including holding, as samples at uneven times."""
        leaves = self.leaves if self.laps else math.inf
        return with_cleared_levels(
            self.track_motion, self.clearances, leaves, self.steepest_descent
        )

    @cached_property
    def track_motion(self) -> Motion:
        """The same as `motion`, but at the heights of the track, whatever level is cleared."""
        whole = join_motions([track.motion for track in self.tracks])
        course = self.tracks[0].course
        if self.laps and self.hold and course.hold:
            rest = whole.between(self.joins, self.tracks[-1].end)
            lap = lap_from(rest, course.hold, course.wind, self.hold.lap)
            laps = [lap.later(self.joins + each * self.hold.lap) for each in range(self.laps)]
            whole = join_motions(
                [whole.between(self.entry, self.joins), *laps, rest.later(self.held)]
            )
        return whole

    @cached_property
    def seconds(self) -> Motion:
        """The whole flight, sampled at each whole second from `entry` to `end`."""
        return self.motion.at(np.arange(self.entry, round(self.end) + 1, dtype=np.float64))

    @cached_property
    def miles_flown(self) -> Floats:
        """The distance in NM that the aircraft has flown at each of `seconds`."""
        return np.concatenate(([0], np.cumsum(np.abs(np.diff(self.seconds.place)))))

    def at(self, time: float) -> State | None:
        """Return the state at second `time`; None before the entry and after the final point."""
        if not self.entry <= time <= self.end:
            return None
        times, *columns = self.motion
        after = min(int(times.searchsorted(time, "right")), len(times) - 1)
        before = after - 1
        share = (time - times[before]) / (times[after] - times[before] or 1)
        place, direction, altitude, airspeed, groundspeed = (
            (column[before] + share * (column[after] - column[before])).item() for column in columns
        )
        return State(place, course_of(direction), altitude, airspeed, groundspeed)

    def is_holding(self, time: float) -> bool:
        """Return whether the aircraft is in its holding pattern at second `time`."""
        return self.joins <= time < self.leaves

    def unheld(self, time: float) -> float:
        """Return `time` minus the seconds held by then, which is the clock that `tracks` use."""
        return time if time <= self.joins else max(self.joins, time - self.held)

    def track_at(self, time: float) -> int:
        """Return the index in `tracks` of the track flown at second `time`, or of the nearest."""
        flown = sum(time >= track.end + self.held for track in self.tracks)
        return min(flown, len(self.tracks) - 1)

    def heading_at(self, time: float) -> int | None:
        """Return the heading in degrees that is assigned at second `time`; None on the track."""
        last = self._last_clearance(VECTORS, time)
        if last is None or any(last.time < edge <= time for edge in self.edge_times):
            return None
        return last.heading

    def assigned_level(self, time: float) -> int | None:
        """Return the level in feet that is assigned at second `time`, apart from a stack's own."""
        last = self._last_clearance(ASSIGNED_LEVELS, time)
        return None if last is None else last.altitude

    def level_range(self, time: float) -> tuple[int, int]:
        """Return the lowest and the highest level, in feet, that suit the flight at second `time`.

        The lowest is that of the next merge point, or of the holding fix if it is to hold.
        """
        course = self.tracks[self.track_at(time)].course
        lowest = course.lowest_level
        if self.laps and time < self.leaves:
            lowest = max(lowest, math.ceil(course.hold_altitude / 100) * 100)
        top_ft = max(each.altitude for track in self.tracks for each in track.course.waypoints)
        return lowest, math.ceil(top_ft / 1000) * 1000 + _HIGHEST_LEVEL_OVER_ROUTE_FT

    def direct_fixes(self, time: float) -> list[str]:
        """Return the fixes that are ahead at second `time`, up to the next merge point."""
        track = self.tracks[self.track_at(time)]
        return [track.course.fix_at(each) for each in corners_ahead(track, self.unheld(time))]

    def given(self, clearance: Clearance) -> "Flight":
        """Return the flight with one more clearance.

        Parameters
        ----------
        clearance
            The clearance. If it is earlier than some already given, those are applied again after
            it.

        Returns
        -------
        Flight
            A new flight, which is the same as this one until the time of the clearance.

        Raises
        ------
        Unable
            If the pilot cannot follow the clearance, or can no longer follow a later one.
        """
        time = clearance.time
        if self.clearances and time < self.clearances[-1].time:
            later = [each for each in self.clearances if each.time > time]
            return self.until(time).following([clearance, *later])
        if not self.entry <= time < self.end:
            raise Unable("not yet in the area" if time < self.entry else "past the final point")
        if clearance.kind in ASSIGNED_LEVELS:
            return self._given_level(clearance)
        if clearance.kind is Kind.HEADING:
            return self._given_heading(clearance)
        if clearance.kind is Kind.DIRECT_TO:
            return self._given_direct(clearance)
        may_be_on_heading = clearance.kind in (*SPEEDS, Kind.LEVEL)
        if not may_be_on_heading and self.heading_at(time) is not None:
            raise Unable("on a heading, we need a direct to a fix first")
        if clearance.kind in IN_THE_STACK:
            clearance, laps = self._check_holding_clearance(clearance)
            return dataclasses.replace(self, clearances=(*self.clearances, clearance), laps=laps)
        if clearance.kind in SPEEDS and self.is_holding(time):
            raise Unable("in the hold")
        at = self.track_at(time)
        unheld = self.unheld(time)
        if clearance.kind not in SPEEDS:
            detour = detour_for(self.tracks[at], clearance, unheld)
            clearance = dataclasses.replace(clearance, fix=detour.scheme.fix)
        return self._with_track(apply_clearance(self.tracks[at], clearance, unheld), clearance)

    def following(self, clearances: Iterable[Clearance]) -> "Flight":
        """Return the flight with all of `clearances` added, in order of time.

        Raises
        ------
        Unable
            If the pilot cannot follow one of them.
        """
        flight = self
        for clearance in sorted(clearances, key=lambda each: each.time):
            flight = flight.given(clearance)
        return flight

    def until(self, time: float) -> "Flight":
        """Return the flight without the clearances that come after second `time`."""
        kept = [each for each in self.clearances if each.time <= time]
        if len(kept) == len(self.clearances):
            return self
        courses = [track.course for track in self.tracks]
        uncleared = self.entering(
            self.callsign, self.entry, courses, self.hold, self.start, self.wake, self.area
        )
        return uncleared.following(kept)

    def refusal(self, clearance: Clearance) -> str | None:
        """Return the pilot's answer if `clearance` cannot be followed, and otherwise None."""
        try:
            self.given(clearance)
        except Unable as unable:
            return str(unable)
        return None

    def speed_clearance(self, time: int, knots: int) -> Clearance:
        """Return the clearance to fly at `knots` from second `time`, without giving it.

        Its kind is REDUCE, INCREASE or RESUME, as `knots` is below, above or equal to the usual
        speed.
        """
        usual = self.tracks[self.track_at(time)].corners_after(self.unheld(time))[0].speed
        if knots == usual:
            return Clearance(time, Kind.RESUME)
        return Clearance(time, Kind.INCREASE if knots > usual else Kind.REDUCE, knots=knots)

    def laps_begun(self, time: float) -> int:
        """Return the number of holding laps started before second `time`."""
        if self.hold is None or time <= self.joins:
            return 0
        return min(math.ceil((time - self.joins) / self.hold.lap), self.laps)

    def _with_holding(self, unheld: float) -> float:
        """Return the time on the scenario's clock of a time on the clock that `tracks` use."""
        return unheld + self.held if unheld > self.joins else unheld

    def _last_clearance(self, kinds: Sequence[Kind], time: float) -> Clearance | None:
        given = (each for each in reversed(self.clearances) if each.time <= time)
        return next((each for each in given if each.kind in kinds), None)

    def _with_track(self, changed: TrackProgress, clearance: Clearance) -> "Flight":
        """Return the flight with `clearance`, which has changed the track flown at its time."""
        at = self.track_at(clearance.time)
        legs = _usual_tracks([track.course for track in self.tracks[at + 1 :]], changed.end)
        return dataclasses.replace(
            self,
            tracks=(*self.tracks[:at], changed, *legs),
            clearances=(*self.clearances, clearance),
        )

    def _given_level(self, clearance: Clearance) -> "Flight":
        if clearance.kind is Kind.DESCEND_VIA:
            clearance = dataclasses.replace(clearance, altitude=None)
        elif clearance.altitude is None:
            raise Unable("say a level")
        elif clearance.kind is Kind.DESCEND:
            lowest, _ = self.level_range(clearance.time)
            if clearance.altitude < lowest:
                raise Unable(f"minimum altitude {lowest:,} feet")
        return dataclasses.replace(self, clearances=(*self.clearances, clearance))

    def _given_heading(self, clearance: Clearance) -> "Flight":
        time, heading = clearance.time, clearance.heading
        if heading is None or not 1 <= heading <= 360:
            raise Unable("say a heading from 001 to 360")
        track = self.tracks[self.track_at(time)]
        turn = turn_to_heading(track, self.unheld(time), heading, clearance.turn)
        if abs(turn) < SMALL_TURN_RAD:
            clearance = dataclasses.replace(clearance, turn=None)
        else:
            clearance = dataclasses.replace(clearance, turn="left" if turn > 0 else "right")
        area = self.area or Area.around([p for each in self.tracks for p in each.course.places])
        changed = on_heading(track, self.unheld(time), turn, area)
        return self._without_more_laps(time)._with_track(changed, clearance)

    def _given_direct(self, clearance: Clearance) -> "Flight":
        time = clearance.time
        track = self.tracks[self.track_at(time)]
        if clearance.fix is None and self.direct_fixes(time):
            fix = track.course.fix_at(natural_corner(track, self.unheld(time)))
            clearance = dataclasses.replace(clearance, fix=fix)
        changed = direct_to(track, self.unheld(time), clearance.fix)
        leaves_the_hold_out = track.course.hold_order in changed.skipped or time >= self.joins
        flight = self._without_more_laps(time) if leaves_the_hold_out else self
        return flight._with_track(changed, clearance)

    def _without_more_laps(self, time: int) -> "Flight":
        """Return the flight cleared to leave its hold, if it has laps that are not yet begun."""
        if self.laps == self.laps_begun(time):
            return self
        return self.given(Clearance(time, Kind.LEAVE))

    def _check_holding_clearance(self, clearance: Clearance) -> tuple[Clearance, int]:
        """Validate a holding clearance. Return it completed, with the new total of laps."""
        pattern = self.tracks[0].course.hold
        time = clearance.time
        if self.hold is None or pattern is None or not self.hold.laps:
            raise Unable("there is no hold on this route")
        if time > self.leaves or self.track_at(time) > 0:
            raise Unable(f"already past {pattern.fix}")
        if clearance.kind is not Kind.HOLD and not self.laps:
            raise Unable("not cleared to hold")
        clearance = dataclasses.replace(clearance, fix=pattern.fix)
        if clearance.kind is Kind.LEAVE:
            return dataclasses.replace(clearance, laps=self.laps_begun(time)), self.laps_begun(time)
        if clearance.altitude is None and clearance.kind is Kind.LEVEL:
            raise Unable("say a level")
        lowest = self.tracks[0].course.hold_altitude
        if clearance.altitude is not None and clearance.altitude < lowest:
            raise Unable(f"minimum holding altitude {lowest:,.0f} feet")
        if clearance.kind is Kind.LEVEL:
            return clearance, self.laps
        laps = self.hold.laps if clearance.laps is None else clearance.laps
        if laps > self.hold.laps:
            noun = "lap" if self.hold.laps == 1 else "laps"
            raise Unable(f"fuel for {self.hold.laps} {noun} only")
        fewest = max(self.laps_begun(time), 1)
        if laps < fewest:
            raise Unable(f"that is fewer than {fewest} in all")
        return dataclasses.replace(clearance, laps=laps), laps


def _usual_tracks(courses: Sequence[Course], start: float) -> tuple[TrackProgress, ...]:
    tracks: list[TrackProgress] = []
    for course in courses:
        tracks.append(usual_progress(course).later(tracks[-1].end if tracks else start))
    return tuple(tracks)
