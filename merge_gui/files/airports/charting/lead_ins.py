"""Invented first segments, for the routes of an imported airport that are too short to control."""

import cmath
import math
from collections.abc import Collection, Sequence
from itertools import pairwise

from merge_gui.files.airports.airport import ArrivalStep
from merge_gui.files.airports.charting.draft import ChartDraft, DraftBranch
from merge_gui.files.airports.charting.merge_points import Tail, tails_of
from merge_gui.files.airports.charting.schemes.fitting import MIN_DOG_LEG_SEGMENT_NM

_LENGTHS_NM = (12, 20, 30)
_MIN_BEFORE_POINT_NM = 4
# An aircraft needs this much track to be given a level before it reaches a stack.
_MIN_BEFORE_HOLD_NM = 18
_MIN_FROM_ANY_HOLD_NM = 10
_TURNS_DEG = (0, 35, -35, 70, -70)
_MIN_ANGLE_TO_OTHER_ROUTES_RAD = math.radians(30)


def add_lead_ins(
    draft: ChartDraft, branches: Sequence[DraftBranch], points: Collection[Tail]
) -> None:
    """Make those of `branches` that lack room begin earlier, at a fix added to `draft`.

    A route needs a segment of its own before its delay schemes and the first of the merge `points`
    that it passes, and must start well away from the holds. A route with no scheme needs a segment
    for a dog-leg. One that has no fix at which to hold first gains a fix for that.
    """
    for branch in branches:
        if branch.hold is None:
            entry, second = branch.fixes[:2]
            place = (
                draft.place(entry) + _LENGTHS_NM[0] * _directions(draft, branches, entry, second)[0]
            )
            branch.hold = draft.add_fix(f"{entry}-HOLD", place)
            branch.steps.insert(0, ArrivalStep(branch.hold))
    stacks = [draft.place(branch.hold) for branch in branches if branch.hold]
    short = [
        branch
        for branch in branches
        if _needs_lead_in(draft, branch, points)
        or _is_by_a_stack(draft.place(branch.steps[0].fix), stacks)
    ]
    next_fix_by_entry = {branch.steps[0].fix: branch.steps[1].fix for branch in short}
    for entry, next_fix in next_fix_by_entry.items():
        starting = [branch for branch in branches if branch.steps[0].fix == entry]
        lacking_nm = _MIN_BEFORE_HOLD_NM - min(_miles_to_hold(draft, each) for each in starting)
        places = [
            draft.place(entry) + length_nm * direction
            for direction in _directions(draft, branches, entry, next_fix)
            for length_nm in _LENGTHS_NM
            if length_nm >= lacking_nm
        ]
        place = next((each for each in places if not _is_by_a_stack(each, stacks)), places[0])
        start = draft.add_fix(f"{entry}-IN", place)
        for branch in starting:
            branch.steps.insert(0, ArrivalStep(start))
        draft.assume(
            "Routes start before their first fix, to have room: {}.",
            f"{draft.miles(start, entry):.0f} NM before {entry}",
        )


def _directions(
    draft: ChartDraft, branches: Sequence[DraftBranch], entry: str, next_fix: str
) -> list[complex]:
    """Return unit vectors back from `entry`: those that avoid other routes into it, if any do."""
    place = draft.place(entry)
    other_routes = [
        draft.place(before) - place
        for branch in branches
        for before, fix in pairwise(branch.fixes)
        if fix == entry and draft.is_published(before)
    ]
    straight_back = cmath.phase(place - draft.place(next_fix))
    directions = [cmath.rect(1, straight_back + math.radians(turn)) for turn in _TURNS_DEG]

    def is_free(direction: complex) -> bool:
        angles = (abs(cmath.phase(other / direction)) for other in other_routes)
        return all(angle > _MIN_ANGLE_TO_OTHER_ROUTES_RAD for angle in angles)

    return list(filter(is_free, directions)) or directions


def _is_by_a_stack(place: complex, stacks: Sequence[complex]) -> bool:
    return any(abs(stack - place) < _MIN_FROM_ANY_HOLD_NM for stack in stacks)


def _miles_to_hold(draft: ChartDraft, branch: DraftBranch) -> float:
    fixes = branch.fixes
    segments = pairwise(fixes[: fixes.index(branch.hold or "") + 1])
    return sum(draft.miles(*segment) for segment in segments)


def _needs_lead_in(draft: ChartDraft, branch: DraftBranch, points: Collection[Tail]) -> bool:
    entry, second = branch.fixes[:2]
    first_point = next(tail[0] for tail in tails_of(branch) if tail in points)
    has_room_for_dog_leg = any(
        start not in draft.final_fixes and draft.miles(start, end) >= MIN_DOG_LEG_SEGMENT_NM
        for start, end in pairwise(branch.fixes)
    )
    return (
        _miles_to_hold(draft, branch) < _MIN_BEFORE_HOLD_NM
        or not (branch.schemes or has_room_for_dog_leg)
        or any(scheme.fix == entry for scheme in branch.schemes)
        or not draft.is_published(second)
        or draft.miles(entry, first_point) < _MIN_BEFORE_POINT_NM
    )
