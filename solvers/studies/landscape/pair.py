"""Chooses the two aircraft whose times a cost landscape varies."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Floats, Ints
from solvers.explain.held_schedule import HeldSchedule
from solvers.model.points import Passes
from solvers.model.scenario import Scenario

Pair = tuple[int, int]
"""The indices of two aircraft in their scenario."""

# More seconds of leeway than these would not be seen in a landscape's first view.
_AMPLE_LEEWAY_S = 120


def tightest_pair(
    scenario: Scenario,
    times: ArrayLike,
    *,
    including: int | None = None,
    passes: Sequence[Passes] | None = None,
) -> Pair | None:
    """Find the two aircraft with the least time to spare between them.

    A queue has many pairs with no time to spare. Among those, the pair that the other aircraft
    restrict least is chosen, because its landscape has the largest safe area. A remaining tie goes
    to the pair that is tightest at its nominal times.

    Parameters
    ----------
    scenario
        The scenario.
    times
        Each aircraft's final time, in seconds.
    including
        The index of an aircraft that must be one of the two.
    passes
        With several points, each aircraft's time at each. The least spare time at any shared point
        then counts.

    Returns
    -------
    Pair or None
        The two indices in nominal order; None if there are fewer than two aircraft.
    """
    if len(scenario) < 2:
        return None
    held = HeldSchedule(scenario, times, passes)
    if including is None:
        ones, others = np.hstack([*_candidates(held)])
    else:
        others = np.delete(np.arange(len(scenario)), including)
        ones = np.full_like(others, including)
    leeway = np.maximum(*spare_ahead_and_behind(held, _AMPLE_LEEWAY_S))
    # `lexsort` sorts by the last key first.
    keys = (
        spare_time(HeldSchedule(scenario, scenario.nominal), ones, others),
        -leeway[ones] - leeway[others],
        spare_time(held, ones, others),
    )
    best = np.lexsort(keys)[0]
    return in_nominal_order(scenario, (int(ones[best]), int(others[best])))


def spare_time(held: HeldSchedule, ones: Ints, others: Ints) -> Floats:
    """Return the seconds by which each pair `ones[i]`, `others[i]` exceeds its separation.

    The times are those of `held`. The result is negative for a pair that is too close, and infinite
    for one that no rule keeps apart.
    """
    scenario = held.scenario
    spare = np.full(len(ones), np.inf)
    for name, times in held.at.items():
        separation, rows, _ = scenario.rules_at[name]
        apart = times[others] - times[ones]
        a, b = rows[ones], rows[others]
        needed = np.where(apart >= 0, separation.table[a, b], separation.table[b, a])
        spare = np.fmin(spare, np.abs(apart) - needed)
    if scenario.between_finals:
        across = np.abs(held.times[others] - held.times[ones]) - scenario.between_finals
        spare = np.where(np.isinf(spare), across, spare)
    return spare


def in_nominal_order(scenario: Scenario, pair: Pair) -> Pair:
    """Return `pair` with the aircraft that has the earlier nominal time first."""
    first, second = sorted(pair, key=lambda index: (scenario.nominal[index], index))
    return first, second


def spare_ahead_and_behind(held: HeldSchedule, most_s: float) -> tuple[Floats, Floats]:
    """Return the seconds that each aircraft of `held` can gain, and lose, before it meets another.

    Both are capped at `most_s`. The aircraft's windows are ignored.
    """
    ahead, behind = np.full((2, len(held.times)), float(most_s))
    for order, _ in queues(held):
        spare = spare_time(held, order[:-1], order[1:]).clip(min=0)
        np.minimum.at(ahead, order[1:], spare)
        np.minimum.at(behind, order[:-1], spare)
    return ahead, behind


def _candidates(held: HeldSchedule) -> Iterator[Ints]:
    """For each queue, yield two rows: the leaders, and the tightest follower of each.

    With wake classes, the tightest follower need not be the next aircraft.
    """
    longest = max(rules.separation.table.max() for rules in held.scenario.rules_at.values())
    for order, times in queues(held):
        leaders, followers = order[:-1], order[1:].copy()
        least = spare_time(held, leaders, followers)
        for places in range(2, len(order)):
            ahead, behind = order[:-places], order[places:]
            if (times[behind] - times[ahead]).min() - longest >= least.min():
                break
            spare = spare_time(held, ahead, behind)
            tighter = np.flatnonzero(spare < least[: len(spare)])
            least[tighter], followers[tighter] = spare[tighter], behind[tighter]
        yield np.array([leaders, followers])


def queues(held: HeldSchedule) -> Iterator[tuple[Ints, Floats]]:
    """Yield the order of passing and the times: at each point, and across all final points."""
    timetables = list(held.at.values())
    if len(held.scenario.finals) > 1:
        timetables.append(held.times)
    for times in timetables:
        order = np.argsort(times, kind="stable")
        yield order[~np.isnan(times[order])], times
