"""Builds an aircraft's path over the ground through a list of corners, with its altitudes."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.airspace.flight.course import Vertex
from solvers.airspace.flight.turns import (
    Piece,
    Pose,
    lead_distance,
    pose_after,
    turn_onto,
    turn_towards,
    wrap_angle,
)
from solvers.arrays import Floats, Ints

Places = NDArray[np.complex128]
"""An array of places on the map: NM east, plus i times NM north."""

STEP_MILES = 0.25
"""The greatest distance between two samples of a path."""
_STEP_TURN_RAD = math.radians(4)
STEEPEST_FEET_PER_MILE = 600
"""The steepest descent that an aircraft flies, unless its usual track is steeper."""
_SAME_PLACE_NM = 1e-3
_EPSILON = 1e-7


class GroundPath(NamedTuple):
    """A path over the ground, as arrays of closely spaced samples. It has no speeds or times."""

    corners: tuple[Vertex, ...]
    """The corners that the path leads through."""
    miles: Floats
    """The distance flown at each sample, in NM."""
    place: Places
    direction: Floats
    """The direction at each sample, in radians anticlockwise from east."""
    altitude: Floats
    """The altitude at each sample, in feet."""
    stage: Ints
    """For each sample, the index in `corners` of the next corner."""

    def after(self, miles: float) -> "GroundPath":
        """Return the rest of the path from the distance `miles` (NM) on."""
        at, share = self._step_at(miles)

        def rest_of(samples: NDArray[Any]) -> NDArray[Any]:
            rest = samples[at:].copy()
            rest[0] += share * (rest[1] - rest[0])
            return rest

        stage = self.stage[at:]
        return GroundPath(
            self.corners[stage[0] :],
            rest_of(self.miles),
            rest_of(self.place),
            rest_of(self.direction),
            rest_of(self.altitude),
            stage - stage[0],
        )

    def outlook(self, miles: float) -> tuple[Pose, tuple[Vertex, ...]]:
        """Return the pose and the corners ahead at the distance `miles`, faster than `after`."""
        at, share = self._step_at(miles)
        place, next_place = self.place[at : at + 2].tolist()
        direction, next_direction = self.direction[at : at + 2].tolist()
        place += share * (next_place - place)
        direction += share * (next_direction - direction)
        return Pose(place, direction), self.corners[self.stage[at] :]

    def _step_at(self, miles: float) -> tuple[int, float]:
        """Return the index of the sample before `miles`, and the fraction of the next step."""
        at = min(int(self.miles.searchsorted(miles, "right")), len(self.miles) - 1) - 1
        before, after = self.miles[at : at + 2].tolist()
        return at, min((miles - before) / (after - before), 1 - _EPSILON)


def path_through(
    start: Pose, altitude: float, corners: Sequence[Vertex], exit: float | None
) -> GroundPath:
    """Return the sampled path through some corners.

    Parameters
    ----------
    start
        The place and direction at the start.
    altitude
        The altitude at the start, in feet.
    corners
        The corners. Turns cut each corner that is not fly-over, but the last is crossed exactly.
    exit
        The direction in radians in which to cross the last corner, or None for any.
    """
    return path_along(start, altitude, corners, list(pieces_through(start, corners, exit)))


def path_along(
    start: Pose, altitude: float, corners: Sequence[Vertex], ways: Sequence[Sequence[Piece]]
) -> GroundPath:
    """Return the sampled path along `ways`: the arcs and lines that lead to each of `corners`."""
    pieces = [piece for way in ways for piece in way]
    stages = [stage for stage, way in enumerate(ways) for _ in way]
    ends = list(accumulate((sum(piece.miles for piece in way) for way in ways), initial=0.0))
    miles, place, direction, piece_at = sample_pieces(start, pieces)
    wanted = np.interp(miles, ends, [altitude, *(corner.altitude for corner in corners)])
    profile = _limit_gradient(miles, wanted, altitude, corners[-1].altitude)
    return GroundPath(tuple(corners), miles, place, direction, profile, np.array(stages)[piece_at])


def pieces_through(
    pose: Pose, corners: Sequence[Vertex], exit: float | None
) -> Iterator[tuple[Piece, ...]]:
    """Yield, for each corner, the arcs and lines that lead to it. See `path_through`."""
    for corner, following in pairwise(corners):
        way = _pieces_towards(pose, corner, following)
        yield way
        pose = pose_after(pose, way)
    yield turn_onto(pose, corners[-1].place, exit, corners[-1].radius)


def sample_pieces(start: Pose, pieces: Sequence[Piece]) -> tuple[Floats, Places, Floats, Ints]:
    """Sample `pieces`, flown from `start`, at short steps that include both ends of every piece.

    Returns four arrays: the distance flown (NM), the place, the direction (radians) and the index
    of the piece.
    """
    # One row for each piece that has a length. A path with no length still needs one row.
    rows: list[tuple[float, ...]] = []
    pose = start
    flown_nm = 0.0
    for index, piece in enumerate(pieces):
        would_be_empty = index == len(pieces) - 1 and not rows
        if piece.miles > _EPSILON or would_be_empty:
            count = math.ceil(max(piece.miles / STEP_MILES, abs(piece.turn) / _STEP_TURN_RAD, 1))
            step = max(piece.miles, _EPSILON) / count
            bend = piece.turn / count
            x, y = pose.place.real, pose.place.imag
            rows.append((count, index, flown_nm, step, bend, pose.direction, x, y))
            flown_nm += step * count
        pose = piece.end(pose)

    # Repeat each row once for each of its samples, so that all are computed together.
    table = np.array(rows)
    counts = table[:, 0].astype(np.int64)
    first_samples = np.cumsum(counts) - counts
    counts[-1] += 1  # The last piece also has a sample at its end.
    _, indices, before, steps, bends, direction, east, north = np.repeat(table, counts, axis=0).T
    steps_taken = np.arange(len(steps)) - np.repeat(first_samples, counts)
    along = steps_taken * steps
    turned = steps_taken * bends
    chord = along * np.sinc(turned / math.tau) * np.exp(1j * (direction + turned / 2))
    return before + along, east + 1j * north + chord, direction + turned, indices.astype(np.int64)


def _pieces_towards(pose: Pose, corner: Vertex, following: Vertex) -> tuple[Piece, ...]:
    """Return the pieces that lead towards `corner`, up to where the turn to `following` begins."""
    to_go, onward = corner.place - pose.place, following.place - corner.place
    behind = abs(wrap_angle(cmath.phase(to_go) - pose.direction)) > math.pi / 2
    if abs(to_go) < _SAME_PLACE_NM or (behind and abs(to_go) < 2 * corner.radius):
        # The previous turn has carried the aircraft past this corner. It does not circle back.
        return ()
    arc, line = turn_towards(pose, corner.place, corner.radius)
    if corner.fly_over or abs(onward) < _SAME_PLACE_NM:
        return arc, line
    lead_nm = lead_distance(following.radius, cmath.phase(onward) - pose.direction - arc.turn)
    return arc, Piece(max(line.miles - lead_nm, 0))


def _limit_gradient(miles: Floats, wanted: Floats, first: float, last: float) -> Floats:
    """Return the `wanted` altitudes, smoothed where too steep, from `first` to `last` feet."""
    steepest = max(STEEPEST_FEET_PER_MILE, abs(last - first) / miles[-1])
    reach = steepest * miles
    eased = (lower_envelope(wanted, reach) - lower_envelope(-wanted, reach)) / 2
    eased = np.clip(eased, last - (reach[-1] - reach), last + (reach[-1] - reach))
    return np.clip(eased, first - reach, first + reach)


def lower_envelope(values: Floats, reach: Floats) -> Floats:
    """Return the greatest array that is nowhere above `values`, and whose slope is limited.

    Between any two samples the result changes by no more than `reach`, an increasing array, does.
    """
    rising = np.minimum.accumulate(values - reach) + reach
    lowest: Floats = np.minimum.accumulate((rising + reach)[::-1])[::-1] - reach
    return lowest
