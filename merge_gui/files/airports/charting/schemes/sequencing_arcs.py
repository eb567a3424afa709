"""Detection of point merges in published arrivals.

In a point merge, aircraft fly along an arc, called the sequencing leg, until they are sent direct
to its centre. So a run of fixes that are equally far from the fix after them is taken as one.
"""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise, product
from typing import NamedTuple

from merge_gui.files.airports.charting.draft import ChartDraft, DraftBranch
from solvers.airspace import PointMerge

_MIN_RADIUS_NM = 6
_MAX_RADIUS_NM = 45
_MIN_SWEEP_RAD = math.radians(15)
_MAX_STEP_RAD = math.radians(50)
# The share by which the radius may vary, and the fewest fixes needed with that tolerance. A few
# fixes often fit a loose tolerance by chance.
_ROUNDNESS_TESTS = ((0.025, 3), (0.08, 4))


class _Arc(NamedTuple):
    """The indices, among a branch's steps, of an arc's first fix and of its centre."""

    start: int
    centre: int


def add_point_merges(draft: ChartDraft, branches: Sequence[DraftBranch]) -> None:
    """Add a point merge to each of `branches` that has an arc, and note it in `draft`."""
    own_arcs = {branch: _last_arc(draft, branch) for branch in branches}
    known_spokes = {
        spoke for branch, arc in own_arcs.items() if arc for spoke in _spokes(branch, arc)
    }
    for branch in branches:
        arc = own_arcs[branch] or _shared_arc(branch, known_spokes)
        if arc is not None:
            *leg, centre = branch.fixes[arc.start : arc.centre + 1]
            branch.schemes.append(PointMerge(leg[0], leg[-1]))
            draft.assume(
                "Arcs are taken as point merges, which aircraft leave at the first fix unless they "
                "have delay to absorb: {}.",
                f"{leg[0]} to {leg[-1]} about {centre}",
            )


def _spokes(branch: DraftBranch, arc: _Arc) -> list[tuple[str, str]]:
    """Return each fix of the arc, paired with the fix at its centre."""
    return [
        (step.fix, branch.steps[arc.centre].fix) for step in branch.steps[arc.start : arc.centre]
    ]


def _shared_arc(branch: DraftBranch, known_spokes: set[tuple[str, str]]) -> _Arc | None:
    """Find where a branch joins another's arc for only two fixes, too few to show an arc alone."""
    arcs = (_Arc(centre - 2, centre) for centre in range(2, len(branch.steps)))
    return next((arc for arc in arcs if known_spokes.issuperset(_spokes(branch, arc))), None)


def _last_arc(draft: ChartDraft, branch: DraftBranch) -> _Arc | None:
    """Find the last fix of a branch that is the centre of an arc, and the start of that arc."""
    places = [draft.place(fix) for fix in branch.fixes]
    centres = reversed(range(3, len(places)))
    for centre, (tolerance, min_fixes) in product(centres, _ROUNDNESS_TESTS):
        radii = [place - places[centre] for place in places[:centre]]
        start = centre - 2
        while start > 0 and _is_round(radii[start - 1 :], tolerance):
            start -= 1
        arc_radii = radii[start:]
        if len(arc_radii) >= min_fixes and abs(sum(_angles_between(arc_radii))) >= _MIN_SWEEP_RAD:
            return _Arc(start, centre)
    return None


def _angles_between(radii: Sequence[complex]) -> list[float]:
    return [cmath.phase(after / before) for before, after in pairwise(radii)]


def _is_round(radii: Sequence[complex], tolerance: float) -> bool:
    """Return whether the vectors are about equally long, and turn one way in moderate steps."""
    shortest, longest = min(map(abs, radii)), max(map(abs, radii))
    if shortest < _MIN_RADIUS_NM or longest > min(shortest * (1 + tolerance), _MAX_RADIUS_NM):
        return False
    angles = _angles_between(radii)
    turns_one_way = all(angle > 0 for angle in angles) or all(angle < 0 for angle in angles)
    return turns_one_way and all(abs(angle) <= _MAX_STEP_RAD for angle in angles)
