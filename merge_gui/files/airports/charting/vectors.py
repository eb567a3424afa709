"""The invented tracks that lead to the final approach from where an arrival procedure ends.

They are those that a controller would give by radar vectors. Places are relative to the runway, as
`RunwayFrame` gives them. The gate is the fix on the centreline by which arrivals are on the final
approach. A downwind runs outward beside the centreline, and a base leg leads from it to the
centreline. A trombone is a downwind that can be extended to absorb delay.

The arrivals on one side of the runway share one downwind, so that their tracks do not cross.
"""

import cmath
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from merge_gui.files.airports.airport import ArrivalStep
from merge_gui.files.airports.charting.draft import ChartDraft, DraftBranch, RunwayFrame
from solvers.airspace import Trombone

TURN_TO_GATE_NM = 3.0
"""The distance from the turn onto the final approach to the gate."""
TROMBONE_NM = 10.0
MIN_DOWNWIND_OFFSET_NM = 2.5
MAX_DOWNWIND_OFFSET_NM = 8.5

_DOWNWIND_OFFSET_NM = 5.0
_DOWNWIND_LENGTH_NM = 6.0
_MAX_SHARED_DOWNWIND_NM = 20
_SAME_DOWNWIND_NM = 1.5
_MIN_STRAIGHT_IN_NM = 4
_MIN_BASE_LEG_NM = 3
_MIN_STRAIGHT_NM = 2
_CLEARANCE_NM = 3
_U_TURN_WIDTH_NM = 4.5
_TURN_RADIUS_NM = 3.0
_MAX_TURN_RAD = math.radians(130)
_MAX_TURN_ONTO_DOWNWIND_RAD = math.radians(110)
_REVERSAL_RAD = math.radians(140)
_INBOUND_TOLERANCE_RAD = math.radians(40)
_CROSSWIND_TURNS_DEG = (45, -45, 70, -70, 90, -90)


class _Downwind(NamedTuple):
    """A downwind that others can join: its fixes from there to the centreline, and its trombone."""

    fixes: tuple[str, ...]
    trombone: Trombone
    entry: complex
    far_end_nm: float


class _Join(NamedTuple):
    """The fixes after the end of a procedure, their trombone, and a description for the user."""

    fixes: Sequence[str]
    trombone: Trombone | None
    words: str


class Vectoring:
    """Leads arrivals to the centreline of the runway of `frame`, outside its `gate`.

    New fixes and assumptions go to `draft`.
    """

    def __init__(self, draft: ChartDraft, frame: RunwayFrame, gate: str) -> None:
        self._draft = draft
        self._frame = frame
        self._gate = gate
        self.base_turn_nm = frame.out_nm(gate) + TURN_TO_GATE_NM
        """How far out an aircraft with no delay turns base."""
        self._downwind_by_side: dict[float, _Downwind] = {}

    def add_base_leg(self, branch: DraftBranch, trombone: Trombone) -> None:
        """Turn `branch` base at its last fix, which is that of `trombone`, and add that scheme."""
        # A trombone moves the base turn, so that cannot be a fly-over fix.
        branch.steps[-1] = branch.steps[-1]._replace(fly_over=False)
        entry, base = branch.fixes[-2:]
        branch.steps.append(ArrivalStep(self._open_downwind(entry, base, trombone).fixes[-1]))
        branch.schemes.append(trombone)

    def base_turn_at(self, corner: complex) -> str:
        """Return a new fix for a base turn at `corner`, or that of a downwind just beside it."""
        known = self._downwind_by_side.get(math.copysign(1, corner.imag))
        if known and abs(self._frame.place(known.trombone.fix) - corner) < _SAME_DOWNWIND_NM:
            return known.trombone.fix
        return self._frame.add_fix("BASE", corner, corner.imag)

    def soonest_base_turn_nm(self, branch: DraftBranch, index: int) -> float:
        """Return the nearest base turn that leaves room to complete the turn at step `index`."""
        step = branch.steps[index]
        place = self._frame.place(step.fix)
        before = self._frame.place(branch.steps[index - 1].fix)
        turn = abs(cmath.phase(place - before)) if index else 0
        # Both lengths are in turn radii.
        turn_length = math.tan(min(turn, _MAX_TURN_RAD) / 2)
        overshoot = 2 * math.sin(min(turn, math.pi / 2)) if step.fly_over or step.hold else 0
        return place.real + _MIN_STRAIGHT_NM + _TURN_RADIUS_NM * (turn_length + overshoot)

    def lead_in(self, branches: Sequence[DraftBranch]) -> None:
        """Extend `branches` to the centreline. Those that end at one fix stay together."""
        by_end: dict[str, list[DraftBranch]] = defaultdict(list)
        for branch in branches:
            by_end[branch.steps[-1].fix].append(branch)

        def order(end: str) -> tuple[bool, bool]:
            """Those that can only fly a downwind come first, so that the others can avoid it."""
            place = self._frame.place(end)
            return self._is_in_front(place), not self._is_beside_final(place)

        for end in sorted(by_end, key=order):
            group = by_end[end]
            join = self._choose_join(end, group)
            fixes = [*self._crosswind(end, group, join), *join.fixes]
            for branch in group:
                branch.steps += map(ArrivalStep, fixes)
                if join.trombone is not None:
                    branch.schemes.append(join.trombone)
            self._draft.assume(
                "The tracks from the end of a procedure to the final approach are invented: {}.",
                f"{end} {join.words} to {self._frame.runway}",
                leading=True,
            )

    def _choose_join(self, end: str, group: Sequence[DraftBranch]) -> _Join:
        place = self._frame.place(end)
        arrival = self._last_segment(group[0])
        # Near the centreline, a branch goes on to the side towards which it is moving.
        side = math.copysign(1, place.imag if abs(place.imag) > 1 else place.imag + arrival.imag)
        downwind = self._downwind_by_side.get(side)
        if self._can_go_direct(place):
            around = self._around(downwind, place, self._frame.out_nm(self._gate))
            return around or _Join([self._gate], None, "direct")
        if is_in_approach_sector(place) and arrival.real < 0:
            return _Join([], None, "straight in")
        if self._can_turn_base(place):
            around = self._around(downwind, place, self.base_turn_nm)
            return around or _Join([self._turn_fix(self.base_turn_nm, side)], None, "by a base leg")
        if self._is_beside_final(place):
            shared = None if downwind is None else self._onto(downwind, place)
            return shared or self._downwind_from(end, group)
        offset_nm = abs(downwind.entry.imag) if downwind else _DOWNWIND_OFFSET_NM
        flies_inbound = abs(cmath.phase(-arrival)) < _INBOUND_TOLERANCE_RAD
        if flies_inbound and abs(abs(place.imag) - offset_nm) < _CLEARANCE_NM:
            # The downwind on this side would lead back along the track just flown.
            side = -side
        return self._by_downwind(place, side)

    def _by_downwind(self, place: complex, side: float) -> _Join:
        """Join the downwind on `side`, or a new one if there is none that can be reached."""
        known = self._downwind_by_side.get(side)
        if known is not None and (join := self._onto(known, place)):
            return join
        start_nm = self.base_turn_nm - _DOWNWIND_LENGTH_NM
        if abs(place.imag) < _DOWNWIND_OFFSET_NM + _CLEARANCE_NM:
            start_nm = max(start_nm, place.real + _MIN_STRAIGHT_NM)
        return self._new_downwind(complex(start_nm, side * _DOWNWIND_OFFSET_NM), place)

    def _new_downwind(self, start: complex, place: complex) -> _Join:
        """Add a downwind that begins at `start`, and join it from `place`."""
        entry = self._frame.add_fix("DOWN", start, start.imag)
        base = self._frame.add_fix("BASE", start + _DOWNWIND_LENGTH_NM, start.imag)
        downwind = self._open_downwind(entry, base, Trombone(base, TROMBONE_NM, invented=True))
        return self._onto(downwind, place) or _by_fixes([], downwind, place)

    def _downwind_from(self, end: str, group: Sequence[DraftBranch]) -> _Join:
        """Turn downwind at `end` itself, or beside it if that would be back along the track."""
        place = self._frame.place(end)
        if any(is_reversal(self._last_segment(each), 1) for each in group):
            side = math.copysign(1, place.imag)
            return self._new_downwind(place + 1j * side * _U_TURN_WIDTH_NM, place)
        soonest_nm = max(self.soonest_base_turn_nm(each, len(each.steps) - 1) for each in group)
        corner = complex(max(self.base_turn_nm, soonest_nm), place.imag)
        base = self.base_turn_at(corner)
        downwind = self._open_downwind(end, base, Trombone(base, TROMBONE_NM, invented=True))
        return _by_fixes([], downwind, place)

    def _open_downwind(self, entry: str, base: str, trombone: Trombone) -> _Downwind:
        """Return the downwind from `entry` to `base`. The first on a side is offered to others."""
        start, corner = self._frame.place(entry), self._frame.place(base)
        fixes = (entry, base, self._turn_fix(corner.real, corner.imag))
        downwind = _Downwind(fixes, trombone, start, corner.real + trombone.miles)
        if abs(corner - start) <= _MAX_SHARED_DOWNWIND_NM:
            self._downwind_by_side.setdefault(math.copysign(1, corner.imag), downwind)
        return downwind

    def _onto(self, downwind: _Downwind, place: complex) -> _Join | None:
        """Return the way from `place` onto `downwind`, or None if there is no room to turn."""
        entry = downwind.entry
        side = math.copysign(1, entry.imag)
        if place.real < -4 and entry.real > 1:
            # From beyond the far end of the runway, pass beside the airport and not over it.
            abeam = self._frame.add_fix("ABEAM", complex(-1, entry.imag), side)
            return _by_fixes([abeam], downwind, place)
        is_at_entry = abs(entry - place) < 1
        if is_at_entry or abs(cmath.phase(entry - place)) <= _MAX_TURN_ONTO_DOWNWIND_RAD:
            return _by_fixes([], downwind, place)
        if side * (place.imag - entry.imag) < MIN_DOWNWIND_OFFSET_NM:
            return None
        # Fly back outside the downwind, and turn onto it.
        corner = self._frame.add_fix("BACK", entry + 1j * side * _U_TURN_WIDTH_NM, side)
        return _by_fixes([corner], downwind, place)

    def _around(self, downwind: _Downwind | None, place: complex, out_nm: float) -> _Join | None:
        """Return a way around a trombone that is between `place` and the centreline at `out_nm`."""
        if downwind is None:
            return None
        if place.real > downwind.far_end_nm:
            share = (downwind.far_end_nm - out_nm) / (place.real - out_nm)
            passes_inside_trombone = share * abs(place.imag) < 1
            if passes_inside_trombone:
                return None
        outer_nm = downwind.far_end_nm + _CLEARANCE_NM
        if place.real >= outer_nm:
            return _Join([self._frame.add_fix("LONG", outer_nm)], None, "by a long final")
        return self._onto(downwind, place)

    def _crosswind(self, end: str, group: Sequence[DraftBranch], join: _Join) -> list[str]:
        """Return a fix to one side of `end` if `join` would turn an arrival back on itself."""
        if not join.fixes or (join.trombone and join.trombone.fix == join.fixes[0]):
            return []
        place = self._frame.place(end)
        onward = self._frame.place(join.fixes[0]) - place
        arrivals = [self._last_segment(branch) for branch in group]

        def sharpest_turn(first: complex) -> float:
            return max(abs(cmath.phase(first * each.conjugate())) for each in arrivals)

        def sharpest_turn_by(step: complex) -> float:
            return max(sharpest_turn(step), abs(cmath.phase((onward - step) / step)))

        if not any(is_reversal(each, onward) for each in arrivals):
            return []
        directions = (cmath.phase(onward) + math.radians(turn) for turn in _CROSSWIND_TURNS_DEG)
        step = min(
            (cmath.rect(_U_TURN_WIDTH_NM, each) for each in directions), key=sharpest_turn_by
        )
        if sharpest_turn_by(step) >= sharpest_turn(onward):
            return []
        return [self._frame.add_fix("CROSS", place + step, (place + step).imag)]

    def _turn_fix(self, out_nm: float, side: float) -> str:
        # Each side has its own fix for the turn onto final, so that the two merge only after it.
        return self._frame.add_fix("TURN", out_nm, side)

    def _last_segment(self, branch: DraftBranch) -> complex:
        places = [self._frame.place(fix) for fix in branch.fixes[-2:]]
        return places[1] - places[0] if len(places) > 1 else -places[0]

    def _can_go_direct(self, place: complex) -> bool:
        beyond_gate_nm = place.real - self._frame.out_nm(self._gate)
        return beyond_gate_nm >= max(abs(place.imag), _MIN_STRAIGHT_NM)

    def _can_turn_base(self, place: complex) -> bool:
        offset_nm = abs(place.imag)
        return offset_nm >= _MIN_BASE_LEG_NM and place.real >= self.base_turn_nm - offset_nm / 4

    def _is_in_front(self, place: complex) -> bool:
        return self._can_go_direct(place) or self._can_turn_base(place)

    def _is_beside_final(self, place: complex) -> bool:
        is_at_offset = MIN_DOWNWIND_OFFSET_NM <= abs(place.imag) <= MAX_DOWNWIND_OFFSET_NM
        return is_at_offset and place.real >= self.base_turn_nm - _DOWNWIND_LENGTH_NM


def is_in_approach_sector(place: complex) -> bool:
    """Return whether a place is within about 14° of the centreline, and not too near to land."""
    return place.real > _MIN_STRAIGHT_IN_NM and abs(place.imag) < place.real / 4


def is_reversal(before: complex, after: complex) -> bool:
    """Return whether a turn from the direction `before` to `after` leads back along the track."""
    return abs(cmath.phase(after * before.conjugate())) > _REVERSAL_RAD


def _by_fixes(first: Sequence[str], downwind: _Downwind, place: complex) -> _Join:
    """Return the join from `place` by the fixes `first`, and then along `downwind`."""
    is_at_entry = abs(downwind.entry - place) < 1
    rest = downwind.fixes[1:] if is_at_entry else downwind.fixes
    return _Join([*first, *rest], downwind.trombone, "by a downwind")
