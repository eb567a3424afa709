"""Arcs and straight lines that join one place and direction to the next."""

import cmath
import math
from typing import NamedTuple

_SHARPEST_ANTICIPATED = math.radians(120)
_LOOP = math.radians(150)
_ROUNDING = 1e-6


class Pose(NamedTuple):
    place: complex
    direction: float


class Piece(NamedTuple):
    """An arc that turns by `turn` radians, to the left if positive; with no turn, a line."""

    miles: float
    turn: float = 0.0

    def end(self, start: Pose) -> Pose:
        half = self.turn / 2
        chord = self.miles * (math.sin(half) / half if half else 1)
        place = start.place + cmath.rect(chord, start.direction + half)
        return Pose(place, start.direction + self.turn)


def wrapped(angle: float) -> float:
    return math.remainder(angle, math.tau)


def lead(radius: float, turn: float) -> float:
    """How far before a fix a fly-by turn begins. A reversal would begin endlessly far before."""
    return radius * math.tan(min(abs(wrapped(turn)), _SHARPEST_ANTICIPATED) / 2)


def towards(start: Pose, target: complex, radius: float) -> tuple[Piece, Piece]:
    """A turn and a line to the target, or as near as the turn gets if it lies inside."""
    seen = (target - start.place) * cmath.rect(1, -start.direction)
    from_centre = complex(seen.real, abs(seen.imag) - radius)
    line = math.sqrt(max(abs(from_centre) ** 2 - radius**2, 0))
    turn = _onward(cmath.phase(from_centre) + math.atan2(radius, line))
    return Piece(radius * turn, math.copysign(turn, seen.imag)), Piece(line)


def onto(start: Pose, target: complex, direction: float | None, radius: float) -> tuple[Piece, ...]:
    """The way to cross the target exactly, in this direction if one is given.

    Where there is no room for that but by a loop, the turns are made just tight enough.
    """
    seen = (target - start.place) * cmath.rect(1, -start.direction)
    if direction is None:
        through_target = abs(seen) ** 2 / (2 * abs(seen.imag)) if seen.imag else radius
        return towards(start, target, min(radius, through_target))
    end, bearing = Pose(target, direction), cmath.phase(target - start.place)
    most = abs(cmath.phase(seen)) + abs(wrapped(direction - bearing)) + _LOOP

    def without_loop(tried: float) -> tuple[Piece, ...] | None:
        pieces = _turn_line_turn(start, end, tried)
        return pieces if sum(abs(piece.turn) for piece in pieces) <= most else None

    if found := without_loop(radius):
        return found
    low, high, found = 0.0, radius, _turn_line_turn(start, end, 0)
    for _ in range(10):
        middle = (low + high) / 2
        if pieces := without_loop(middle):
            low, found = middle, pieces
        else:
            high = middle
    return found


def racetrack(direction: float, axis: float, hand: int, radius: float, leg: float) -> list[Piece]:
    """One lap that ends as it began, with straight legs along `axis`. Left is `hand` 1.

    It touches the track at the start, so it is joined from any direction by one turn.
    """
    first = math.pi - _onward(hand * (direction - axis)) % math.pi
    out, back, rest = (Piece(radius * t, hand * t) for t in (first, math.pi, math.pi - first))
    return [out, Piece(leg), back, Piece(leg), rest]


def _turn_line_turn(start: Pose, end: Pose, radius: float) -> tuple[Piece, ...]:
    """The shortest of Dubins's four paths that have a line in the middle."""
    ways, apart = [], end.place - start.place
    start_left, end_left = (1j * cmath.rect(radius, each.direction) for each in (start, end))
    for first, second in ((1, 1), (-1, -1), (1, -1), (-1, 1)):
        between = apart + second * end_left - first * start_left
        offset = (first - second) * radius
        if abs(between) >= abs(offset):
            line = math.sqrt(abs(between) ** 2 - offset**2)
            along = cmath.phase(between) + math.atan2(offset, line)
            out = _onward(first * (along - start.direction))
            back = _onward(second * (end.direction - along))
            length = line + (radius + _ROUNDING) * (out + back)
            ways.append((length, radius * out, first * out, line, radius * back, second * back))
    best = min(ways)
    return Piece(*best[1:3]), Piece(best[3]), Piece(*best[4:])


def _onward(angle: float) -> float:
    """From 0 to a full circle; a hair short of none is none."""
    return max((angle + _ROUNDING) % math.tau - _ROUNDING, 0)
