"""Compares a finished chart with the published arrivals, and names all that it does not keep."""

import math
from collections.abc import Sequence
from itertools import pairwise

from merge_gui.files.airports.airport import ArrivalStep
from merge_gui.files.airports.charting.draft import ChartDraft, DraftBranch
from merge_gui.files.airports.charting.vectors import is_reversal
from solvers.airspace import Chart, TrackKey, Waypoint
from solvers.airspace.flight.course import lay_out
from solvers.airspace.flight.path import STEEPEST_FEET_PER_MILE


def note_differences(draft: ChartDraft, chart: Chart, key: TrackKey, branch: DraftBranch) -> None:
    """Note in `draft` each published fix, height, speed and hold of `branch` that `chart` lacks.

    `key` is the first track of the branch.
    """
    # A course has the speeds that are really flown, which a hold may have lowered.
    courses = [lay_out(chart, each) for each in chart.keys_from(key)]
    flown = [each for course in courses for each in course.waypoints[:-1]]
    unused_patterns = draft.airport.patterns.keys() - {
        draft.original(hold.fix) for hold in chart.holds
    }
    ahead = list(flown)
    for step in branch.published:
        fix = draft.original(step.fix)
        where = f"{fix} on {branch.procedure}"
        waypoint = next((each for each in ahead if draft.original(each.fix) == fix), None)
        if waypoint is None:
            draft.assume(
                "Published fixes are left out with their limits, as the base turn or the final "
                "approach takes their place: {}.",
                where,
            )
        else:
            ahead.remove(waypoint)
            _note_limits(draft, where, step, waypoint)
        has_hold = step.hold or fix in unused_patterns
        if has_hold and fix != draft.original(branch.hold or ""):
            draft.assume("Holds not used, as a route has only one, outside its schemes: {}.", where)
    _note_steep_descents(draft, flown)
    _note_reversals(draft, branch.fixes)


def _note_limits(draft: ChartDraft, where: str, step: ArrivalStep, waypoint: Waypoint) -> None:
    if not step.floor_ft <= waypoint.altitude <= step.ceiling_ft:
        published = _range_words(step.floor_ft, step.ceiling_ft, "ft")
        draft.assume(
            "Published heights are not kept, as an arrival never climbs and routes that have "
            "merged share one height: {}.",
            f"{where} ({waypoint.altitude:,.0f} ft, not {published})",
            leading=True,
        )
    if not step.min_speed_kt <= waypoint.speed <= step.max_speed_kt:
        published = _range_words(step.min_speed_kt, step.max_speed_kt, "kt")
        draft.assume(
            "Published speeds are not kept, because of a lower limit before them, in a hold, on a "
            "shared track or on the way below 10,000 ft, or as they cannot be cleared: {}.",
            f"{where} ({waypoint.speed:g} kt, not {published})",
        )


def _note_steep_descents(draft: ChartDraft, flown: Sequence[Waypoint]) -> None:
    for start, end in pairwise(flown):
        if start.altitude - end.altitude > STEEPEST_FEET_PER_MILE * draft.miles(start.fix, end.fix):
            draft.assume(
                f"Descents of over {STEEPEST_FEET_PER_MILE} ft a mile are spread out in flight, so "
                "the heights at their ends may be missed: {}.",
                f"{start.fix} to {end.fix}",
            )


def _note_reversals(draft: ChartDraft, fixes: Sequence[str]) -> None:
    for before, fix, after in zip(fixes, fixes[1:], fixes[2:], strict=False):
        corner = draft.place(fix)
        if is_reversal(corner - draft.place(before), draft.place(after) - corner):
            draft.assume(
                "Routes turn back sharply, and swing wide of their track to do so: {}.",
                f"at {fix} from {before} to {after}",
            )


def _range_words(low: float, high: float, unit: str) -> str:
    if low == high:
        return f"{low:,.0f} {unit}"
    if high == math.inf:
        return f"at least {low:,.0f} {unit}"
    if low == -math.inf:
        return f"at most {high:,.0f} {unit}"
    return f"{low:,.0f} to {high:,.0f} {unit}"
