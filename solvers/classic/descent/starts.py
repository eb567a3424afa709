"""The starting points of the descents, from section 2.2 of the paper by Spiridonov and Kumkov."""

from itertools import groupby

import numpy as np

from solvers.arrays import Floats
from solvers.classic.descent.objective import Pairs
from solvers.classic.lineup import Lineup

# A window is at least a second wide, so equal times slid apart stay strictly inside it.
_WINDOW_MARGIN_S = 0.3
_TIE_SPREAD_S = 0.15
# Under half a second, so that it still rounds to the start that was given.
_MAX_NUDGE_S = 0.4


def interior_start(lineup: Lineup, pairs: Pairs) -> Floats:
    """Return deviations strictly inside all barriers, as strict constraints need.

    They are the greedy times, with the i-th of N aircraft moved later by i/(N + 1) of the *slide
    reserve*: the most by which all could be delayed together. The paper's (i − 1)/N would leave the
    first aircraft on its bound, where the logarithm is undefined. If the lineup has a given start,
    that is moved a little way towards this point, off the limits that it touches.

    Raises `NoStartError` if the greedy method fails or the slide reserve is 0.
    """
    greedy = lineup.greedy_start()
    movable = lineup.lower < lineup.upper
    reserves = np.where(movable, lineup.upper - greedy, np.inf)
    behind_is_fixed = ~movable[pairs.second]
    np.minimum.at(
        reserves, pairs.first[behind_is_fixed], (pairs.apart(greedy) - pairs.ahead)[behind_is_fixed]
    )
    reserve = reserves.min(initial=np.inf)
    if reserve == 0:
        raise lineup.no_start_error(
            "The strict form needs a start with time to spare, and first come, first served "
            "leaves {} none.",
            int(reserves.argmin()),
        )
    shares = np.cumsum(movable) / (np.count_nonzero(movable) + 1)
    start = greedy.copy()
    start[movable] += shares[movable] * reserve
    if (given := lineup.safe_start) is None:
        return start
    return given + (start - given) * _MAX_NUDGE_S / float(np.abs(start - given).max(initial=1))


def nominal_start(lineup: Lineup) -> Floats:
    """Return starting deviations for soft constraints, which need not keep the separations.

    They are the nominal times, or the given start, clipped strictly inside the windows, with equal
    times moved slightly apart. Raises `NoStartError` if the windows contradict the order rule.
    """
    scenario = lineup.scenario
    movable = lineup.lower < lineup.upper
    nominal = scenario.nominal[lineup.order]
    nominal = nominal - nominal[:1]
    margin = np.where(movable, _WINDOW_MARGIN_S, 0)
    first = nominal + lineup.lower + margin
    last = nominal + lineup.upper - margin
    groups = scenario.order_groups[lineup.order]
    for group in np.unique(groups[groups >= 0]):
        # Clipping must not reverse a pair that the order rule binds.
        in_group = groups == group
        first[in_group] = np.maximum.accumulate(first[in_group])
        last[in_group] = np.minimum.accumulate(last[in_group][::-1])[::-1]
    if (first > last).any():
        raise lineup.no_start_error(
            "There is no point to start from: {} cannot keep its place under the order rule.",
            int((first > last).argmax()),
        )
    times = np.clip(
        nominal if lineup.given_start is None else nominal + lineup.given_start, first, last
    )
    times = times.round(1)
    for group in np.unique(groups[groups >= 0]):
        times[groups == group] = np.maximum.accumulate(times[groups == group])
    start: Floats = np.subtract(times, nominal, dtype=np.float64)
    for _, run in groupby(np.argsort(times, kind="stable").tolist(), times.__getitem__):
        equal = list(run)
        if len(equal) > 1:
            # Spread them around one that cannot move, if there is one.
            anchor = int(np.argmin(movable[equal]))
            spread = _TIE_SPREAD_S * (np.arange(len(equal)) - anchor) / len(equal)
            start[equal] += np.where(movable[equal], spread, 0)
    return start
