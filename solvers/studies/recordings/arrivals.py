"""Recorded landings with what a review measures of each: its nominal time and its gap."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from solvers.studies.recordings.recording import UNKNOWN_RUNWAY, Landing
from solvers.studies.recordings.transits import EntryGroup, UnimpededTransit, group_of, transit_of

PRESSURED_GAPS_S = (45, 300)
"""The shortest and the longest gap that can count as under pressure."""
_MIN_WAIT_S = 120


@dataclass(frozen=True)
class RecordedArrival:
    """One landing, as a review sees it. Times are Unix times, and durations are seconds.

    Attributes
    ----------
    landing
        What was recorded, with the track if there is one.
    nominal
        Its entry plus the unimpeded transit; its landing time if its transit is unknown.
    additional
        Its landing time less its nominal time; None if its transit is unknown.
    pressured_gap
        The time since the landing before it on its runway, if it was waiting for that one.
    wake
        Its class in the assumed separation; None if the recording does not show it.
    """

    landing: Landing
    nominal: int
    additional: int | None
    pressured_gap: int | None
    wake: str | None


def measure_arrivals(
    landings: Sequence[Landing],
    unimpeded: Mapping[EntryGroup, UnimpededTransit],
    wake_of: Callable[[Landing], str | None],
) -> tuple[RecordedArrival, ...]:
    """Return an arrival for each of `landings`, which must be in order of time."""
    names_runways = any(each.runway != UNKNOWN_RUNWAY for each in landings)
    shortest_s, longest_s = PRESSURED_GAPS_S
    last_landing: dict[str, int] = {}
    arrivals = []
    for landing in landings:
        transit = transit_of(landing)
        additional = None if transit is None else transit - unimpeded[group_of(landing)].seconds
        nominal = landing.time - (additional or 0)
        gap = None
        if (leader := last_landing.get(landing.runway)) is not None:
            was_waiting = nominal < leader - _MIN_WAIT_S
            if was_waiting and shortest_s <= landing.time - leader <= longest_s:
                gap = landing.time - leader
        if landing.runway != UNKNOWN_RUNWAY or not names_runways:
            last_landing[landing.runway] = landing.time
        arrivals.append(RecordedArrival(landing, nominal, additional, gap, wake_of(landing)))
    return tuple(arrivals)
