"""Keeps apart the arrivals to parallel runways, which no merge point sequences with each other."""

import cmath
import math
from collections.abc import Mapping, Sequence

from merge_gui.files.airports.charting.draft import ChartDraft, DraftBranch, RunwayFrame
from merge_gui.files.airports.charting.merge_points import FINAL_LENGTH_NM
from merge_gui.files.airports.charting.profile import glide_slope_ft_per_nm

_PARALLEL_TOLERANCE_RAD = math.radians(15)
_ON_CENTRELINE_NM = 0.4
_MIN_TURN_NM = 7
_STAGGER_FT = 1000


def drop_sidesteps(draft: ChartDraft, branches: Mapping[str, list[DraftBranch]]) -> None:
    """Remove the branches that would reach their runway along the final of a parallel one.

    `branches` has the published branches to each runway, and is changed in place. A route keeps its
    branch to that other runway, and a runway keeps all its branches if it would be left with none.
    """
    frames = {runway: RunwayFrame(draft, runway) for runway in branches}

    def is_sidestep(branch: DraftBranch) -> bool:
        own = frames[branch.runway]
        return any(
            _ends_nearer(branch, other, own)
            and any(each.route == branch.route for each in branches[other.runway])
            for other in _parallel_to(own, list(frames.values()))
        )

    for runway, candidates in branches.items():
        sidesteps = list(filter(is_sidestep, candidates))
        if len(sidesteps) < len(candidates):
            candidates[:] = [each for each in candidates if each not in sidesteps]
            draft.assume(
                "Routes that end on one runway's final do not serve its parallel: {}.",
                *(f"{each.route} to {runway}" for each in sidesteps),
            )


def stagger_turns_onto_final(draft: ChartDraft, branches: Sequence[DraftBranch]) -> None:
    """Lower the invented turns onto every second parallel final by 1,000 ft, as controllers do."""
    frames = [RunwayFrame(draft, name) for name in dict.fromkeys(each.runway for each in branches)]
    threshold_of = {branch.runway: branch.steps[-1].fix for branch in branches}
    for frame in frames:
        parallels = _parallel_to(frame, frames)
        to_one_side = [
            each for each in parallels if frame.place(threshold_of[each.runway]).imag > 0
        ]
        if len(to_one_side) % 2 == 0:
            continue
        turns = _invented_turns(draft, frame, branches)
        other_turns = [fix for each in parallels for fix in _invented_turns(draft, each, branches)]
        ends = [draft.airport.runways[each.runway] for each in (frame, *parallels)]
        for branch in branches:
            for index, step in enumerate(branch.steps):
                if step.fix in turns:
                    # The turn that is nearest to the runways is the lowest, so stay under that.
                    out_nm = min(map(frame.out_nm, [step.fix, *other_turns]))
                    slope_ft = min(
                        end.elevation_ft + out_nm * glide_slope_ft_per_nm(end) for end in ends
                    )
                    ceiling_ft = math.floor((slope_ft - _STAGGER_FT) / 100) * 100
                    branch.steps[index] = step._replace(ceiling_ft=ceiling_ft)
        draft.assume(
            "Turns onto a final are below the glide slope, to pass under those onto its "
            "parallel: {}.",
            *sorted(turns),
        )


def _invented_turns(
    draft: ChartDraft, frame: RunwayFrame, branches: Sequence[DraftBranch]
) -> set[str]:
    """Return the invented fixes at which branches turn onto the final of the runway of `frame`."""
    fixes = {fix for each in branches if each.runway == frame.runway for fix in each.fixes}
    return {
        fix
        for fix in fixes - draft.final_fixes
        if not draft.is_published(fix)
        and frame.out_nm(fix) > _MIN_TURN_NM
        and abs(frame.place(fix).imag) < _ON_CENTRELINE_NM
    }


def _parallel_to(frame: RunwayFrame, frames: Sequence[RunwayFrame]) -> list[RunwayFrame]:
    return [
        other
        for other in frames
        if other is not frame
        and abs(cmath.phase(other.outward / frame.outward)) < _PARALLEL_TOLERANCE_RAD
    ]


def _ends_nearer(branch: DraftBranch, other: RunwayFrame, own: RunwayFrame) -> bool:
    """Return whether a branch ends on the final of `other`, and further from that of `own`."""
    place = other.place(branch.steps[-1].fix)
    own_offset_nm = abs(own.place(branch.steps[-1].fix).imag)
    return 0 < place.real < FINAL_LENGTH_NM and abs(place.imag) < min(
        _ON_CENTRELINE_NM, own_offset_nm
    )
