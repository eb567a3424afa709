"""The holds of an imported airport: one for each route, published or else invented."""

import cmath
import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

from merge_gui.files.airports.airport import PublishedHold
from merge_gui.files.airports.charting.draft import ChartDraft, DraftBranch, RunwayFrame
from merge_gui.files.airports.charting.profile import propagate_upper_limits
from solvers.airspace import Holding, PointMerge, Trombone
from solvers.airspace.chart.schemes import Side
from solvers.airspace.flight.air import true_airspeed

_LAPS = 4
_LEVELS = 6
_LEVEL_FT = 1000
_HOLD_SPEED_RANGE_KT = (160, 280)
_LEG_TIME_RANGE_S = (30, 300)
_LOW_HOLD_CEILING_FT = 14_000
# Pairs of an altitude in feet, and the greatest holding speed in knots up to that altitude.
_HOLDING_SPEEDS = ((_LOW_HOLD_CEILING_FT, 230), (20_000, 240), (math.inf, 260))

# No hold is invented this near the runway, in the area of the downwinds and the final, or this low.
_MIN_DISTANCE_NM = 8
_CIRCUIT_LENGTH_NM = 22
_CIRCUIT_HALF_WIDTH_NM = 7
_MIN_HEIGHT_FT = 5000
TERMINAL_AREA_NM = 60
_ROOM_NM = 6
_SHARP_TURN_RAD = math.radians(45)
# An invented stack starts no higher than this above the runway, if the descent to it allows.
_USUAL_HEIGHT_FT = 10_000
_STEEP_DESCENT_FT_PER_NM = 350


def choose_holds(
    draft: ChartDraft, branches: Sequence[DraftBranch], barred: Collection[str]
) -> None:
    """Set the hold of each of `branches`, which reach the runway, and note it in `draft`.

    A branch holds at its last published hold. If it has none, it holds where its procedure ends, or
    at an earlier fix if a stack there would be in the way of the approach or that fix is `barred`.
    A branch with no fix that will do is left without a hold, for `add_lead_ins`.
    """
    for branch in branches:
        inside = branch.fixes_inside_schemes()
        marked = [step.fix for step in branch.steps if step.hold and step.fix not in inside]
        branch.hold = marked[-1] if marked else None
    frames = [RunwayFrame(draft, runway) for runway in {each.runway for each in branches}]
    sites = {
        each: [fix for fix in _sites(draft, each, frames) if fix not in barred]
        for each in branches
        if each.hold is None
    }
    # Branches that can hold where they end come first, so that the others can share their stacks.
    for branch in sorted(sites, key=lambda each: each.published[-1].fix not in sites[each]):
        if sites[branch]:
            branch.hold = _best_site(draft, branch, sites[branch], branches)


def limit_hold_altitude(draft: ChartDraft, branch: DraftBranch) -> None:
    """Bring `branch` to an invented stack at a usual height, or to a published one at its own."""
    index = branch.fixes.index(branch.hold or "")
    step = branch.steps[index]
    pattern = _pattern_of(draft, branch)
    if pattern is not None and pattern.floor_ft is not None:
        # The lowest level of a stack is one above the track.
        floor_ft = min(pattern.floor_ft - _LEVEL_FT, step.ceiling_ft)
        branch.steps[index] = step._replace(floor_ft=max(step.floor_ft, floor_ft))
    if _is_invented(draft, branch) and abs(draft.place(step.fix)) <= TERMINAL_AREA_NM:
        usual_ft = round(draft.airport.runways[branch.runway].elevation_ft + _USUAL_HEIGHT_FT, -3)
        reachable_ft = (
            each.floor_ft - _STEEP_DESCENT_FT_PER_NM * draft.miles(each.fix, step.fix)
            for each in branch.steps[: index + 1]
        )
        ceiling_ft = min(step.ceiling_ft, max(usual_ft, *reachable_ft))
        branch.steps[index] = branch.steps[index]._replace(ceiling_ft=ceiling_ft)


def build_holds(
    draft: ChartDraft, altitudes_ft: Mapping[DraftBranch, float]
) -> dict[DraftBranch, Holding]:
    """Return the pattern of each branch, given the altitude at which it crosses its holding fix.

    Where procedures hold differently at one fix, each pattern is named for the first that flies it.
    Values that are not published get usual ones, which is noted in `draft`.
    """
    users: dict[str, dict[PublishedHold | None, list[DraftBranch]]] = defaultdict(dict)
    for branch in altitudes_ft:
        users[branch.hold or ""].setdefault(_pattern_of(draft, branch), []).append(branch)
    holds: dict[DraftBranch, Holding] = {}
    for fix, by_pattern in users.items():
        altitude_ft = max(altitudes_ft[each] for group in by_pattern.values() for each in group)
        names: set[str] = set()
        for pattern, group in by_pattern.items():
            hold = _build_hold(draft, fix, pattern or PublishedHold(), altitude_ft)
            if len(by_pattern) > 1:
                first = group[0]
                name = first.procedure
                hold = hold.replace(name=f"{first.route} {first.runway}" if name in names else name)
                names.add(name)
            if _is_invented(draft, group[0]):
                hold = hold.replace(invented=True)
                draft.assume(
                    "Routes with no published hold are given one, where their procedure ends or as "
                    "near to that as the approach leaves room: at {}.",
                    fix,
                    leading=True,
                )
            elif pattern is None:
                draft.assume(
                    "Holds with no published pattern are laid where there is room: {}.", fix
                )
            holds |= dict.fromkeys(group, hold)
    draft.assume(
        f"A hold has {_LEVELS} levels, may be flown {_LAPS} times, and has legs of 1 minute (1½ "
        f"above {_LOW_HOLD_CEILING_FT:,} ft), unless the file says otherwise."
    )
    return holds


def _sites(draft: ChartDraft, branch: DraftBranch, frames: Sequence[RunwayFrame]) -> list[str]:
    """Return the published fixes of a branch at which a stack is out of the way of the approach."""
    fixes = branch.fixes
    last = len(fixes) - 1
    for scheme in branch.schemes:
        start = fixes.index(scheme.fix)
        if isinstance(scheme, PointMerge):
            last = min(last, start)
        elif isinstance(scheme, Trombone):
            # A hold's fix is flown over, which would overshoot a sharp turn onto the downwind.
            is_sharp = start > 1 and _is_sharp_turn(draft, fixes[start - 2 : start + 1])
            last = min(last, start - 2 if is_sharp else start - 1)
    lowest_ft = draft.airport.runways[branch.runway].elevation_ft + _MIN_HEIGHT_FT
    return [
        step.fix
        for step in propagate_upper_limits(branch.steps[: last + 1])
        if draft.is_published(step.fix)
        and step.ceiling_ft >= lowest_ft
        and (step.fix not in draft.final_fixes or step.fix == branch.published[-1].fix)
        and not any(_is_in_circuit(frame.place(step.fix)) for frame in frames)
    ]


def _best_site(
    draft: ChartDraft, branch: DraftBranch, sites: Sequence[str], branches: Sequence[DraftBranch]
) -> str:
    stacks = {each.hold for each in branches if each.hold is not None}

    def has_room(fix: str) -> bool:
        others = {
            pair for each in branches if fix not in each.fixes for pair in pairwise(each.fixes)
        }
        return all(draft.miles(fix, other) > 2 * _ROOM_NM for other in stacks) and all(
            _miles_from_segment(*map(draft.place, (fix, *segment))) > _ROOM_NM for segment in others
        )

    near = [fix for fix in sites if abs(draft.place(fix)) <= TERMINAL_AREA_NM]
    tests = (
        lambda fix: fix in near and _has_published_hold(draft, fix),
        lambda fix: fix == branch.published[-1].fix,
        lambda fix: fix in near and fix in stacks,
        lambda fix: fix in near and has_room(fix),
    )
    return next((fix for test in tests for fix in reversed(sites) if test(fix)), sites[-1])


def _has_published_hold(draft: ChartDraft, fix: str) -> bool:
    return draft.original(fix) in draft.airport.holding_fixes


def _is_invented(draft: ChartDraft, branch: DraftBranch) -> bool:
    is_marked = any(step.hold and step.fix == branch.hold for step in branch.steps)
    return not is_marked and not _has_published_hold(draft, branch.hold or "")


def _pattern_of(draft: ChartDraft, branch: DraftBranch) -> PublishedHold | None:
    """Return the pattern that a branch's procedure gives its hold, or else the airport's."""
    step = branch.steps[branch.fixes.index(branch.hold or "")]
    return step.pattern or draft.airport.patterns.get(draft.original(step.fix))


def _build_hold(draft: ChartDraft, fix: str, pattern: PublishedHold, altitude_ft: float) -> Holding:
    usual_kt = next(knots for top_ft, knots in _HOLDING_SPEEDS if altitude_ft <= top_ft)
    wanted_kt = pattern.knots or usual_kt
    speed_kt = _clamp(wanted_kt, *_HOLD_SPEED_RANGE_KT) // 10 * 10
    wanted_s = pattern.leg_seconds or (60 if altitude_ft <= _LOW_HOLD_CEILING_FT else 90)
    if pattern.leg_miles:
        wanted_s = round(3600 * pattern.leg_miles / float(true_airspeed(speed_kt, altitude_ft)))
        draft.assume(
            "Holding legs that are published in NM are flown by time: {}.",
            f"{fix} ({pattern.leg_miles:g} NM in {wanted_s} s)",
        )
    leg_s = _clamp(wanted_s, *_LEG_TIME_RANGE_S)
    if (speed_kt, leg_s) != (wanted_kt, wanted_s):
        draft.assume(
            "Holds are flown at another speed or leg time than the published one: {}.",
            f"{fix} ({speed_kt:g} kt and {leg_s:g} s, not {wanted_kt:g} kt and {wanted_s:g} s)",
        )
    inbound = None if pattern.inbound is None else round(pattern.inbound, 1) % 360
    turn: Side = "left" if pattern.left else "right"
    levels = _count_levels(draft, fix, pattern, altitude_ft)
    return Holding(fix, inbound, turn, leg_s, speed_kt, _LAPS, levels)


def _count_levels(draft: ChartDraft, fix: str, pattern: PublishedHold, altitude_ft: float) -> int:
    """Return the levels that fit under the pattern's ceiling, and note any outside its limits."""
    floor_ft = pattern.floor_ft or -math.inf
    ceiling_ft = pattern.ceiling_ft or math.inf
    levels = int(_clamp((ceiling_ft - altitude_ft) / _LEVEL_FT, 1, _LEVELS))
    lowest_ft = altitude_ft + _LEVEL_FT
    if not floor_ft <= lowest_ft <= ceiling_ft:
        draft.assume(
            "Stacks lie outside their published levels, to be just above the track: {}.",
            f"{fix} (from {lowest_ft:,.0f} ft)",
        )
    return levels


def _is_in_circuit(place: complex) -> bool:
    is_by_final = 0 < place.real < _CIRCUIT_LENGTH_NM and abs(place.imag) < _CIRCUIT_HALF_WIDTH_NM
    return is_by_final or abs(place) < _MIN_DISTANCE_NM


def _miles_from_segment(place: complex, start: complex, end: complex) -> float:
    share = 0 if start == end else _clamp(((place - start) / (end - start)).real, 0, 1)
    return abs(start + share * (end - start) - place)


def _clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def _is_sharp_turn(draft: ChartDraft, fixes: Sequence[str]) -> bool:
    before, corner, after = map(draft.place, fixes)
    return abs(cmath.phase((after - corner) * (corner - before).conjugate())) > _SHARP_TURN_RAD
