"""The best plan of a controller who leaves a margin over every minimum interval."""

from bisect import bisect_left

import numpy as np

from merge_gui.training.play.planner import TrainingPlanner
from solvers import ClassSeparation, PairSeparation, Result, Scenario, UniformSeparation
from solvers.arrays import Ints
from solvers.validation import MAX_AIRCRAFT_WITH_PAIRS, MAX_SPAN


def best_with_margins(scenario: Scenario, margin: int, planner: TrainingPlanner) -> Result:
    """Solve with `margin` seconds added to every minimum interval.

    Where the margin does not fit, it shrinks among the aircraft that are short of room. If that
    fails too, it is halved for all. The scenario in the result has the widened intervals.
    """
    best = planner.best(_with_margin(scenario, margin), explain=margin == 0)
    if best.safe or margin == 0:
        return best
    if len(scenario) <= MAX_AIRCRAFT_WITH_PAIRS:
        fitted = _best_with_reduced_margins(scenario, margin, planner)
        if fitted is not None:
            return fitted
    return best_with_margins(scenario, margin // 2, planner)


def _best_with_reduced_margins(
    scenario: Scenario, margin: int, planner: TrainingPlanner
) -> Result | None:
    """Shrink the margins within each conflict until a safe plan exists; None if none does."""
    movable = np.array([_has_a_choice(scenario, index) for index in range(len(scenario))])
    either_is_movable = movable[:, None] | movable
    margins = np.where(either_is_movable, margin, 0)
    while True:
        best = planner.best(_with_pair_margins(scenario, margins), explain=True)
        if best.safe:
            return best
        conflicting = sorted(scenario.index_of[each] for each in best.conflict)
        pairs = np.ix_(conflicting, conflicting)
        if not margins[pairs].any():
            return None
        margins[pairs] = _largest_margins_that_fit(
            scenario.subset(conflicting), margins[pairs], planner
        )


def _has_a_choice(scenario: Scenario, index: int) -> bool:
    pieces = scenario.allowed_times(index)
    has_one_time = len(pieces) == 1 and pieces[0][0] == pieces[0][1]
    return not has_one_time


def _largest_margins_that_fit(
    conflicting: Scenario, margins: Ints, planner: TrainingPlanner
) -> Ints:
    """Cap `margins`, which are too wide, at the highest value that leaves a safe plan."""

    def too_wide(cap: int) -> bool:
        return not planner.any_safe(_with_pair_margins(conflicting, np.minimum(margins, cap))).safe

    # The caps start at 1, so the index of the first that is too wide is the last that fits.
    highest_cap = bisect_left(range(1, int(margins.max())), True, key=too_wide)
    return np.minimum(margins, highest_cap)


def _with_margin(scenario: Scenario, margin: int) -> Scenario:
    if margin == 0:
        return scenario
    separation = scenario.separation
    table = np.minimum(separation.table + margin, MAX_SPAN).tolist()
    if isinstance(separation, UniformSeparation):
        return scenario.replace(separation=UniformSeparation(table[0][0]))
    if isinstance(separation, ClassSeparation):
        return scenario.replace(separation=ClassSeparation(separation.classes, table))
    return scenario.replace(separation=PairSeparation(table))


def _with_pair_margins(scenario: Scenario, margins: Ints) -> Scenario:
    rows = scenario.separation_rows
    table = np.minimum(scenario.separation.table[np.ix_(rows, rows)] + margins, MAX_SPAN)
    return scenario.replace(separation=PairSeparation(table.tolist()))
