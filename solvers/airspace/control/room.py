"""Plans again and again, each time with more room for the pairs that could not be kept apart.

The search for a plan that can be flown and the radar scope's optimal controller both do this.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar

ExtraIntervals = Mapping[tuple[str, str], int]
"""Additional seconds of interval, by the callsigns of the leader and the follower."""

_MAX_TRIES = 4
_Plan = TypeVar("_Plan")


def plans_with_more_room(
    plan_with: Callable[[ExtraIntervals], tuple[_Plan, ExtraIntervals] | None],
    extra: ExtraIntervals,
) -> Iterator[tuple[_Plan, ExtraIntervals]]:
    """Yield up to four plans, each with the extra intervals for which it was made.

    Parameters
    ----------
    plan_with
        Makes a plan with the given extra intervals. It returns the plan and the further seconds
        that pairs need, or None if it finds no plan. The tries end when no pair needs more.
    extra
        The extra intervals of the first try.
    """
    total = Counter(extra)
    for _ in range(_MAX_TRIES):
        if (outcome := plan_with(total)) is None:
            return
        plan, further = outcome
        yield plan, dict(total)
        if not further:
            return
        total.update(further)
