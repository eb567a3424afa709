"""Placement of merge points: fixes from which two or more routes share the path to a runway."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from merge_gui.files.airports.charting.draft import ChartDraft, DraftBranch
from solvers.airspace import Trombone
from solvers.validation import MAX_POINTS, MAX_POINTS_ON_A_BRANCH

Tail = tuple[str, ...]
"""A fix of a branch and all the fixes after it, down to the runway's threshold.

A merge point is identified by its tail, because branches that share a fix may part again. A tail
of one fix is a threshold.
"""

FINAL_LENGTH_NM = 15
_MIN_POINT_SPACING_NM = 2.5


def tails_of(branch: DraftBranch) -> list[Tail]:
    """Return the tail from each fix of `branch`, in the order of the fixes."""
    fixes = tuple(branch.fixes)
    return [fixes[index:] for index in range(len(fixes))]


def find_points(
    draft: ChartDraft, branches: Sequence[DraftBranch]
) -> dict[Tail, list[DraftBranch]]:
    """Return each merge point and threshold, with those of `branches` that pass it.

    Points that are left out, and shared fixes that get no point, are noted in `draft`.
    """
    passing: dict[Tail, list[DraftBranch]] = defaultdict(list)
    for branch in branches:
        for tail in tails_of(branch):
            passing[tail].append(branch)
    forbidden = {tail for branch in branches for tail in _forbidden_tails(branch)}
    forbidden |= {tail for tail in passing if _heights_disagree(draft, tail, passing[tail])}
    # Branches that have merged are one stream, which is identified by their latest point.
    stream_of = {branch: tuple(branch.fixes) for branch in branches}
    points = {}
    for tail in sorted(passing, key=len, reverse=True):
        streams = {stream_of[branch] for branch in passing[tail]}
        is_threshold = len(tail) == 1
        if is_threshold or (len(streams) > 1 and tail not in forbidden):
            points[tail] = passing[tail]
            stream_of |= dict.fromkeys(passing[tail], tail)
    _drop_excess_points(draft, branches, points)
    _note_unsequenced_fixes(draft, branches, points)
    return points


def _forbidden_tails(branch: DraftBranch) -> list[Tail]:
    """Return the places on a branch where no merge point can be.

    A hold must not come after a point. A delay scheme must lie wholly between two points, and a
    trombone includes the downwind before its base turn.
    """
    fixes = branch.fixes_inside_schemes() | {
        each.fix for each in branch.schemes if isinstance(each, Trombone)
    }
    if branch.hold is not None:
        fixes.update(branch.fixes[: branch.fixes.index(branch.hold)])
    return [tail for tail in tails_of(branch) if tail[0] in fixes]


def _heights_disagree(draft: ChartDraft, tail: Tail, branches: Sequence[DraftBranch]) -> bool:
    """Return whether no one height suits all `branches` at some fix of `tail` before the final.

    Routes share their heights from a merge point on, so the point must come after such a fix.
    """
    steps_by_fix = zip(*(branch.steps[-len(tail) :] for branch in branches), strict=True)
    return any(
        max(step.floor_ft for step in steps) > min(step.ceiling_ft for step in steps)
        and draft.miles(steps[0].fix, tail[-1]) > FINAL_LENGTH_NM
        for steps in steps_by_fix
    )


def _drop_excess_points(
    draft: ChartDraft, branches: Sequence[DraftBranch], points: dict[Tail, list[DraftBranch]]
) -> None:
    """Remove points that are too close together or too many.

    Outer points are removed first, because the next point inward still sequences their traffic.
    """

    def drop(tail: Tail, reason: str) -> None:
        del points[tail]
        draft.assume(f"No merge point is put at {{}}, {reason}.", tail[0])

    def points_on(branch: DraftBranch) -> list[Tail]:
        return [tail for tail in tails_of(branch) if tail in points]

    def too_close_to_next(branch: DraftBranch) -> list[Tail]:
        return [
            outer
            for outer, inner in pairwise(points_on(branch))
            if draft.miles(outer[0], inner[0]) < _MIN_POINT_SPACING_NM
        ]

    for branch in branches:
        while close := too_close_to_next(branch):
            drop(close[-1], f"within {_MIN_POINT_SPACING_NM} NM of the next")
    for branch in branches:
        for tail in points_on(branch)[:-MAX_POINTS_ON_A_BRANCH]:
            drop(tail, f"as a route may pass only {MAX_POINTS_ON_A_BRANCH} points")
    outer_first = sorted(points, key=lambda tail: (len(tail) == 1, -draft.miles(tail[0], tail[-1])))
    for tail in outer_first[:-MAX_POINTS]:
        drop(tail, f"as a chart may have only {MAX_POINTS} points")


def _note_unsequenced_fixes(
    draft: ChartDraft, branches: Sequence[DraftBranch], points: dict[Tail, list[DraftBranch]]
) -> None:
    """Note the published fixes that routes share without having merged at a point."""
    streams_at: dict[str, set[str | Tail]] = defaultdict(set)
    routes_at: dict[str, set[str]] = defaultdict(set)
    tails_from: dict[str, set[Tail]] = defaultdict(set)
    for branch in branches:
        stream: str | Tail = branch.route
        for tail in tails_of(branch):
            if tail in points:
                stream = tail
            fix = tail[0]
            streams_at[fix].add(stream)
            routes_at[fix].add(branch.route)
            tails_from[fix].add(tail)
    for fix in streams_at:
        if len(streams_at[fix]) > 1 and len(routes_at[fix]) > 1 and draft.is_published(fix):
            why = "part again" if len(tails_from[fix]) > 1 else "have no merge point until later"
            draft.assume(f"Shared but not sequenced, as the routes {why}: {{}}.", fix)
