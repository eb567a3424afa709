"""Construction of a runway's final approach, and of the published downwinds that lead to it.

Places are relative to the runway, as `RunwayFrame` gives them. `vectors` explains the terms, and
invents the tracks of the arrivals that end elsewhere.
"""

import cmath
import math
from collections.abc import Sequence

from merge_gui.files.airports.airport import ArrivalStep
from merge_gui.files.airports.charting.branches import rename_repeated_fixes
from merge_gui.files.airports.charting.draft import ChartDraft, DraftBranch, RunwayFrame
from merge_gui.files.airports.charting.profile import propagate_upper_limits
from merge_gui.files.airports.charting.vectors import (
    MAX_DOWNWIND_OFFSET_NM,
    MIN_DOWNWIND_OFFSET_NM,
    TROMBONE_NM,
    TURN_TO_GATE_NM,
    Vectoring,
    is_in_approach_sector,
    is_reversal,
)
from solvers.airspace import PointMerge, Trombone

_DEFAULT_GATE_NM = 8.0
_MIN_GATE_NM = 6.5
_MAX_GATE_NM = 15.0
_FINAL_APPROACH_FIX_NM = 5.0
_MAX_FINAL_NM = 30
_MIN_FIX_SPACING_NM = 1.4

_MAX_CIRCUIT_OFFSET_NM = 12.0
"""How wide a downwind may be if the procedure itself goes on to a vector or to the final."""
_DOWNWIND_END_RANGE_NM = (-15, 40)
"""How far out a published downwind may end."""
_MAX_BASE_LEG_DRIFT_NM = 6
"""How far along the centreline a published base leg may move from the end of its downwind."""
_MAX_BASE_FIX_EXCESS_NM = 5
"""How far beyond the usual base turn a published fix may be, and still serve as that turn."""
_MIN_TROMBONE_NM = 4.0
_LOW_END_FT = 3000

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
        self._branches = branches
        self._frame = RunwayFrame(draft, runway)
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
        self._final_fixes = self._choose_final_fixes(published)
        draft.final_fixes.update(published, self._final_fixes)
        draft.thresholds.add(self._final_fixes[-1])
        draft.assume(
            "The final approach is straight: {}.",
            f"{self._frame.out_nm(self._gate):.1f} NM from {self._gate} to runway {runway} on a "
            f"{draft.airport.runways[runway].glide_slope_deg:g}° slope",
        )

    def join_all(self) -> None:
        """Extend the branches to the threshold.

        Their steps are changed in place, and those that join by a downwind gain a trombone.
        """
        published_finals = {
            branch: {step.fix: step for step in branch.steps[start:]}
            for branch, start in self._final_starts.items()
        }
        # Routes share their heights once merged, so those that end low get tracks of their own.
        usual = Vectoring(self._draft, self._frame, self._gate)
        low_frame = RunwayFrame(self._draft, self._frame.runway, "-LOW")
        low = Vectoring(self._draft, low_frame, self._gate)
        ending_low = [each for each in self._branches if self._ends_low(each)]
        if len(ending_low) == len(self._branches):
            ending_low = []
        vectoring_of = {each: low if each in ending_low else usual for each in self._branches}
        vectored = []
        for branch in self._branches:
            reaches_final = bool(published_finals[branch])
            if branch in self._downwinds:
                self._make_trombone(branch, vectoring_of[branch], reaches_final=reaches_final)
            elif reaches_final:
                del branch.steps[self._final_starts[branch] + 1 :]
            else:
                vectored.append(branch)
        for vectoring in (usual, low):
            vectoring.lead_in([each for each in vectored if vectoring_of[each] is vectoring])
        for branch in self._branches:
            self._add_final(branch, published_finals[branch])

    def _ends_low(self, branch: DraftBranch) -> bool:
        """Return whether a branch has come down low before it reaches the final approach."""
        *_, last = propagate_upper_limits(branch.steps[: max(self._final_starts[branch], 1)])
        elevation_ft = self._draft.airport.runways[branch.runway].elevation_ft
        return last.ceiling_ft < elevation_ft + _LOW_END_FT

    def _add_final(self, branch: DraftBranch, published_final: dict[str, ArrivalStep]) -> None:
        joins_at_nm = self._frame.out_nm(branch.steps[-1].fix)
        branch.steps += [
            published_final.get(fix, ArrivalStep(fix))
            for fix in self._final_fixes
            if self._frame.out_nm(fix) < joins_at_nm - 1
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
        gates = [
            fix for fix in published if _MIN_GATE_NM <= self._frame.out_nm(fix) <= _MAX_GATE_NM
        ]
        return (
            min(gates, key=self._frame.out_nm)
            if gates
            else self._frame.add_fix("GATE", _DEFAULT_GATE_NM)
        )

    def _choose_final_fixes(self, published: Sequence[str]) -> list[str]:
        """Return the fixes of the final approach, from the outermost to the threshold."""
        fixes = [self._gate]
        for fix in [*published, self._frame.add_fix("FAF", _FINAL_APPROACH_FIX_NM)]:
            gaps_nm = (abs(self._frame.out_nm(fix) - self._frame.out_nm(other)) for other in fixes)
            if min(gaps_nm) > _MIN_FIX_SPACING_NM:
                fixes.append(fix)
        return [*sorted(fixes, key=self._frame.out_nm, reverse=True), self._frame.add_fix("RW", 0)]

    def _remove_fixes_over_runway(self, branch: DraftBranch) -> None:
        """An arrival that flies straight in to a beacon at the airport is landing there."""
        places = [self._frame.place(fix) for fix in branch.fixes]
        end = len(places)
        while end > _first_changeable_index(branch) + 1 and _is_over_runway(places[end - 1]):
            end -= 1
        if end < len(places) and is_in_approach_sector(places[end - 1]):
            del branch.steps[end:]

    def _find_final_start(self, branch: DraftBranch) -> int:
        """Return the index from which a branch flies in along the centreline, or its length."""
        places = [self._frame.place(fix) for fix in branch.fixes]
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
        places = [self._frame.place(fix) for fix in branch.fixes]
        end = self._final_starts[branch] - 1
        first_changeable = _first_changeable_index(branch)
        ends_in_outward_vector = (
            end == len(branch.steps) - 1
            and branch.heading is not None
            and _is_outward(branch.heading / self._frame.outward, _OUTBOUND_TOLERANCE_RAD)
            and not (end > 0 and is_reversal(places[end] - places[end - 1], 1))
        )
        goes_on = ends_in_outward_vector or end < len(branch.steps) - 1
        widest_nm = _MAX_CIRCUIT_OFFSET_NM if goes_on else MAX_DOWNWIND_OFFSET_NM
        nearest_nm, farthest_nm = _DOWNWIND_END_RANGE_NM
        # Up to two fixes of a base leg may lie between the downwind and the final approach.
        for last in range(end, max(end - 3, first_changeable - 1), -1):
            place = places[last]
            first = last
            while first > first_changeable and _is_outward(places[first] - places[first - 1]):
                first -= 1
            runs_outward = first < last or (ends_in_outward_vector and last == end)
            is_at_offset = MIN_DOWNWIND_OFFSET_NM <= abs(place.imag) <= widest_nm
            is_near = is_at_offset and nearest_nm < place.real < farthest_nm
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
        self, branch: DraftBranch, vectoring: Vectoring, *, reaches_final: bool
    ) -> None:
        """Turn base as early as possible on a published downwind, and make the rest a trombone."""
        first, last = self._downwinds[branch]
        published_end_nm = self._frame.out_nm(branch.steps[last].fix)
        base = first + 1
        while (
            base <= last
            and self._frame.out_nm(branch.steps[base].fix) <= vectoring.base_turn_nm - 1
        ):
            base += 1
        before = self._frame.place(branch.steps[base - 1].fix)
        soonest_nm = vectoring.soonest_base_turn_nm(branch, base - 1)
        nearest_nm = soonest_nm - TURN_TO_GATE_NM / 2
        farthest_nm = max(vectoring.base_turn_nm, before.real) + _MAX_BASE_FIX_EXCESS_NM
        if base <= last and nearest_nm < self._frame.out_nm(branch.steps[base].fix) < farthest_nm:
            del branch.steps[base + 1 :]
        else:
            del branch.steps[base:]
            corner = complex(max(vectoring.base_turn_nm, soonest_nm), before.imag)
            branch.steps.append(ArrivalStep(vectoring.base_turn_at(corner)))
        length_nm = published_end_nm - self._frame.out_nm(branch.steps[-1].fix)
        base_fix = branch.steps[-1].fix
        if length_nm >= (_MIN_TROMBONE_NM if reaches_final else TROMBONE_NM):
            trombone = Trombone(base_fix, round(length_nm, 1))
            self._draft.assume(
                "Downwinds are trombones, from an early base turn to their published end: {}.",
                f"{trombone.miles:g} NM at {base_fix}",
            )
        else:
            trombone = Trombone(base_fix, TROMBONE_NM, invented=True)
        vectoring.add_base_leg(branch, trombone)


def _first_changeable_index(branch: DraftBranch) -> int:
    """Return the index of the centre of a branch's point merge, or 0. The arc must not change."""
    arc_ends = [each.last for each in branch.schemes if isinstance(each, PointMerge)]
    return branch.fixes.index(arc_ends[0]) + 1 if arc_ends else 0


def _is_on_centreline(place: complex) -> bool:
    tolerance_nm = 0.3 + place.real / 40
    return 2 <= place.real <= _MAX_FINAL_NM and abs(place.imag) <= tolerance_nm


def _is_over_runway(place: complex) -> bool:
    return -3 <= place.real < 2 and abs(place.imag) <= 1


def _is_outward(segment: complex, tolerance_rad: float = _PARALLEL_TOLERANCE_RAD) -> bool:
    return abs(cmath.phase(segment)) <= tolerance_rad
