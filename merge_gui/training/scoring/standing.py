"""The charge for conflicts that were left standing, on the timeline and on the scope alike."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from merge_gui.training.exercises.scoring_rules import REACTION_TIME_S
from merge_gui.training.play.stored_score import AttemptMoment, Deduction
from solvers.model.clock import format_duration


@dataclass(frozen=True)
class Conflict:
    """A predicted breach of the rules, from `moment` until it was resolved or over at `until`."""

    moment: AttemptMoment
    until: int
    text: str
    """The conflict in words, such as `The conflict of ALF12 and BRV47 arose at 08:03:00`."""
    ids: tuple[str, ...] = ()


def standing_charges(conflicts: Iterable[Conflict], price: int) -> Iterator[Deduction]:
    """Charge `price` for each minute that conflicts stood, however many stood in that minute.

    The first `REACTION_TIME_S` of each conflict are free.
    """
    paid_until = -math.inf
    for each in sorted(conflicts, key=lambda each: (each.moment.at, -each.until)):
        start = max(each.moment.at + REACTION_TIME_S, paid_until)
        if each.until > start:
            minutes = math.ceil((each.until - start) / 60)
            paid_until = start + 60 * minutes
            reason = f"{each.text} and stood for {format_duration(each.until - each.moment.at)}."
            yield Deduction(price * minutes, reason, each.moment, each.ids)
