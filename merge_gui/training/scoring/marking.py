"""Turns the assessment of an attempt into its score, with a reason for every lost point."""

import dataclasses
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from merge_gui.training.exercises.scoring_rules import FULL_MARKS
from merge_gui.training.play.attempt import Attempt, HintTaken
from merge_gui.training.play.hints import HINT_STEPS
from merge_gui.training.play.stored_score import AttemptMoment, Deduction, Score
from merge_gui.training.scope.worked_part import WorkedPart
from merge_gui.wording import format_count

MIN_POINTS_WHEN_SAFE = 1
"""The fewest points that a safe attempt earns. Only an unsafe attempt scores 0."""
_MOST_BREACHES_NAMED = 10


@dataclass(frozen=True)
class Fault:
    """A decision that went wrong. Faults share the lost points in proportion to `weight`."""

    reason: str
    moment: AttemptMoment | None
    weight: float = 1.0
    ids: tuple[str, ...] = ()
    """The aircraft concerned. The one whose handling is at fault comes first."""


@dataclass(frozen=True)
class Assessment:
    """The facts about a finished attempt, on the timeline or the scope, that decide its score."""

    cost: float
    """The cost of the schedule or, on the scope, its delay in seconds."""
    target: float
    """The greatest cost that earns full marks."""
    luck: float
    """The part of the target that allows for what the trainee could not have foreseen."""
    lost_by_cost: int
    """The points that are lost for the cost above the target."""
    proved: bool
    """Whether every solve behind the target ended with a proof."""
    breaches: tuple[Fault, ...]
    """The breaches of safety. If there is any, the attempt scores 0."""
    errors: tuple[Deduction, ...]
    """The deductions for broken rules that leave the attempt safe."""
    waste: tuple[Fault, ...]
    """The decisions that added cost.

    A safe play that costs more than the target has at least one.
    """
    charges: tuple[Deduction, ...]
    """The deductions for how the traffic was worked, whatever the outcome."""


def score_of(attempt: Attempt, assessment: Assessment) -> Score:
    """Return the score: 0 if unsafe, or else full marks less errors, cost, charges and hints."""
    cost, target, proved = assessment.cost, assessment.target, assessment.proved
    if assessment.breaches:
        return Score(False, cost, target, proved, _safety_deductions(assessment.breaches))
    incurred = list(assessment.errors)
    if assessment.lost_by_cost:
        incurred += _share_among_faults(assessment.lost_by_cost, assessment.waste)
    incurred += assessment.charges
    incurred += _hint_deductions(attempt)

    deductions = []
    points_left_to_lose = FULL_MARKS - MIN_POINTS_WHEN_SAFE
    for deduction in incurred:
        points = min(deduction.points, points_left_to_lose)
        if points:
            deductions.append(dataclasses.replace(deduction, points=points))
            points_left_to_lose -= points
    return Score(True, cost, target, proved, tuple(deductions))


def less_unworked_share(score: Score, worked: WorkedPart) -> Score:
    """Return the score of the worked part of an attempt, less the share of the other aircraft.

    Otherwise a trainee could pass by letting the time run out on the first few. For the same
    reason, an attempt that leaves the other aircraft in danger stays under the pass mark.
    """
    moment = AttemptMoment(worked.attempt.clock, len(worked.attempt.log))
    share = round(score.points * worked.unworked_share)
    reason = f"{worked.text} That share of the points is not earned."
    score = _with_deduction(score, Deduction(share, reason, moment))
    if worked.danger is None:
        return score
    to_fail = score.points - worked.attempt.exercise.pass_mark + 1
    reason = f"The traffic was not safe as you left it, so this is no pass. {worked.danger.text}"
    return _with_deduction(score, Deduction(to_fail, reason, moment, worked.danger.ids))


def _with_deduction(score: Score, deduction: Deduction) -> Score:
    """Put a deduction first, as far as the score has points to lose."""
    points = min(deduction.points, score.points - MIN_POINTS_WHEN_SAFE)
    if points <= 0:
        return score
    lost = dataclasses.replace(deduction, points=points)
    return dataclasses.replace(score, deductions=(lost, *score.deductions))


def in_order_of_time(deductions: Iterable[Deduction]) -> tuple[Deduction, ...]:
    """Return the deductions that cost any points, in the order of their moments."""
    charged = (each for each in deductions if each.points)
    return tuple(sorted(charged, key=lambda each: each.moment or AttemptMoment(0, 0)))


def apportion(points: int, weights: Sequence[float]) -> list[int]:
    """Split `points` into whole shares in proportion to `weights`, by largest remainders."""
    total = sum(weights)
    exact = [points * weight / total for weight in weights]
    shares = [math.floor(each) for each in exact]
    by_remainder = sorted(range(len(shares)), key=lambda at: shares[at] - exact[at])
    for at in by_remainder[: points - sum(shares)]:
        shares[at] += 1
    return shares


def _share_among_faults(points: int, faults: Sequence[Fault]) -> tuple[Deduction, ...]:
    shares = apportion(points, [each.weight for each in faults])
    return tuple(
        Deduction(share, fault.reason, fault.moment, fault.ids)
        for share, fault in zip(shares, faults, strict=True)
    )


def _safety_deductions(breaches: Sequence[Fault]) -> tuple[Deduction, ...]:
    named = list(breaches[:_MOST_BREACHES_NAMED])
    if unnamed := len(breaches) - len(named):
        named.append(Fault(f"Unsafe: {format_count(unnamed, 'more conflict')}.", None))
    return _share_among_faults(FULL_MARKS, named)


def _hint_deductions(attempt: Attempt) -> Iterator[Deduction]:
    """Charge for each hint. A repeated hint is free."""
    charged: list[tuple[int, str]] = []
    for step, hint in enumerate(attempt.log):
        if not isinstance(hint, HintTaken):
            continue
        if (hint.step, hint.text) in charged:
            continue
        charged.append((hint.step, hint.text))
        kind = HINT_STEPS[hint.step - 1]
        reason = f"Hint {len(charged)}: {kind.title.lower()}."
        yield Deduction(kind.points, reason, AttemptMoment(hint.at, step), hint.ids)
