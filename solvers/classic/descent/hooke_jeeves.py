"""Hooke and Jeeves's direct search, which needs no derivatives of the objective.

Each iteration tries every aircraft a step earlier and later (the exploratory move). If that helps,
the next iteration starts from the same change applied once more (the pattern move).
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.classic.descent.driver import DescentPoint, Stop, descend
from solvers.classic.descent.objective import Objective
from solvers.classic.descent.penalties import Penalties
from solvers.method import Control, Outcome
from solvers.model.scenario import Scenario

_MAX_STEPS_PER_STAGE = 120
# A stage ends when every step is below this share of the stage's resolution.
_MIN_STEP_SHARE = 0.005
_TRIAL_DIRECTIONS = np.array([[0.0], [-1.0], [1.0]])


@dataclass(frozen=True, eq=False)
class _IndependentGroup:
    """Aircraft of which no two can conflict, so that they can all be explored at once."""

    places: Ints
    penalties: Penalties
    # The rest have an entry for each pair of each member, as in `Pairs` with the member first.
    # `member` is a position in `places`, and `other` is the other aircraft's place in the lineup.
    member: Ints
    other: Ints
    nominal_gap: Floats
    ahead: Floats
    behind: Floats

    @classmethod
    def all_of(cls, objective: Objective) -> Iterator[Self]:
        """Divide the aircraft into groups by taking every n-th place of the lineup."""
        pairs = objective.pairs
        lineup = objective.lineup
        # No pair is this many places apart.
        count = int((pairs.second - pairs.first).max(initial=0)) + 1
        own = np.append(pairs.first, pairs.second)
        other = np.append(pairs.second, pairs.first)
        gap = np.append(pairs.nominal_gap, -pairs.nominal_gap)
        ahead = np.append(pairs.ahead, pairs.behind)
        behind = np.append(pairs.behind, pairs.ahead)
        group_of = (own % count).astype(np.int16)
        ends = np.cumsum(np.bincount(group_of, minlength=count))
        for group, at in enumerate(np.split(np.argsort(group_of, kind="stable"), ends[:-1])):
            places = np.arange(group, len(lineup), count)
            penalties = Penalties.of(lineup.scenario, lineup.order[places])
            yield cls(
                places, penalties, own[at] // count, other[at], gap[at], ahead[at], behind[at]
            )

    def explore(self, objective: Objective, x: Floats, steps: Floats) -> None:
        """Move each member of `x` a step earlier or later, where that lowers the objective."""
        places = self.places
        terms = objective.terms
        lineup = objective.lineup
        trials = x[places] + _TRIAL_DIRECTIONS * steps[places]
        values = self.penalties.values(trials, objective.resolution)
        values += terms.window(trials, lineup.lower[places], lineup.upper[places])
        apart = self.nominal_gap + x[self.other] - trials[:, self.member]
        for row, pair_terms in zip(values, terms.pair(apart, self.ahead, self.behind), strict=True):
            row += np.bincount(self.member, pair_terms, len(places))
        x[places] = trials[values.argmin(axis=0), np.arange(len(places))]


def run(scenario: Scenario, control: Control, **options: Any) -> Outcome:
    """Run Hooke and Jeeves's search. `descend` documents the parameters and the outcome."""
    # The first stage fills this list, and the later stages reuse it.
    groups: list[_IndependentGroup] = []
    return descend(scenario, control, options, partial(_steps, groups), _MAX_STEPS_PER_STAGE)


def _steps(
    groups: list[_IndependentGroup], objective: Objective, base: DescentPoint, should_stop: Stop
) -> Iterator[DescentPoint]:
    if not groups:
        groups.extend(_IndependentGroup.all_of(objective))
    # Each aircraft has its own step: one in a tight queue needs far finer ones than one alone.
    steps: Floats = np.where(objective.movable, objective.resolution, 0.0)
    origin = base.deviations
    while steps.max(initial=0) > _MIN_STEP_SHARE * objective.resolution:
        x = origin.copy()
        for group in groups:
            if should_stop():
                return
            group.explore(objective, x, steps)
        value = objective(x)
        if math.isfinite(value):
            # An aircraft that did not move gets a finer step, and one that moved a coarser one.
            steps = np.minimum(steps * np.where(x == origin, 0.5, 1.5), objective.resolution)
        if value < base.value:
            origin = 2 * x - base.deviations  # The pattern move.
            base = DescentPoint(x, value)
        else:
            tried_pattern_move = origin is not base.deviations
            if not tried_pattern_move:
                steps /= 2
            origin = base.deviations
        yield base
