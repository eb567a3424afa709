"""Detects a leap, which is a sudden jump in path length, as the turn off a scheme is delayed.

Normally a turn one second later makes the path slightly longer, so every arrival time can be met.
On a cramped track it can instead reverse the direction of the turn at a later fix. The path is then
much longer, and the arrival times in between cannot be flown.
"""

import math

from solvers.airspace.flight.course import Detour
from solvers.airspace.flight.progress import TrackProgress

_LINEARITY_TOLERANCE_NM = 0.04
_STEP_MARGIN_NM = 0.02


def last_turn_before_leap(
    extended: TrackProgress, detour: Detour, first: int, unextended: TrackProgress
) -> int | None:
    """Find the last second at which an aircraft can turn in before the path length first jumps.

    Parameters
    ----------
    extended
        The flight with the scheme fully extended.
    detour
        The scheme.
    first
        The first second at which the aircraft can be turned in.
    unextended
        The flight that does not use the scheme.

    Returns
    -------
    int or None
        That second; `first - 1` if even the earliest turn causes a jump; None if there is no jump.
    """
    too_late = math.ceil(extended.last_turn(detour))
    # One more second on the scheme adds two seconds of flight, or up to four in a turn of over 90°.
    nm_per_second = extended.miles_to_go(first) - extended.miles_to_go(first + 1)
    max_step_nm = 4 * nm_per_second + _STEP_MARGIN_NM
    # All lengths are relative to the fully extended path, so they are normally negative.
    longest_so_far = unextended.miles_to_go(first) - extended.miles_to_go(first)

    def length_if_turned_at(moment: int) -> float:
        return 0.0 if moment >= too_late else -extended.miles_saved(moment, detour)

    def search(low: int, low_length: float, high: int, high_length: float) -> int | None:
        """Bisect from left to right, skipping each range in which the length grows evenly."""
        nonlocal longest_so_far
        longest_so_far = max(longest_so_far, low_length)
        if high - low <= 1:
            return low if high_length - longest_so_far > max_step_nm else None
        middle = (low + high) // 2
        middle_length = length_if_turned_at(middle)
        growth = high_length - low_length
        interpolated = low_length + growth * (middle - low) / (high - low)
        is_linear = abs(middle_length - interpolated) <= _LINEARITY_TOLERANCE_NM
        if is_linear and growth <= max_step_nm * (high - low):
            return None
        found = search(low, low_length, middle, middle_length)
        return search(middle, middle_length, high, high_length) if found is None else found

    first_length = length_if_turned_at(first)
    if first_length - longest_so_far > max_step_nm:
        return first - 1
    return search(first, first_length, too_late, 0.0)
