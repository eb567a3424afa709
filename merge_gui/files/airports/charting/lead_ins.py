"""Invented first segments, for the routes of an imported airport that are too short to control."""

import cmath
import math
from collections.abc import Collection, Sequence
from itertools import pairwise

from merge_gui.files.airports.airport import ArrivalStep
from merge_gui.files.airports.charting.draft import ChartDraft, DraftBranch
from merge_gui.files.airports.charting.fitting import MIN_DOG_LEG_SEGMENT_NM
from merge_gui.files.airports.charting.merge_points import Tail, tails_of

_LEAD_IN_NM = 12.0
_TURNS_DEG = (0, 35, -35, 70, -70)
_MIN_ANGLE_TO_OTHER_ROUTES_RAD = math.radians(30)


def add_lead_ins(
    draft: ChartDraft, branches: Sequence[DraftBranch], points: Collection[Tail]
) -> None:
    """Make those of `branches` that lack room begin 12 NM earlier, at a fix added to `draft`.

    A route needs a segment of its own before its hold, its delay schemes and the first of the
    merge `points` that it passes. A route with no scheme needs a segment for a dog-leg. A route
    that has no fix at which to hold gets its hold at the new one.
    """
    short = [branch for branch in branches if _needs_lead_in(draft, branch, points)]
    next_fix_by_entry = {branch.steps[0].fix: branch.steps[1].fix for branch in short}
    for entry, next_fix in next_fix_by_entry.items():
        direction = _direction(draft, branches, entry, next_fix)
        start = draft.add_fix(f"{entry}-IN", draft.place(entry) + _LEAD_IN_NM * direction)
        for branch in branches:
            if branch.steps[0].fix == entry:
                branch.steps.insert(0, ArrivalStep(start))
                branch.hold = branch.hold or start
        draft.assume(
            f"Routes start {_LEAD_IN_NM:g} NM before their first fix, to have room: {{}}.", entry
        )


def _direction(
    draft: ChartDraft, branches: Sequence[DraftBranch], entry: str, next_fix: str
) -> complex:
    """Return a unit vector back from `entry`, turned if need be to avoid other routes into it."""
    place = draft.place(entry)
    other_routes = [
        draft.place(before) - place
        for branch in branches
        for before, fix in pairwise(branch.fixes)
        if fix == entry
    ]
    straight_back = cmath.phase(place - draft.place(next_fix))
    directions = [cmath.rect(1, straight_back + math.radians(turn)) for turn in _TURNS_DEG]
    for direction in directions:
        angles = (abs(cmath.phase(other / direction)) for other in other_routes)
        if all(angle > _MIN_ANGLE_TO_OTHER_ROUTES_RAD for angle in angles):
            return direction
    return directions[0]


def _needs_lead_in(draft: ChartDraft, branch: DraftBranch, points: Collection[Tail]) -> bool:
    entry, second = branch.fixes[:2]
    first_point = next(tail[0] for tail in tails_of(branch) if tail in points)
    has_room_for_dog_leg = any(
        start not in draft.final_fixes and draft.miles(start, end) >= MIN_DOG_LEG_SEGMENT_NM
        for start, end in pairwise(branch.fixes)
    )
    return (
        branch.hold is None
        or not (branch.schemes or has_room_for_dog_leg)
        or entry in (branch.hold, *(scheme.fix for scheme in branch.schemes))
        or not draft.is_published(second)
        or draft.miles(entry, first_point) < _LEAD_IN_NM / 3
    )
