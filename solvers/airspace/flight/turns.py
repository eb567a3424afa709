"""Plane geometry of turns: the arcs and straight lines that lead from one pose to another.

Places are complex numbers in NM. Angles are in radians, anticlockwise from east.
"""

import cmath
import math
from collections.abc import Iterable
from typing import NamedTuple

_MAX_ANTICIPATED_TURN_RAD = math.radians(120)
# A path that turns this much more than it needs to counts as a loop.
_LOOP_RAD = math.radians(150)
_RADIUS_BISECTIONS = 10
_ROUNDING = 1e-6
_LEFT = 1
_RIGHT = -1


class Pose(NamedTuple):
    """A place on the map, and a direction of travel."""

    place: complex
    direction: float


class Piece(NamedTuple):
    """An arc `miles` long that turns by `turn` radians, left if positive. With no turn, a line."""

    miles: float
    turn: float = 0.0

    def end(self, start: Pose) -> Pose:
        """Return the pose after flying this piece from `start`."""
        half = self.turn / 2
        chord = self.miles * (math.sin(half) / half if half else 1)
        place = start.place + cmath.rect(chord, start.direction + half)
        return Pose(place, start.direction + self.turn)


def pose_after(pose: Pose, pieces: Iterable[Piece]) -> Pose:
    """Return the pose after flying `pieces`, one after the other, from `pose`."""
    for piece in pieces:
        pose = piece.end(pose)
    return pose


def wrap_angle(angle: float) -> float:
    """Return the equivalent of `angle` that lies between −π and π."""
    return math.remainder(angle, math.tau)


def lead_distance(radius: float, turn: float) -> float:
    """Return how many NM before a fix a fly-by turn of `turn` radians and `radius` NM begins.

    The angle is capped, because the distance grows without limit as the turn nears a reversal.
    """
    return radius * math.tan(min(abs(wrap_angle(turn)), _MAX_ANTICIPATED_TURN_RAD) / 2)


def turn_towards(start: Pose, target: complex, radius: float) -> tuple[Piece, Piece]:
    """Return an arc of `radius` NM and a line that lead from `start` to `target`.

    If the target is inside the turning circle, the arc ends as near to it as it can.
    """
    relative = (target - start.place) * cmath.rect(1, -start.direction)
    from_centre = complex(relative.real, abs(relative.imag) - radius)
    line = math.sqrt(max(abs(from_centre) ** 2 - radius**2, 0))
    turn = _positive_angle(cmath.phase(from_centre) + math.atan2(radius, line))
    return Piece(radius * turn, math.copysign(turn, relative.imag)), Piece(line)


def turn_onto(
    start: Pose, target: complex, direction: float | None, radius: float
) -> tuple[Piece, ...]:
    """Return pieces from `start` that cross `target` exactly, in `direction` unless that is None.

    The turns have `radius` NM. If that would need a loop, they are made just tight enough to avoid
    it.
    """
    relative = (target - start.place) * cmath.rect(1, -start.direction)
    if direction is None:
        through_target = abs(relative) ** 2 / (2 * abs(relative.imag)) if relative.imag else radius
        return turn_towards(start, target, min(radius, through_target))
    end = Pose(target, direction)
    bearing = cmath.phase(target - start.place)
    max_total_turn = abs(cmath.phase(relative)) + abs(wrap_angle(direction - bearing)) + _LOOP_RAD

    def without_loop(tried: float) -> tuple[Piece, ...] | None:
        pieces = _turn_line_turn(start, end, tried)
        return pieces if sum(abs(piece.turn) for piece in pieces) <= max_total_turn else None

    if found := without_loop(radius):
        return found
    low, high = 0.0, radius
    found = _turn_line_turn(start, end, 0)
    for _ in range(_RADIUS_BISECTIONS):
        middle = (low + high) / 2
        if pieces := without_loop(middle):
            low, found = middle, pieces
        else:
            high = middle
    return found


def racetrack(
    direction: float, axis: float, turn_sign: int, radius: float, leg: float
) -> list[Piece]:
    """Return one lap of a holding pattern, which ends at the pose at which it began.

    The pattern touches the track at its start, so an aircraft joins it from any direction by one
    turn.

    Parameters
    ----------
    direction
        The aircraft's direction at the holding fix.
    axis
        The direction of the inbound leg.
    turn_sign
        1 for left turns, and −1 for right turns.
    radius
        The radius of the turns, in NM.
    leg
        The length of each straight leg, in NM.
    """
    first = math.pi - _positive_angle(turn_sign * (direction - axis)) % math.pi
    out, back, rest = (Piece(radius * t, turn_sign * t) for t in (first, math.pi, math.pi - first))
    return [out, Piece(leg), back, Piece(leg), rest]


def _turn_line_turn(start: Pose, end: Pose, radius: float) -> tuple[Piece, ...]:
    """Return the shortest of the four Dubins paths that consist of an arc, a line and an arc."""
    apart = end.place - start.place
    # From each pose to the centre of its left turn.
    start_left = 1j * cmath.rect(radius, start.direction)
    end_left = 1j * cmath.rect(radius, end.direction)
    paths = []
    for first, second in ((_LEFT, _LEFT), (_RIGHT, _RIGHT), (_LEFT, _RIGHT), (_RIGHT, _LEFT)):
        between_centres = apart + second * end_left - first * start_left
        offset = (first - second) * radius
        if abs(between_centres) >= abs(offset):
            line = math.sqrt(abs(between_centres) ** 2 - offset**2)
            along = cmath.phase(between_centres) + math.atan2(offset, line)
            out = _positive_angle(first * (along - start.direction))
            back = _positive_angle(second * (end.direction - along))
            length = line + (radius + _ROUNDING) * (out + back)
            paths.append((length, radius * out, first * out, line, radius * back, second * back))
    _, first_nm, first_turn, line_nm, second_nm, second_turn = min(paths)
    return Piece(first_nm, first_turn), Piece(line_nm), Piece(second_nm, second_turn)


def _positive_angle(angle: float) -> float:
    """Return the equivalent angle from 0 to 2π. A rounding error just below 0 gives 0, not 2π."""
    return max((angle + _ROUNDING) % math.tau - _ROUNDING, 0)
