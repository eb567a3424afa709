"""Advice on the radar scope: the arrival manager's time to lose."""

from collections.abc import Mapping
from typing import NamedTuple

from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.optimal.reference import BUFFERS_S
from merge_gui.training.scope.optimal.sequencing import TargetSequence, best_sequence
from merge_gui.training.scope.picture import TrafficPicture
from solvers.explain.wording import join_names

ON_TIME_S = 4
"""An aircraft within this many seconds of its target counts as on time."""
_TURN_NOW_WITHIN_S = 1


class Advice(NamedTuple):
    """The arrival manager's advice in an aircraft's data block."""

    text: str
    to_lose: int = 0
    """The seconds to lose before the next point, if any extension ended now; negative to gain."""
    urgent: bool = False


TOO_LATE = Advice("too late", urgent=True)


def advised_sequence(
    picture: TrafficPicture, before: TargetSequence | None, planner: TrainingPlanner
) -> TargetSequence:
    """Return the arrival manager's sequence.

    `before` is its previous sequence, from which it avoids moving an aircraft far back.
    """
    return best_sequence(picture, advised_margin_s(picture), planner, before)


def advice_for(
    ahead: Mapping[str, int], wanted: Mapping[str, int], turning: bool, lap: int
) -> Advice:
    """Return the advice for one aircraft.

    `ahead` has its estimates at the points still ahead, and `wanted` its target times. `turning`
    is true if it is extending or on a heading, and can be turned in now. `lap` is the length of a
    lap in seconds if it holds until advised, and otherwise 0.
    """
    is_on_wanted_branch = ahead.keys() <= wanted.keys()
    if not is_on_wanted_branch:
        points = list(wanted)
        lands_as_wanted = points[-1] in ahead
        return Advice(f"better {points[0] if lands_as_wanted else points[-1]}", urgent=True)
    changes = [wanted[point] - time for point, time in ahead.items()]
    to_lose = changes[0]
    if to_lose < 0:
        # Do not gain more before the next point than is needed at the final point.
        to_lose = max(to_lose, min(changes[-1], 0))
    if turning and to_lose <= _TURN_NOW_WITHIN_S:
        return Advice("turn now", to_lose, urgent=True)
    if lap and to_lose < lap - ON_TIME_S:
        return Advice("leave hold", to_lose, urgent=True)
    if turning or abs(to_lose) > ON_TIME_S:
        return Advice(f"{'lose' if to_lose > 0 else 'gain'} {abs(to_lose)}", to_lose)
    to_lose_later = changes[-1] - to_lose
    return Advice(f"then {to_lose_later}" if to_lose_later > ON_TIME_S else "on time", to_lose)


def beyond_help_text(picture: TrafficPicture, sequence: TargetSequence) -> str:
    """Return a sentence that names the aircraft which the sequence cannot space; or else ""."""
    names = sorted(sequence.doomed.intersection(picture.active))
    return f"It is too late to give {join_names(names)} enough room." if names else ""


def advised_margin_s(picture: TrafficPicture) -> int:
    """Return a margin in the middle of the tolerance, so that small errors cost nothing."""
    return BUFFERS_S[0] + picture.exercise.tolerance // 2
