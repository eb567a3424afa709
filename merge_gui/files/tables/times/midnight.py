"""Assignment of days to times that have no dates, in a list that may run past midnight."""

from itertools import pairwise
from statistics import median_high

from solvers.model.clock import DAY_S, format_clock

_HOUR_S = 3600
# A list still counts as sorted if a row is at most this much earlier than the one above it.
_SORT_TOLERANCE_S = 3 * _HOUR_S
# A gap with no arrivals that is longer than this is taken to lie outside the list's period.
_LONG_GAP_S = 12 * _HOUR_S
_LONG_GAP_WHEN_SORTED_S = 18 * _HOUR_S


def assign_days(times: list[float], notes: list[str]) -> list[float]:
    """Return `times`, which are seconds since midnight, with whole days added where needed.

    In a sorted list, a new day begins where the time jumps back. Any other list is taken to begin
    after its longest gap, if that gap is long enough. What is assumed is appended to `notes`.
    """
    if len(times) < 2 or max(times) > DAY_S:
        return times
    steps = [after - before for before, after in pairwise(times)]
    unwrapped = _unwrap_days(times) if min(steps) < -_LONG_GAP_S else None
    if unwrapped is not None:
        days = int(max(unwrapped) // DAY_S) + 1
        notes.append(f"The times have no dates and cross midnight; they were read as {days} days.")
        return unwrapped
    longest_gap, after_gap = max(
        (after - before, after) for before, after in pairwise(sorted(times))
    )
    in_order = min(steps) >= -_SORT_TOLERANCE_S
    if longest_gap > (_LONG_GAP_WHEN_SORTED_S if in_order else _LONG_GAP_S):
        begins = format_clock(int(after_gap))
        notes.append(f"The times have no dates; they were read from {begins} across midnight.")
        return [time if time >= after_gap else time + DAY_S for time in times]
    gap_over_midnight = min(times) + DAY_S - max(times)
    if longest_gap > gap_over_midnight:
        notes.append("The times have no dates and were read as one day; a date column would tell.")
    return times


def _unwrap_days(times: list[float]) -> list[float] | None:
    """Put each time on the day nearest the row above. Return None unless the result is sorted."""
    unwrapped = [times[0]]
    for time in times[1:]:
        unwrapped.append(time + DAY_S * round((unwrapped[-1] - time) / DAY_S))
    steps = [after - before for before, after in pairwise(unwrapped)]
    if min(steps) < -_SORT_TOLERANCE_S or min(unwrapped) < 0:
        return None
    # A few shuffled rows of one day can look sorted by chance, but then the steps are large.
    return unwrapped if median_high(steps) < _SORT_TOLERANCE_S else None
