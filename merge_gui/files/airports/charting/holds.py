"""The holds of an imported airport, one for each route, and lead-in segments for short routes."""

import cmath
import math
from collections.abc import Collection, Sequence
from itertools import pairwise

from merge_gui.files.airports.airport import ArrivalStep, PublishedHold
from merge_gui.files.airports.charting.draft import ChartDraft, DraftBranch
from merge_gui.files.airports.charting.merge_points import Tail, tails_of
from solvers.airspace import Holding, PointMerge, Trombone

_LEAD_IN_NM = 12.0
_PREFERRED_HOLD_DISTANCE_NM = 14.0
_LAPS = 4
_LEVELS = 6
_HOLD_SPEED_RANGE_KT = (160, 280)
_LEG_TIME_RANGE_S = (30, 300)
_LEAD_IN_TURNS_DEG = (0, 35, -35, 70, -70)
_MIN_ANGLE_TO_OTHER_ROUTES_RAD = math.radians(30)
_SHARP_TURN_RAD = math.radians(45)
_LOW_HOLD_CEILING_FT = 14_000
# Pairs of an altitude in feet, and the greatest holding speed in knots up to that altitude.
_HOLDING_SPEEDS = ((_LOW_HOLD_CEILING_FT, 230), (20_000, 240), (math.inf, 260))


def take_published_hold(draft: ChartDraft, branch: DraftBranch) -> None:
    """Set the hold of `branch` to its last published one outside its delay schemes, if any.

    A route has only one hold, so the others are noted in `draft` as unused.
    """
    marked = [step.fix for step in branch.steps if step.hold]
    branch.hold = next(
        (fix for fix in reversed(marked) if fix not in branch.fixes_inside_schemes()), None
    )
    unused = (f"{fix} on {branch.route}" for fix in marked if fix != branch.hold)
    draft.assume("Holds not used, as a route has only one, outside its schemes: {}.", *unused)


def add_lead_ins(
    draft: ChartDraft, branches: Sequence[DraftBranch], points: Collection[Tail]
) -> None:
    """Make those of `branches` that lack room begin 12 NM earlier, at a fix added to `draft`.

    A route needs a segment of its own before its hold, its delay schemes and the first of the
    merge `points` that it passes. A route with no scheme needs a segment for a dog-leg.
    """
    short = [branch for branch in branches if _needs_lead_in(draft, branch, points)]
    next_fix_by_entry = {branch.steps[0].fix: branch.steps[1].fix for branch in short}
    for entry, next_fix in next_fix_by_entry.items():
        direction = _lead_in_direction(draft, branches, entry, next_fix)
        start = draft.add_fix(f"{entry}-IN", draft.place(entry) + _LEAD_IN_NM * direction)
        for branch in branches:
            if branch.steps[0].fix == entry:
                branch.steps.insert(0, ArrivalStep(start))
        draft.assume(
            f"Routes start {_LEAD_IN_NM:g} NM before their first fix, to have room: {{}}.", entry
        )


def _lead_in_direction(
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
    directions = [cmath.rect(1, straight_back + math.radians(turn)) for turn in _LEAD_IN_TURNS_DEG]
    for direction in directions:
        angles = (abs(cmath.phase(other / direction)) for other in other_routes)
        if all(angle > _MIN_ANGLE_TO_OTHER_ROUTES_RAD for angle in angles):
            return direction
    return directions[0]


def assume_hold(draft: ChartDraft, branch: DraftBranch, points: Collection[Tail]) -> None:
    """Choose a fix for the hold of `branch`, which has no published one, and note it in `draft`.

    The hold is as late as possible while well away from the runway, and is not after the first of
    the merge `points` that the branch passes.
    """
    fixes = branch.fixes
    first_point = _first_point_index(branch, points)
    base_turns = {scheme.fix for scheme in branch.schemes if isinstance(scheme, Trombone)}
    forbidden = branch.fixes_inside_schemes() | base_turns
    # A hold's fix is flown over, which would overshoot the turn onto an arc or a downwind.
    tight_turns = {scheme.fix for scheme in branch.schemes if isinstance(scheme, PointMerge)}
    for base in map(fixes.index, base_turns):
        if base > 1 and _is_sharp_turn(draft, fixes[base - 2 : base + 1]):
            tight_turns.add(fixes[base - 1])

    def merit(index: int) -> tuple[float, ...]:
        """Rank a fix by these properties, the most important first."""
        fix = fixes[index]
        is_last_published = not draft.is_published(fixes[index + 1])
        distance_nm = draft.miles(fix, fixes[-1])
        return (
            index > 0 and distance_nm >= _PREFERRED_HOLD_DISTANCE_NM,
            draft.is_published(fix),
            fix not in tight_turns,
            fix in draft.airport.patterns,
            index < first_point or is_last_published,
            min(distance_nm, _PREFERRED_HOLD_DISTANCE_NM),
            index,
        )

    allowed = (
        index
        for index, fix in enumerate(fixes[:-1])
        if index <= first_point and fix not in forbidden
    )
    branch.hold = fixes[max(allowed, key=merit)]
    draft.assume("Routes with no published hold are given one: at {}.", branch.hold)


def build_hold(draft: ChartDraft, fix: str, altitude_ft: float) -> Holding:
    """Return the chart's hold at `fix`, which is flown at `altitude_ft`.

    Values that are not published get usual ones, which is noted in `draft`.
    """
    pattern = draft.airport.patterns.get(fix)
    if pattern is None:
        draft.assume(
            "Holds with no published pattern turn right, along the track, with legs of 1 minute "
            "(1½ above 14,000 ft): {}.",
            fix,
        )
        pattern = PublishedHold()
    draft.assume(f"Every hold has {_LEVELS} levels, and may be flown {_LAPS} times.")
    usual_kt = next(knots for top_ft, knots in _HOLDING_SPEEDS if altitude_ft <= top_ft)
    speed_kt = _clamp(pattern.knots or usual_kt, *_HOLD_SPEED_RANGE_KT) // 10 * 10
    leg_s = pattern.leg_seconds or (60 if altitude_ft <= _LOW_HOLD_CEILING_FT else 90)
    if pattern.leg_miles:
        leg_s = round(3600 * pattern.leg_miles / speed_kt)
    return Holding(
        fix,
        None if pattern.inbound is None else round(pattern.inbound, 1) % 360,
        "left" if pattern.left else "right",
        _clamp(leg_s, *_LEG_TIME_RANGE_S),
        speed_kt,
        _LAPS,
        _LEVELS,
    )


def _clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def _is_sharp_turn(draft: ChartDraft, fixes: Sequence[str]) -> bool:
    before, corner, after = map(draft.place, fixes)
    return abs(cmath.phase((after - corner) * (corner - before).conjugate())) > _SHARP_TURN_RAD


def _first_point_index(branch: DraftBranch, points: Collection[Tail]) -> int:
    return next(index for index, tail in enumerate(tails_of(branch)) if tail in points)


def _needs_lead_in(draft: ChartDraft, branch: DraftBranch, points: Collection[Tail]) -> bool:
    entry, second = branch.fixes[:2]
    return (
        not branch.schemes
        or entry in (branch.hold, *(scheme.fix for scheme in branch.schemes))
        or not draft.is_published(second)
        or draft.miles(entry, branch.fixes[_first_point_index(branch, points)]) < _LEAD_IN_NM / 3
    )
