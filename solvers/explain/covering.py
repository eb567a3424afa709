"""Finds the smallest set of items to give up so that a scenario becomes feasible.

The method is an implicit hitting set. Each set that is tried and fails yields constraints that
every successful set must meet, and an integer programme proposes the next set to try.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

from solvers.method import Control

# The integer programme cannot be stopped, so this is how long a Stop may have to wait.
_PROGRAMME_TIME_LIMIT_S = 0.15


@dataclass(frozen=True)
class CoverConstraint:
    """Every successful set must contain some of `items` whose `weights` sum to `least` or more."""

    items: Sequence[int]
    weights: Sequence[int]
    least: int

    @classmethod
    def one_of(cls, items: Sequence[int]) -> "CoverConstraint":
        """Return the constraint that at least one of `items` is given up."""
        return cls(items, [1] * len(items), 1)


Trial = Callable[[frozenset[int]], list[CoverConstraint] | None]
"""Tests whether giving up a set of items makes the scenario feasible.

It returns an empty list if so, constraints that the set violates if not, and None if undecided.
"""


def smallest_cover(
    count: int, trial: Trial, control: Control, known: frozenset[int] | None = None
) -> tuple[frozenset[int] | None, bool]:
    """Search for the smallest set of items whose removal passes `trial`.

    Parameters
    ----------
    count
        The number of items, which are numbered from 0. Giving up none of them must be known to
        fail.
    trial
        Tests one set.
    control
        Says when to stop.
    known
        A set that is already known to pass, if there is one.

    Returns
    -------
    tuple
        The smallest passing set that was found, or None; and whether it is proved to be smallest.
    """
    constraints: list[CoverConstraint] = []
    chosen: frozenset[int] = frozenset()
    best = known
    lower_bound = 1
    while (best is None or len(best) > lower_bound) and not control.should_stop():
        violated = trial(chosen)
        if violated is None or not all(constraint.items for constraint in violated):
            break
        constraints += violated
        if not violated and (best is None or len(chosen) < len(best)):
            best = chosen
        if violated and (best is None or len(chosen) + 1 < len(best)):
            # Growing the choice gathers constraints faster than solving the programme for each.
            votes = Counter(item for constraint in constraints for item in constraint.items)
            chosen |= {max(set(violated[0].items) - chosen, key=lambda i: (votes[i], i))}
            continue
        cover, bound = _solve_cover_programme(count, constraints)
        lower_bound = max(lower_bound, bound)
        if cover is None or cover == chosen:
            break
        chosen = cover
    return best, best is not None and len(best) <= lower_bound


def _solve_cover_programme(
    count: int, constraints: list[CoverConstraint]
) -> tuple[frozenset[int] | None, int]:
    """Return a small set that meets all `constraints`, or None; and a lower bound on its size."""
    # Before SciPy 1.15, `milp` takes only 32-bit indices.
    starts = np.cumsum([0, *(len(constraint.items) for constraint in constraints)], dtype=np.int32)
    items = np.concatenate([constraint.items for constraint in constraints]).astype(np.int32)
    weights = np.concatenate([constraint.weights for constraint in constraints]).astype(np.float64)
    matrix = csr_array((weights, items, starts), shape=(len(constraints), count))
    answer = milp(
        np.ones(count),
        constraints=LinearConstraint(matrix, lb=[constraint.least for constraint in constraints]),
        integrality=np.ones(count, dtype=np.int64),
        bounds=Bounds(0, 1),
        options={"time_limit": _PROGRAMME_TIME_LIMIT_S},
    )
    if answer.x is None or answer.mip_dual_bound is None:
        return None, 0
    bound = int(np.ceil(max(answer.mip_dual_bound, 0) - 1e-6))
    return frozenset(np.flatnonzero(answer.x > 0.5).tolist()), bound
