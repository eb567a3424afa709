"""Charges for conduct on the timeline: revised and late clearances, and standing conflicts."""

from collections.abc import Iterator
from dataclasses import dataclass

from merge_gui.training.exercises.scoring_rules import (
    LEAST_NOTICE_S,
    REACTION_TIME_S,
    TRIES,
    TRYING_TIME_S,
    ScoringRules,
)
from merge_gui.training.play.stored_score import AttemptMoment, Deduction
from merge_gui.training.scoring.marking import in_order_of_time
from merge_gui.training.scoring.standing import Conflict, standing_charges
from solvers.model.clock import format_duration


@dataclass(frozen=True)
class GivenClearance:
    """A clearance that the trainee gave, with the facts that decide whether it is charged."""

    moment: AttemptMoment
    callsign: str
    text: str
    """The clearance in words, such as `at 08:06:32 you gave ALF12 08:13:00`."""
    notice: int | None = None
    """The seconds that were left for giving it, or None if it had no deadline."""
    hinted: bool = False
    """Whether it follows a hint, in which case it is never charged."""


@dataclass(frozen=True)
class Conduct:
    """The record of how a trainee worked the traffic."""

    clearances: tuple[GivenClearance, ...]
    conflicts: tuple[Conflict, ...]
    news: frozenset[int]
    """The seconds at which something happened that justifies a change of plan."""


def charges(conduct: Conduct, rules: ScoringRules) -> tuple[Deduction, ...]:
    """Return the deductions for conduct in order of time. No clearance is charged twice."""
    revised = set(_revisions(conduct))
    deductions = list(standing_charges(conduct.conflicts, rules.standing))
    for each in conduct.clearances:
        if each.hinted:
            continue
        if each.notice is not None and rules.late and _is_late(each, each.notice, conduct):
            reason = f"Late: {each.text}, with {format_duration(each.notice)} to spare."
            deductions.append(Deduction(rules.late, reason, each.moment, (each.callsign,)))
        elif each in revised:
            why = ", with no news since the last" if conduct.news else f", after {TRIES} tries"
            reason = f"Revised: {each.text}{why}."
            deductions.append(Deduction(rules.revised, reason, each.moment, (each.callsign,)))
    return in_order_of_time(deductions)


def _revisions(conduct: Conduct) -> Iterator[GivenClearance]:
    """Yield the clearances that replace an earlier one after the free tries are used up.

    News or a hint starts the count again.
    """
    tries: dict[str, list[int]] = {}
    for clearance in conduct.clearances:
        now = clearance.moment.at
        earlier = tries.setdefault(clearance.callsign, [])
        news_since_last = bool(earlier) and any(earlier[-1] < at <= now for at in conduct.news)
        if clearance.hinted or news_since_last:
            earlier.clear()
        if earlier and (len(earlier) >= TRIES or now - earlier[0] > TRYING_TIME_S):
            yield clearance
        earlier.append(now)


def _is_late(clearance: GivenClearance, notice: int, conduct: Conduct) -> bool:
    is_reaction_to_news = any(
        0 <= clearance.moment.at - at <= REACTION_TIME_S for at in conduct.news
    )
    return notice < LEAST_NOTICE_S and not is_reaction_to_news
