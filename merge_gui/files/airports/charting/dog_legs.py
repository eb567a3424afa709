"""Addition of dog-legs to the routes of an imported airport that have no other delay scheme.

A dog-leg bends one segment sideways to make it longer. Without one, such a route could absorb delay
only by slowing down or by a whole lap of a hold.
"""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise

from merge_gui.files.airports.charting.draft import ChartDraft, DraftBranch
from solvers.airspace import DogLeg

_MAX_EXTRA_NM = 6.0
_MIN_SEGMENT_NM = 9.0
_FINAL_LENGTH_NM = 20
_SHARP_TURN_RAD = math.radians(100)


def add_dog_legs(draft: ChartDraft, branches: Sequence[DraftBranch]) -> None:
    """Give a dog-leg to each of `branches` that has no delay scheme, and note it in `draft`.

    It goes on the last suitable long segment, and on every branch that shares the path from there.
    """
    for branch in branches:
        if branch.schemes:
            continue
        for index in _long_segments(draft, branch):
            fixes = branch.fixes[index:]
            sharing = [each for each in branches if each.fixes[-len(fixes) :] == fixes]
            if not any(_has_scheme_at(each, fixes[0]) for each in sharing):
                dog_leg = _dog_leg_away_from_runway(draft, fixes)
                for each in sharing:
                    each.schemes.append(dog_leg)
                draft.assume(
                    "Routes with no other scheme may be bent into a dog-leg: {}.",
                    f"{dog_leg.miles:g} NM from {dog_leg.fix}",
                )
                break


def _long_segments(draft: ChartDraft, branch: DraftBranch) -> list[int]:
    """Return the index of the first fix of each long segment, the most suitable first.

    Later segments are preferred. Those on the final approach or at a sharp turn are a last resort.
    """
    places = [draft.place(fix) for fix in branch.fixes]
    segments = [end - start for start, end in pairwise(places)]
    landing_direction = segments[-1] / abs(segments[-1])

    def is_on_final(index: int) -> bool:
        to_threshold = (places[-1] - places[index]) / landing_direction
        return 0 < to_threshold.real < _FINAL_LENGTH_NM and abs(to_threshold.imag) < 1

    def is_at_sharp_turn(index: int) -> bool:
        corners = pairwise(segments[max(index - 1, 0) : index + 2])
        turns = (cmath.phase(after * before.conjugate()) for before, after in corners)
        return any(abs(turn) > _SHARP_TURN_RAD for turn in turns)

    long = [index for index, segment in enumerate(segments) if abs(segment) >= _MIN_SEGMENT_NM]
    return sorted(long, key=lambda index: (is_at_sharp_turn(index), is_on_final(index), -index))


def _has_scheme_at(branch: DraftBranch, fix: str) -> bool:
    return fix in branch.fixes_inside_schemes() or any(each.fix == fix for each in branch.schemes)


def _dog_leg_away_from_runway(draft: ChartDraft, fixes: Sequence[str]) -> DogLeg:
    start, end, threshold = map(draft.place, (fixes[0], fixes[1], fixes[-1]))
    runway_is_left = ((threshold - start) / (end - start)).imag > 0
    extra_nm = min(_MAX_EXTRA_NM, abs(end - start) // 3)
    return DogLeg(fixes[0], "right" if runway_is_left else "left", extra_nm)
