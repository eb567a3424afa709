"""Construction of a runway's final approach, and of the path that joins each arrival to it.

A place in this module is a complex number relative to the runway. Its real part is the distance
out from the threshold along the extended centreline, and its imaginary part is the distance to one
side, both in NM.

The gate is the fix on the centreline by which arrivals are on the final approach. A downwind runs
outward beside the centreline, and a base leg leads from it to the centreline. A trombone is a
downwind that can be extended to absorb delay.
"""

import cmath
import math
from collections.abc import Sequence

from merge_gui.files.airports.airport import ArrivalStep
from merge_gui.files.airports.charting.branches import rename_repeated_fixes
from merge_gui.files.airports.charting.draft import ChartDraft, DraftBranch
from solvers.airspace import PointMerge, Trombone
from solvers.airspace.chart.plane import angle_of, course_of

_DEFAULT_GATE_NM = 8.0
_MIN_GATE_NM = 6.5
_MAX_GATE_NM = 15.0
_FINAL_APPROACH_FIX_NM = 5.0
_MAX_FINAL_NM = 30
_MIN_STRAIGHT_IN_NM = 4
_MIN_FIX_SPACING_NM = 1.4
_TURN_TO_GATE_NM = 3.0
"""The distance from the turn onto the final approach to the gate."""

_MIN_BASE_LEG_NM = 3
_DEFAULT_DOWNWIND_OFFSET_NM = 5.0
_MIN_DOWNWIND_OFFSET_NM = 2.5
_MAX_DOWNWIND_OFFSET_NM = 12.0
_DOWNWIND_LENGTH_NM = 6.0
_DOWNWIND_END_RANGE_NM = (-15, 40)
"""How far out a published downwind may end."""
_MAX_BASE_LEG_DRIFT_NM = 6
"""How far along the centreline a published base leg may move from the end of its downwind."""
_MAX_BASE_FIX_EXCESS_NM = 5
"""How far beyond the usual base turn a published fix may be, and still serve as that turn."""
_DEFAULT_TROMBONE_NM = 10.0
_MIN_TROMBONE_NM = 4.0

_TURN_RADIUS_NM = 3.0
_MIN_STRAIGHT_NM = 2
_MAX_TURN_RAD = math.radians(130)
_PARALLEL_TOLERANCE_RAD = math.radians(20)
_OUTBOUND_TOLERANCE_RAD = math.radians(45)


class FinalBuilder:
    """Builds the final approach to one runway, and joins arrivals to it.

    Parameters
    ----------
    draft : ChartDraft
        Receives the new fixes and the assumptions.
    runway : str
        The runway's name.
    branches : sequence of DraftBranch
        All arrivals to the runway. Their fixes on the centreline become the final approach. Fixes
        over the runway itself are removed from those that fly straight in.
    """

    def __init__(self, draft: ChartDraft, runway: str, branches: Sequence[DraftBranch]) -> None:
        self._draft = draft
        self._runway = runway
        end = draft.airport.runways[runway].runway
        self._threshold = draft.plane.place(end.latitude, end.longitude)
        self._outward = -cmath.rect(1, angle_of(end.course))
        self._side_by_last_fix: dict[str, float] = {}
        for branch in branches:
            self._remove_fixes_over_runway(branch)
        self._final_starts = {branch: self._find_final_start(branch) for branch in branches}
        self._downwinds = {
            branch: found for branch in branches if (found := self._find_downwind(branch))
        }
        self._align_shared_downwinds()

        published = [
            fix for branch in branches for fix in branch.fixes[self._final_starts[branch] :]
        ]
        self._gate = self._choose_gate(published)
        self._base_turn_nm = self._out_nm(self._gate) + _TURN_TO_GATE_NM
        self._final_fixes = self._choose_final_fixes(published)
        draft.assume(
            "The final approach is straight, on a 3° slope: {}.",
            f"{self._out_nm(self._gate):.1f} NM from {self._gate} to runway {runway}",
        )

    def join(self, branch: DraftBranch) -> None:
        """Extend `branch`, one of those given to the constructor, to the threshold.

        Its steps are changed in place, and it gains a trombone if it joins by a downwind.
        """
        final_start = self._final_starts[branch]
        published_final = {step.fix: step for step in branch.steps[final_start:]}
        downwind = self._downwinds.get(branch)
        if downwind is not None:
            self._make_trombone(branch, *downwind, reaches_final=bool(published_final))
        elif published_final:
            del branch.steps[final_start + 1 :]
        else:
            self._add_vectors(branch)
        joins_at_nm = self._out_nm(branch.steps[-1].fix)
        branch.steps += [
            published_final.get(fix, ArrivalStep(fix))
            for fix in self._final_fixes
            if self._out_nm(fix) < joins_at_nm - 1
        ]
        steps = rename_repeated_fixes(self._draft, branch.steps)
        if steps != branch.steps:
            # If an arc passes a fix of the final approach, that visit has been renamed. A scheme
            # that starts or ends there would now refer to the wrong visit.
            renamed = {old.fix for old, new in zip(branch.steps, steps, strict=True) if old != new}
            branch.schemes = [
                scheme
                for scheme in branch.schemes
                if scheme.fix not in renamed
                and not (isinstance(scheme, PointMerge) and scheme.last in renamed)
            ]
            branch.steps = steps

    def _choose_gate(self, published: Sequence[str]) -> str:
        gates = [fix for fix in published if _MIN_GATE_NM <= self._out_nm(fix) <= _MAX_GATE_NM]
        return min(gates, key=self._out_nm) if gates else self._add_fix("GATE", _DEFAULT_GATE_NM)

    def _choose_final_fixes(self, published: Sequence[str]) -> list[str]:
        """Return the fixes of the final approach, from the outermost to the threshold."""
        fixes = [self._gate]
        for fix in [*published, self._add_fix("FAF", _FINAL_APPROACH_FIX_NM)]:
            gaps_nm = (abs(self._out_nm(fix) - self._out_nm(other)) for other in fixes)
            if min(gaps_nm) > _MIN_FIX_SPACING_NM:
                fixes.append(fix)
        return [*sorted(fixes, key=self._out_nm, reverse=True), self._add_fix("RW", 0)]

    def _remove_fixes_over_runway(self, branch: DraftBranch) -> None:
        """An arrival that flies straight in to a beacon at the airport is landing there."""
        places = [self._place(fix) for fix in branch.fixes]
        end = len(places)
        while end > _first_changeable_index(branch) + 1 and _is_over_runway(places[end - 1]):
            end -= 1
        if end < len(places) and _is_in_approach_sector(places[end - 1]):
            self._draft.assume("The final approach takes the place of {}.", *branch.fixes[end:])
            del branch.steps[end:]

    def _find_final_start(self, branch: DraftBranch) -> int:
        """Return the index from which a branch flies in along the centreline, or its length."""
        places = [self._place(fix) for fix in branch.fixes]
        no_final = len(places)
        start = len(places)
        while start > _first_changeable_index(branch) and _is_on_centreline(places[start - 1]):
            if start < len(places) and places[start - 1].real <= places[start].real:
                return no_final
            start -= 1
        if 0 < start < len(places):
            joining_segment = places[start] - places[start - 1]
            if abs(cmath.phase(joining_segment)) < _OUTBOUND_TOLERANCE_RAD:
                return no_final
        return start

    def _find_downwind(self, branch: DraftBranch) -> tuple[int, int] | None:
        """Return the first and last index of a branch's published downwind, if it has one."""
        places = [self._place(fix) for fix in branch.fixes]
        end = self._final_starts[branch] - 1
        first_changeable = _first_changeable_index(branch)
        ends_in_outward_vector = (
            end == len(branch.steps) - 1
            and branch.heading is not None
            and _is_outward(branch.heading / self._outward, _OUTBOUND_TOLERANCE_RAD)
        )
        nearest_nm, farthest_nm = _DOWNWIND_END_RANGE_NM
        # Up to two fixes of a base leg may lie between the downwind and the final approach.
        for last in range(end, max(end - 3, first_changeable - 1), -1):
            place = places[last]
            first = last
            while first > first_changeable and _is_outward(places[first] - places[first - 1]):
                first -= 1
            runs_outward = first < last or (ends_in_outward_vector and last == end)
            is_near = _is_at_downwind_offset(place) and nearest_nm < place.real < farthest_nm
            then_turns_in = all(
                abs(later.imag) < abs(place.imag)
                and abs(later.real - place.real) < _MAX_BASE_LEG_DRIFT_NM
                for later in places[last + 1 : end + 1]
            )
            # An early base turn would cut off a hold that lies further out.
            cuts_off_hold = any(
                branch.steps[index].hold and places[index].real > _DEFAULT_GATE_NM
                for index in range(first + 1, last + 1)
            )
            if runs_outward and is_near and then_turns_in and not cuts_off_hold:
                return first, last
        return None

    def _align_shared_downwinds(self) -> None:
        """Start a shared downwind where the last branch joins it, so that all can merge there."""
        downwind_ends = {
            (branch.fixes[first], branch.fixes[last])
            for branch, (first, last) in self._downwinds.items()
        }
        for branch, (first, last) in self._downwinds.items():
            fixes = branch.fixes
            joins = [i for i in range(first, last) if (fixes[i], fixes[last]) in downwind_ends]
            self._downwinds[branch] = max(joins, default=first), last

    def _make_trombone(
        self, branch: DraftBranch, first: int, last: int, *, reaches_final: bool
    ) -> None:
        """Turn base as early as possible on a published downwind, and make the rest a trombone."""
        published_end_nm = self._out_nm(branch.steps[last].fix)
        base = first + 1
        while base <= last and self._out_nm(branch.steps[base].fix) <= self._base_turn_nm - 1:
            base += 1
        before = self._place(branch.steps[base - 1].fix)
        soonest_nm = self._soonest_base_turn_nm(branch, base - 1)
        nearest_nm = soonest_nm - _TURN_TO_GATE_NM / 2
        farthest_nm = max(self._base_turn_nm, before.real) + _MAX_BASE_FIX_EXCESS_NM
        if base <= last and nearest_nm < self._out_nm(branch.steps[base].fix) < farthest_nm:
            del branch.steps[base + 1 :]
        else:
            del branch.steps[base:]
            corner = complex(max(self._base_turn_nm, soonest_nm), before.imag)
            branch.steps.append(ArrivalStep(self._add_fix("BASE", corner, before.imag)))
        length_nm = published_end_nm - self._out_nm(branch.steps[-1].fix)
        if length_nm >= (_MIN_TROMBONE_NM if reaches_final else _DEFAULT_TROMBONE_NM):
            sentence = (
                "Downwinds are trombones, from an early base turn to their published end: {}."
            )
        else:
            sentence = "Downwinds are extended to a base turn, as trombones: {}."
            length_nm = _DEFAULT_TROMBONE_NM
        self._draft.assume(sentence, self._add_trombone(branch, round(length_nm, 1)))

    def _soonest_base_turn_nm(self, branch: DraftBranch, index: int) -> float:
        """Return the nearest base turn that leaves room to complete the turn at step `index`."""
        step = branch.steps[index]
        place = self._place(step.fix)
        turn = abs(cmath.phase(place - self._place(branch.steps[index - 1].fix))) if index else 0
        # Both lengths are in turn radii.
        turn_length = math.tan(min(turn, _MAX_TURN_RAD) / 2)
        overshoot = 2 * math.sin(min(turn, math.pi / 2)) if step.fly_over or step.hold else 0
        return place.real + _MIN_STRAIGHT_NM + _TURN_RADIUS_NM * (turn_length + overshoot)

    def _add_vectors(self, branch: DraftBranch) -> None:
        """Lead a branch to the centreline, as a controller would, from where its procedure ends."""
        end = branch.steps[-1].fix
        place = self._place(end)
        offset_nm = abs(place.imag)
        last_segment = (
            place - self._place(branch.steps[-2].fix) if len(branch.steps) > 1 else -place
        )
        # Near the centreline, a branch goes on to the side towards which it is moving.
        side = math.copysign(1, place.imag if offset_nm > 1 else place.imag + last_segment.imag)
        # Arrivals that end together stay together, even on the centreline.
        side = self._side_by_last_fix.setdefault(end, side)
        beyond_gate_nm = place.real - self._out_nm(self._gate)
        downwind_start_nm = self._base_turn_nm - _DOWNWIND_LENGTH_NM
        if beyond_gate_nm >= max(offset_nm, _MIN_STRAIGHT_NM):
            branch.steps.append(ArrivalStep(self._gate))
            self._draft.assume(
                f"Arrivals go direct to {self._gate} from where they end: {{}}.", end
            )
        elif _is_in_approach_sector(place) and last_segment.real < 0:
            self._draft.assume(f"Arrivals go straight in to {self._runway} from {{}}.", end)
        elif offset_nm >= _MIN_BASE_LEG_NM and place.real >= self._base_turn_nm - offset_nm / 4:
            branch.steps.append(ArrivalStep(self._add_fix("TURN", self._base_turn_nm, side)))
            self._draft.assume(f"Arrivals are given a base leg to {self._runway} from {{}}.", end)
        elif place.real >= downwind_start_nm and _is_at_downwind_offset(place):
            soonest_nm = self._soonest_base_turn_nm(branch, len(branch.steps) - 1)
            corner = complex(max(self._base_turn_nm, soonest_nm), place.imag)
            branch.steps.append(ArrivalStep(self._add_fix("BASE", corner, side)))
            self._draft.assume(
                "Arrivals that end beside the final turn downwind there, into a trombone: {}.",
                self._add_trombone(branch, _DEFAULT_TROMBONE_NM),
            )
        else:
            self._add_downwind(branch, downwind_start_nm, side)

    def _add_downwind(self, branch: DraftBranch, start_nm: float, side: float) -> None:
        """Add a whole downwind with a trombone, on the `side` (1 or -1) of the centreline."""
        end = branch.steps[-1].fix
        place = self._place(end)
        offset_nm = side * _DEFAULT_DOWNWIND_OFFSET_NM
        if place.real >= start_nm:
            start_nm = place.real + _MIN_STRAIGHT_NM
        corners = [("DOWN", complex(start_nm, offset_nm))]
        if place.real < -4:
            # From beyond the far end of the runway, pass beside the airport and not over it.
            corners.insert(0, ("ABEAM", complex(-1, offset_nm)))
        for prefix, corner in corners:
            if abs(corner - place) > 1:
                branch.steps.append(ArrivalStep(self._add_fix(prefix, corner, side)))
        base_turn = complex(start_nm + _DOWNWIND_LENGTH_NM, offset_nm)
        branch.steps.append(ArrivalStep(self._add_fix("BASE", base_turn, side)))
        trombone = self._add_trombone(branch, _DEFAULT_TROMBONE_NM)
        self._draft.assume(
            f"Arrivals are given a downwind to {self._runway}, {_DEFAULT_DOWNWIND_OFFSET_NM:g} NM "
            f"wide, with a trombone of {trombone}, from {{}}.",
            end,
        )

    def _add_trombone(self, branch: DraftBranch, length_nm: float) -> str:
        """Add a base leg and a trombone at a branch's last fix, and describe it for a note."""
        # A trombone moves the base turn, so that cannot be a fly-over fix.
        branch.steps[-1] = branch.steps[-1]._replace(fly_over=False)
        base = branch.steps[-1].fix
        place = self._place(base)
        # Each side has its own fix for the turn onto final, so that the two merge only after it.
        branch.steps.append(ArrivalStep(self._add_fix("TURN", place.real, place.imag)))
        branch.schemes.append(Trombone(base, length_nm))
        return f"{length_nm:g} NM at {base}"

    def _add_fix(self, prefix: str, place: complex, side: float = 0) -> str:
        """Add a fix named like `BASE27N`. Unless `side` is 0, its sign gives the compass letter."""
        name = f"{prefix}{self._runway}"
        if side:
            course_to_side = course_of(cmath.phase(1j * side * self._outward))
            name += "NESW"[round(course_to_side / 90) % 4]
        return self._draft.add_fix(name, self._threshold + place * self._outward)

    def _place(self, fix: str) -> complex:
        return (self._draft.place(fix) - self._threshold) / self._outward

    def _out_nm(self, fix: str) -> float:
        return self._place(fix).real


def _first_changeable_index(branch: DraftBranch) -> int:
    """Return the index of the centre of a branch's point merge, or 0. The arc must not change."""
    arc_ends = [each.last for each in branch.schemes if isinstance(each, PointMerge)]
    return branch.fixes.index(arc_ends[0]) + 1 if arc_ends else 0


def _is_on_centreline(place: complex) -> bool:
    tolerance_nm = 0.3 + place.real / 40
    return 2 <= place.real <= _MAX_FINAL_NM and abs(place.imag) <= tolerance_nm


def _is_in_approach_sector(place: complex) -> bool:
    """Return whether a place is within about 14° of the centreline, and not too near to land."""
    return place.real > _MIN_STRAIGHT_IN_NM and abs(place.imag) < place.real / 4


def _is_at_downwind_offset(place: complex) -> bool:
    return _MIN_DOWNWIND_OFFSET_NM <= abs(place.imag) <= _MAX_DOWNWIND_OFFSET_NM


def _is_over_runway(place: complex) -> bool:
    return -3 <= place.real < 2 and abs(place.imag) <= 1


def _is_outward(segment: complex, tolerance_rad: float = _PARALLEL_TOLERANCE_RAD) -> bool:
    return abs(cmath.phase(segment)) <= tolerance_rad
