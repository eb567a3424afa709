"""Finds room on a chart for a hold, trombone or dog-leg that no published procedure places.

The area that a scheme sweeps is tested against the lines that are already on the map: the tracks,
the extended centrelines, and the outlines of the other schemes and holds. Heights are not counted.
"""

import cmath
import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from solvers.airspace.chart.chart import Chart, TrackKey
from solvers.airspace.chart.plane import angle_of, course_of
from solvers.airspace.chart.schemes import DogLeg, Holding, Side, Trombone
from solvers.airspace.chart.tracks import span_of
from solvers.airspace.flight.course import lay_out, trombone_places, unit
from solvers.airspace.flight.holding import lap_from, usual_lap
from solvers.airspace.flight.motion import Motion
from solvers.airspace.flight.path import Places
from solvers.airspace.flight.turns import wrap_angle
from solvers.airspace.outlines import runway_ends
from solvers.arrays import Bools

_SAMPLE_NM = 0.5
_TOUCHING_NM = 0.5
# Other routes may join or share the segment that a scheme starts from, and are no obstacle there.
_SHARED_NM = 1.2
_CENTRELINE_NM = 15
_SHARP_TURN_RAD = math.radians(100)
_SAME_DIRECTION_RAD = math.radians(20)
_MAX_HOLD_ENTRY_RAD = math.radians(150)
_INBOUND_STEP_DEG = 30
_HOLD_REACH_NM = 30
_SIDES: tuple[Side, ...] = ("right", "left")


class Crowding(NamedTuple):
    """How much of the chart's other lines is in the way of a scheme. Less compares as better."""

    overlap_nm: float
    """The length of the lines that lie in the scheme's area."""
    nearby_nm: float
    """The length of the lines within the radar minimum of it."""


class DogLegSite(NamedTuple):
    """A dog-leg that can be added to the track `key`."""

    key: TrackKey
    dog_leg: DogLeg
    is_awkward: bool
    """Whether it lies on the final approach or at a sharp turn, where it is a last resort."""
    segment_nm: float


class Room:
    """The free space on `chart`. Only the holds in `holds` count, or all if it is None."""

    def __init__(self, chart: Chart, holds: Iterable[Holding] | None = None) -> None:
        self._chart = chart
        self._lines: dict[Hashable, Places] = {}
        counted = set(chart.holds if holds is None else holds)
        for runway in chart.runways:
            threshold, far_end = runway_ends(chart, runway)
            outer = threshold + _CENTRELINE_NM * unit(threshold - far_end)
            self._lines[runway] = _sample([far_end, outer])
        for key, track in chart.tracks.items():
            self._lines[key] = _sample(self._places(key))
            for scheme in track.schemes:
                if isinstance(scheme, Trombone | DogLeg):
                    self.occupy(key, scheme)
                else:
                    start, centre = span_of(scheme, self._fixes(key))
                    places = self._places(key)
                    self._lines[scheme] = _sample([places[start], places[centre]])
        for hold in counted:
            self.occupy_hold(hold)

    def occupy(self, key: TrackKey, scheme: Trombone | DogLeg) -> None:
        """Count `scheme`, on the track `key`, as an obstacle, in place of any other size of it."""
        self._lines[self._identity(key, scheme)] = _sample(self._shape(key, scheme)[0])

    def vacate(self, key: TrackKey, scheme: Trombone | DogLeg) -> None:
        """Stop counting `scheme`, on the track `key`, as an obstacle."""
        self._lines.pop(self._identity(key, scheme), None)

    def occupy_hold(self, hold: Holding) -> None:
        """Count `hold`, a pattern of the chart or a turned copy of one, as an obstacle."""
        laps = [lap_from(entry, hold, self._chart.wind).place for entry in self._entries(hold)]
        if laps:
            self._lines[hold.fix, hold.name] = np.concatenate(laps)

    def crowding(self, key: TrackKey, scheme: Trombone | DogLeg) -> Crowding:
        """Return how much is in the way of `scheme` on the track `key`, once it is there."""
        outline, shared = self._shape(key, scheme)
        obstacles = self._obstacles({self._identity(key, scheme)})
        return self._crowding(_sample([*outline, outline[0]]), _sample(shared), obstacles)

    def clear_miles(self, key: TrackKey, scheme: Trombone | DogLeg, most_nm: float) -> float:
        """Return the size in NM, up to `most_nm`, to which `scheme` overlaps nothing; 0 if none."""
        clear_nm, blocked_nm = 0, math.ceil(most_nm) + 1
        while blocked_nm - clear_nm > 1:
            middle_nm = (clear_nm + blocked_nm) // 2
            if self.crowding(key, scheme.replace(miles=min(middle_nm, most_nm))).overlap_nm:
                blocked_nm = middle_nm
            else:
                clear_nm = middle_nm
        return min(clear_nm, most_nm)

    def dog_leg_sites(self, keys: Iterable[TrackKey]) -> Iterator[DogLegSite]:
        """Yield a dog-leg of 1 NM to each side of each segment of `keys` that has no scheme."""
        for key in keys:
            fixes = self._fixes(key)
            spans = [span_of(scheme, fixes) for scheme in self._chart.tracks[key].schemes]
            places = self._places(key)
            for index, side in product(range(len(fixes) - 1), _SIDES):
                is_free = not any(start <= index < rejoin for start, rejoin in spans)
                if is_free and fixes.index(fixes[index]) == index:
                    yield DogLegSite(
                        key,
                        DogLeg(fixes[index], side, 1, invented=True),
                        self._is_on_final(places[index]) or _is_at_sharp_turn(places, index),
                        abs(places[index + 1] - places[index]),
                    )

    def hold_overlap_nm(self, hold: Holding) -> float:
        """Return the length of the other lines that lie in `hold`, a pattern of the chart."""
        others = self._obstacles_to_hold(hold)
        laps = (lap_from(entry, hold, self._chart.wind).place for entry in self._entries(hold))
        return max((self._crowding(lap, lap[:1], others).overlap_nm for lap in laps), default=0)

    def turned_clear(self, hold: Holding) -> Holding:
        """Return `hold`, a pattern of the chart, with the inbound course and turn that fit best.

        Where there is room, it has right turns and lies along the track that leads to its fix.
        """
        entries = self._entries(hold)
        if not entries:
            return hold
        users = self._tracks_holding_at(hold.fix)
        others = self._obstacles_to_hold(hold)
        # Traffic that leaves the stack should not have to cross it.
        onward = [_sample(self._places(key)[self._fixes(key).index(hold.fix) :]) for key in users]
        obstacles = _distinct(np.concatenate([others, *onward]))

        directions = [float(entry.direction[0]) for entry in entries]
        best, least = hold, Crowding(math.inf, math.inf)
        for candidate in _orientations(hold, directions):
            laps = [lap_from(entry, candidate, self._chart.wind).place for entry in entries]
            overlap_nm = max(self._crowding(lap, lap[:1], others).overlap_nm for lap in laps)
            if overlap_nm > least.overlap_nm:
                continue
            nearby_nm = max(self._crowding(lap, lap[:1], obstacles).nearby_nm for lap in laps)
            # A little more or less nearby is no reason to leave the usual pattern.
            crowding = Crowding(overlap_nm, nearby_nm // self._chart.minima.miles)
            if crowding < least:
                best, least = candidate, crowding
            if not any(least):
                break
        return best

    def _fixes(self, key: TrackKey) -> list[str]:
        return [each.fix for each in self._chart.waypoints_of(key)]

    def _places(self, key: TrackKey) -> list[complex]:
        return [self._chart.place_of(fix) for fix in self._fixes(key)]

    def _identity(self, key: TrackKey, scheme: Trombone | DogLeg) -> Hashable:
        """Return a key that is equal for all tracks that fly one scheme, whatever its size."""
        fixes = self._fixes(key)
        return scheme.replace(miles=1), fixes[fixes.index(scheme.fix) + 1]

    def _shape(
        self, key: TrackKey, scheme: Trombone | DogLeg
    ) -> tuple[list[complex], list[complex]]:
        """Return the corners of a scheme at full size, and of the line that others may share."""
        places = self._places(key)
        index = self._fixes(key).index(scheme.fix)
        start, end = places[index : index + 2]
        if isinstance(scheme, DogLeg):
            return [start, scheme.apex(start, end), end], [start, end]
        far, *turn = trombone_places(places, index, scheme.miles)
        return [start, far, *turn, end], [start, end, *turn]

    def _entries(self, hold: Holding) -> list[Motion]:
        """Return the motion at the fix of `hold`, for each distinct direction of its tracks."""
        entries: list[Motion] = []
        for key in self._tracks_holding_at(hold.fix):
            flown = self._chart.hold_of(self._chart.tracks[key])
            if flown is None or flown.name != hold.name:
                continue
            lap = usual_lap(lay_out(self._chart, key))
            if lap is not None and all(
                abs(wrap_angle(lap.direction[0] - known.direction[0])) > _SAME_DIRECTION_RAD
                for known in entries
            ):
                entries.append(lap)
        return entries

    def _tracks_holding_at(self, fix: str) -> list[TrackKey]:
        return [key for key, track in self._chart.tracks.items() if track.hold == fix]

    def _obstacles_to_hold(self, hold: Holding) -> Places:
        lines = self._obstacles({(hold.fix, hold.name), *self._tracks_holding_at(hold.fix)})
        return _distinct(lines[np.abs(lines - self._chart.place_of(hold.fix)) < _HOLD_REACH_NM])

    def _is_on_final(self, place: complex) -> bool:
        centrelines = (self._lines[runway] for runway in self._chart.runways)
        return any(np.abs(line - place).min() < _SHARED_NM for line in centrelines)

    def _obstacles(self, ignored: set[Hashable]) -> Places:
        lines = [line for name, line in self._lines.items() if name not in ignored]
        return np.concatenate([np.empty(0, np.complex128), *lines])

    def _crowding(self, outline: Places, shared: Places, obstacles: Places) -> Crowding:
        """Measure the `obstacles` in and near the closed `outline`, except those along `shared`."""
        radar_nm = self._chart.minima.miles
        centre = outline.mean()
        reach_nm = np.abs(outline - centre).max() + radar_nm
        near = _distinct(obstacles[np.abs(obstacles - centre) < reach_nm])
        near = near[np.abs(near[:, None] - shared).min(axis=1) > _SHARED_NM]
        distance_nm = np.abs(outline - near[:, None]).min(axis=1)
        inside = _is_enclosed(near, outline) | (distance_nm < _TOUCHING_NM)
        close = inside | (distance_nm < radar_nm)
        return Crowding(_SAMPLE_NM * int(inside.sum()), _SAMPLE_NM * int(close.sum()))


def _orientations(hold: Holding, directions: Sequence[float]) -> list[Holding]:
    """Return the ways to lay `hold` for tracks that arrive in `directions`, the usual first."""
    ranked = []
    for turn, course in product(_SIDES, range(0, 360, _INBOUND_STEP_DEG)):
        inbound = round(course_of(directions[0]) + course) % 360
        sign = 1 if turn == "left" else -1
        # An aircraft that arrives from the other side would fly the pattern beyond the fix.
        entry_rad = max(sign * (each - angle_of(inbound)) % math.tau for each in directions)
        if entry_rad <= _MAX_HOLD_ENTRY_RAD:
            ranked.append((entry_rad, hold.replace(inbound=inbound, turn=turn)))
    fixed = [candidate for _, candidate in sorted(ranked, key=lambda each: each[0])]
    along_tracks = [hold.replace(inbound=None, turn=turn) for turn in _SIDES]
    return along_tracks + fixed if len(directions) == 1 else fixed + along_tracks


def _is_enclosed(places: Places, outline: Places) -> Bools:
    """Return whether the closed `outline` winds around each of `places`."""
    # The winding is slow to compute, and is zero outside the rectangle around the outline.
    enclosed = np.ones(len(places), dtype=np.bool_)
    for values, limits in ((places.real, outline.real), (places.imag, outline.imag)):
        enclosed &= (limits.min() <= values) & (values <= limits.max())
    to_outline = outline - places[enclosed, None]
    winding = np.angle(to_outline[:, 1:] * to_outline[:, :-1].conjugate()).sum(axis=1)
    enclosed[enclosed] = np.abs(winding) > math.pi
    return enclosed


def _is_at_sharp_turn(places: Sequence[complex], index: int) -> bool:
    segments = [end - start for start, end in pairwise(places[max(index - 1, 0) : index + 3])]
    turns = (cmath.phase(after * before.conjugate()) for before, after in pairwise(segments))
    return any(abs(turn) > _SHARP_TURN_RAD for turn in turns)


def _sample(corners: Sequence[complex]) -> Places:
    """Return closely spaced places along the straight lines between `corners`."""
    lines = [
        np.linspace(start, end, math.ceil(abs(end - start) / _SAMPLE_NM), endpoint=False)
        for start, end in pairwise(corners)
    ]
    return np.concatenate([*lines, [corners[-1]]]).astype(np.complex128)


def _distinct(places: Places) -> Places:
    """Keep one place in each cell of a grid, so that a line that many routes fly counts once."""
    _, first = np.unique(np.round(places / _SAMPLE_NM), return_index=True)
    return places[first]
