"""Advice on the radar scope: the arrival manager's time to lose, and hints."""

from collections.abc import Mapping
from typing import NamedTuple

from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.optimal.controller import Controller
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


class ScopeHint(NamedTuple):
    """A hint on the scope: the clearances for one aircraft, or the reason that there are none."""

    text: str
    ids: tuple[str, ...] = ()
    """The aircraft to call. Empty if the hint gives no clearance, and then it is free."""
    until: int | None = None
    """The second at which the hint's last clearance is due."""


def advised_sequence(
    picture: TrafficPicture, before: TargetSequence | None, planner: TrainingPlanner
) -> TargetSequence | None:
    """Return the arrival manager's sequence, or None if it finds no safe one.

    `before` is its previous sequence, from which it avoids moving an aircraft far back.
    """
    return best_sequence(picture, _advised_margin_s(picture), planner, before)


def advice_for(
    ahead: Mapping[str, int], wanted: Mapping[str, int], turning: bool, lap: int
) -> Advice:
    """Return the advice for one aircraft.

    `ahead` has its estimates at the points still ahead, and `wanted` its target times. `turning`
    is true if it is extending and can be turned in now. `lap` is the length of a lap in seconds if
    it holds until advised, and otherwise 0.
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


def find_hint(picture: TrafficPicture, planner: TrainingPlanner) -> ScopeHint:
    """Return a hint with all the clearances for the aircraft that should be called first.

    The hint names any aircraft that is beyond help. If such a one is to be called first, the hint
    goes on to the first of the rest.
    """
    controller = Controller(_advised_margin_s(picture), planner)
    agenda = controller.plan_instructions(picture)
    if agenda is None or controller.sequence is None:
        return ScopeHint("No safe sequence was found from here.")
    beyond_help = beyond_help_text(picture, controller.sequence)
    if not agenda:
        return ScopeHint(
            beyond_help or "Nothing needs to be said to the aircraft that you know of."
        )
    doomed = controller.sequence.doomed
    first_of_the_rest = next((each.id for each in agenda if each.id not in doomed), agenda[0].id)
    ids = tuple(dict.fromkeys([agenda[0].id, first_of_the_rest]))
    instructions = [each for each in agenda if each.id in ids]
    calls = picture.after(instructions).radio[-len(instructions) :]
    clock = picture.sky.world.clock
    sentences = [beyond_help]
    for name in ids:
        steps = (f"at {clock(each.at)}, {each.said}" for each in calls if each.callsign == name)
        sentences.append(f"{name}: {'; '.join(steps)}.")
    return ScopeHint(" ".join(sentences).strip(), ids, instructions[-1].at)


def beyond_help_text(picture: TrafficPicture, sequence: TargetSequence) -> str:
    """Return a sentence that names the aircraft which the sequence cannot space; or else ""."""
    names = sorted(sequence.doomed.intersection(picture.active))
    return f"It is too late to space {join_names(names)} without vectors." if names else ""


def _advised_margin_s(picture: TrafficPicture) -> int:
    """Return a margin in the middle of the tolerance, so that small errors cost nothing."""
    return BUFFERS_S[0] + picture.exercise.tolerance // 2
