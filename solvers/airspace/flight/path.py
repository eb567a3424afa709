"""The line over the ground through a list of corners, and the height along it."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.airspace.flight.course import Vertex
from solvers.airspace.flight.turns import Piece, Pose, lead, onto, towards, wrapped
from solvers.arrays import Floats, Ints

Places = NDArray[np.complex128]

STEP_MILES = 0.25
_STEP_TURN = math.radians(4)
_STEEPEST_FEET_PER_MILE = 600
_NOTHING = 1e-7


class Path(NamedTuple):
    """Samples along the way. `stage` indexes the corner that is next after each."""

    corners: tuple[Vertex, ...]
    miles: Floats
    place: Places
    direction: Floats
    altitude: Floats
    stage: Ints

    def after(self, miles: float) -> "Path":
        """What is left from this distance on."""
        at, share = self._step_at(miles)
        rests = [
            each[at:].copy() for each in (self.miles, self.place, self.direction, self.altitude)
        ]
        for rest in rests:
            rest[0] += share * (rest[1] - rest[0])
        stage = self.stage[at:]
        return Path(self.corners[stage[0] :], *rests, stage - stage[0])  # type: ignore[call-arg,arg-type]

    def outlook(self, miles: float) -> tuple[Pose, tuple[Vertex, ...]]:
        """The pose at this distance, and the corners ahead. It is much quicker than `after`."""
        at, share = self._step_at(miles)
        (place, next_place), (direction, next_direction) = (
            each[at : at + 2].tolist() for each in (self.place, self.direction)
        )
        place += share * (next_place - place)
        direction += share * (next_direction - direction)
        return Pose(place, direction), self.corners[self.stage[at] :]

    def _step_at(self, miles: float) -> tuple[int, float]:
        """The sample before this distance, and the share of the way to the next."""
        at = min(int(self.miles.searchsorted(miles, "right")), len(self.miles) - 1) - 1
        before, after = self.miles[at : at + 2].tolist()
        return at, min((miles - before) / (after - before), 1 - _NOTHING)


def path_through(
    start: Pose, altitude: float, corners: Sequence[Vertex], exit: float | None
) -> Path:
    """Each corner is flown by, and the last is crossed exactly, in the direction `exit`."""
    ways = list(ways_through(start, corners, exit))
    pieces = [piece for way in ways for piece in way]
    stages = [stage for stage, way in enumerate(ways) for _ in way]
    ends = list(accumulate((sum(piece.miles for piece in way) for way in ways), initial=0.0))
    miles, place, direction, piece_at = sampled(start, pieces)
    wanted = np.interp(miles, ends, [altitude, *(corner.altitude for corner in corners)])
    profile = _flyable(miles, wanted, altitude, corners[-1].altitude)
    return Path(tuple(corners), miles, place, direction, profile, np.array(stages)[piece_at])


def ways_through(
    pose: Pose, corners: Sequence[Vertex], exit: float | None
) -> Iterator[tuple[Piece, ...]]:
    """The pieces that lead to each corner."""
    for corner, following in pairwise(corners):
        yield (way := _by(pose, corner, following))
        for piece in way:
            pose = piece.end(pose)
    yield onto(pose, corners[-1].place, exit, corners[-1].radius)


def sampled(start: Pose, pieces: Sequence[Piece]) -> tuple[Floats, Places, Floats, Ints]:
    """The distance, place, direction and piece at short steps, with both ends of every piece."""
    rows: list[tuple[float, ...]] = []
    pose, flown = start, 0.0
    for index, piece in enumerate(pieces):
        if piece.miles > _NOTHING or (index == len(pieces) - 1 and not rows):
            count = math.ceil(max(piece.miles / STEP_MILES, abs(piece.turn) / _STEP_TURN, 1))
            step, bend = max(piece.miles, _NOTHING) / count, piece.turn / count
            place = pose.place
            rows.append((count, index, flown, step, bend, pose.direction, place.real, place.imag))
            flown += step * count
        pose = piece.end(pose)
    table = np.array(rows)
    counts = table[:, 0].astype(np.int64)
    firsts = np.cumsum(counts) - counts
    counts[-1] += 1
    _, indices, before, steps, bends, direction, east, north = np.repeat(table, counts, axis=0).T
    taken = np.arange(len(steps)) - np.repeat(firsts, counts)
    along, turned = taken * steps, taken * bends
    chord = along * np.sinc(turned / math.tau) * np.exp(1j * (direction + turned / 2))
    return before + along, east + 1j * north + chord, direction + turned, indices.astype(np.int64)


def _by(pose: Pose, corner: Vertex, following: Vertex) -> tuple[Piece, ...]:
    """The way to where the turn for the following corner begins."""
    to_go, onward = corner.place - pose.place, following.place - corner.place
    behind = abs(wrapped(cmath.phase(to_go) - pose.direction)) > math.pi / 2
    if abs(to_go) < 1e-3 or (behind and abs(to_go) < 2 * corner.radius):
        # The last turn has carried the aircraft past it, and nobody circles back for a fix.
        return ()
    arc, line = towards(pose, corner.place, corner.radius)
    if corner.fly_over or abs(onward) < 1e-3:
        return arc, line
    early = lead(following.radius, cmath.phase(onward) - pose.direction - arc.turn)
    return arc, Piece(max(line.miles - early, 0))


def _flyable(miles: Floats, wanted: Floats, first: float, last: float) -> Floats:
    """The heights, eased where they change too steeply. The ends stay."""
    steepest = max(_STEEPEST_FEET_PER_MILE, abs(last - first) / miles[-1])
    reach = steepest * miles
    eased = (lower_envelope(wanted, reach) - lower_envelope(-wanted, reach)) / 2
    eased = np.clip(eased, last - (reach[-1] - reach), last + (reach[-1] - reach))
    return np.clip(eased, first - reach, first + reach)


def lower_envelope(values: Floats, reach: Floats) -> Floats:
    """The greatest values not above these that change no faster than `reach` grows."""
    rising = np.minimum.accumulate(values - reach) + reach
    lowest: Floats = np.minimum.accumulate((rising + reach)[::-1])[::-1] - reach
    return lowest
