"""Turns the assessment of an attempt into its score, with a reason for every lost point."""

import dataclasses
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from merge_gui.training.exercises.scoring_rules import FULL_MARKS
from merge_gui.training.play.attempt import Attempt, HintTaken
from merge_gui.training.play.hints import HINT_STEPS
from merge_gui.training.play.planner import excess
from merge_gui.training.play.stored_score import AttemptMoment, Deduction, Score
from merge_gui.training.scoring.conduct import Conduct, charges
from merge_gui.wording import format_count
from solvers import Scenario

MIN_POINTS_WHEN_SAFE = 1
"""The fewest points that a safe attempt earns. Only an unsafe attempt scores 0."""
_MOST_BREACHES_NAMED = 10
_SMALLEST_SCALE_DELAY_S = 60


@dataclass(frozen=True)
class Fault:
    """A decision that went wrong. Faults share the lost points in proportion to `weight`."""

    reason: str
    moment: AttemptMoment | None
    weight: float = 1.0


@dataclass(frozen=True)
class Assessment:
    """The facts about a finished attempt, on the timeline or the scope, that decide its score."""

    cost: float
    target: float
    """The greatest cost that earns full marks."""
    luck: float
    """The part of the target that allows for what the trainee could not have foreseen."""
    scale: float
    """The cost above the target that loses half the points."""
    proved: bool
    """Whether every solve behind the target ended with a proof."""
    breaches: tuple[Fault, ...]
    """The breaches of safety. If there is any, the attempt scores 0."""
    waste: tuple[Fault, ...]
    """The decisions that added cost.

    A safe play that costs more than the target has at least one.
    """
    conduct: Conduct


def score_of(attempt: Attempt, assessment: Assessment) -> Score:
    """Return the score: 0 if unsafe, or else full marks less extra cost, conduct and hints."""
    cost, target, proved = assessment.cost, assessment.target, assessment.proved
    if assessment.breaches:
        return Score(False, cost, target, proved, _safety_deductions(assessment.breaches))
    incurred: list[Deduction] = []
    lost_by_cost = points_lost(excess(cost, target), assessment.scale)
    if lost_by_cost:
        incurred += _share_among_faults(lost_by_cost, assessment.waste)
    if attempt.exercise.scoring:
        incurred += charges(assessment.conduct, attempt.exercise.scoring)
    incurred += _hint_deductions(attempt)

    deductions = []
    points_left_to_lose = FULL_MARKS - MIN_POINTS_WHEN_SAFE
    for deduction in incurred:
        points = min(deduction.points, points_left_to_lose)
        if points:
            deductions.append(dataclasses.replace(deduction, points=points))
            points_left_to_lose -= points
    return Score(True, cost, target, proved, tuple(deductions))


def points_lost(extra_cost: float, scale: float) -> int:
    """Return the points lost for a cost that is `extra_cost` above the target.

    Any extra cost loses at least one point, and an extra cost equal to `scale` loses half of them.
    """
    share = extra_cost / (extra_cost + scale)
    lost = max(round(FULL_MARKS * share), 1) if extra_cost else 0
    return min(lost, FULL_MARKS - MIN_POINTS_WHEN_SAFE)


def apportion(points: int, weights: Sequence[float]) -> list[int]:
    """Split `points` into whole shares in proportion to `weights`, by largest remainders."""
    total = sum(weights)
    exact = [points * weight / total for weight in weights]
    shares = [math.floor(each) for each in exact]
    by_remainder = sorted(range(len(shares)), key=lambda at: shares[at] - exact[at])
    for at in by_remainder[: points - sum(shares)]:
        shares[at] += 1
    return shares


def scale_of(traffic: Scenario, best_cost: float) -> float:
    """Return the extra cost that loses half the points.

    It is the cost that the traffic forces: `best_cost`, less what each aircraft would pay if it
    were alone. The optimum itself cannot serve, because it can be 0 or negative. The scale is at
    least the cost of one minute's delay.
    """
    cost_if_alone = sum(_least_cost(traffic, index) for index in range(len(traffic)))
    cost_of_a_minute = float(np.diff(traffic.criterion([0, _SMALLEST_SCALE_DELAY_S]))[0])
    return (
        max(best_cost - cost_if_alone, cost_of_a_minute * float(traffic.late_weights.mean())) or 1.0
    )


def _least_cost(traffic: Scenario, index: int) -> float:
    window = np.arange(traffic.earliest[index], traffic.latest[index] + 1)
    return float(traffic.cost_of(index, window).min())


def _share_among_faults(points: int, faults: Sequence[Fault]) -> tuple[Deduction, ...]:
    shares = apportion(points, [each.weight for each in faults])
    return tuple(Deduction(n, f.reason, f.moment) for n, f in zip(shares, faults, strict=True))


def _safety_deductions(breaches: Sequence[Fault]) -> tuple[Deduction, ...]:
    named = list(breaches[:_MOST_BREACHES_NAMED])
    if unnamed := len(breaches) - len(named):
        named.append(Fault(f"Unsafe: {format_count(unnamed, 'more conflict')}.", None))
    return _share_among_faults(FULL_MARKS, named)


def _hint_deductions(attempt: Attempt) -> Iterator[Deduction]:
    """Charge for each hint. Except under the rules of version 1, a repeated hint is free."""
    charged: list[tuple[int, str]] = []
    for step, hint in enumerate(attempt.log):
        if not isinstance(hint, HintTaken):
            continue
        if attempt.exercise.scoring and (hint.step, hint.text) in charged:
            continue
        charged.append((hint.step, hint.text))
        kind = HINT_STEPS[hint.step - 1]
        reason = f"Hint {len(charged)}: {kind.title.lower()}."
        yield Deduction(kind.points, reason, AttemptMoment(hint.at, step))
