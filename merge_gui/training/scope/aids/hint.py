"""Hints on the radar scope: what the optimal controller would say next."""

from typing import NamedTuple

from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.aids.advice import advised_margin_s, beyond_help_text
from merge_gui.training.scope.optimal.controller import Controller
from merge_gui.training.scope.picture import TrafficPicture


class ScopeHint(NamedTuple):
    """A hint on the scope: the clearances for one aircraft, or the reason that there are none."""

    text: str
    ids: tuple[str, ...] = ()
    """The aircraft to call. Empty if the hint gives no clearance, and then it is free."""
    until: int | None = None
    """The second at which the hint's last clearance is due."""


def find_hint(picture: TrafficPicture, planner: TrainingPlanner) -> ScopeHint:
    """Return a hint with all the clearances for the aircraft that should be called first.

    The hint names any aircraft that is beyond help. If such a one is to be called first, the hint
    goes on to the first of the rest. It warns that others may need a call before these are due.
    """
    controller = Controller(advised_margin_s(picture), planner)
    agenda = controller.plan_instructions(picture)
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
    next_call = next((each for each in agenda if each.id not in ids), None)
    if next_call is not None and next_call.at < instructions[-1].at:
        sentences.append(f"Meanwhile, another aircraft needs a call at {clock(next_call.at)}.")
    elif instructions[-1].at > picture.now:
        sentences.append("Meanwhile, any new aircraft may need a call.")
    return ScopeHint(" ".join(sentences).strip(), ids, instructions[-1].at)
