"""The figures of a review: for a runway, for a day or all days, and for each part of a day."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple, Self

import numpy as np

from solvers.studies.recordings.arrivals import RecordedArrival
from solvers.studies.recordings.delays import QueueDelays


@dataclass(frozen=True)
class RecordedFigures:
    """The figures of some landings. Durations are mean seconds, and None where they are unknown.

    Attributes
    ----------
    landings
        The number of landings.
    busiest_hour
        The most landings in any 60 minutes.
    additional
        The additional time of the landings whose transit is known.
    pressured_gap, pressured_gaps
        The mean of the gaps under pressure, and their number.
    simulated_delay
        The delay when the capacity study flies the same traffic with the measured operation.
    simulated_unplaced
        The share of aircraft, from 0 to 1, that the study could not land within 30 minutes.
    least_delay_range
        A proved lower bound on the least delay, and the delay of the best schedule found.
    """

    landings: int
    busiest_hour: int
    additional: float | None
    pressured_gap: float | None
    pressured_gaps: int
    simulated_delay: float | None = None
    simulated_unplaced: float | None = None
    least_delay_range: tuple[float, float] | None = None

    @classmethod
    def of(cls, arrivals: Sequence[RecordedArrival], delays: QueueDelays) -> Self:
        """Return the figures of `arrivals`. If they were not flown again, `delays` is empty."""
        gaps = [each.pressured_gap for each in arrivals if each.pressured_gap is not None]
        simulated = unplaced = least = None
        if delays.aircraft:
            simulated = delays.simulated / delays.placed
            unplaced = max(1 - delays.placed / delays.aircraft, 0)
            least = (delays.least_bound / delays.aircraft, delays.least_found / delays.aircraft)
        _, busiest_hour = busiest_period([each.landing.time for each in arrivals], 3600)
        return cls(
            landings=len(arrivals),
            busiest_hour=busiest_hour,
            additional=_mean_of_known(each.additional for each in arrivals),
            pressured_gap=_mean_of_known(gaps),
            pressured_gaps=len(gaps),
            simulated_delay=simulated,
            simulated_unplaced=unplaced,
            least_delay_range=least,
        )

    @property
    def least_delay(self) -> float | None:
        """The proved optimum for the same traffic and spacing. None if there is no proof."""
        if self.least_delay_range is None:
            return None
        bound, found = self.least_delay_range
        return found if bound >= found else None

    @property
    def unexplained(self) -> float | None:
        """The additional time less the simulated delay. It is negative if the study gives more.

        It holds the spread of free flight, departures and runway changes. It is not avoidable.
        """
        if self.additional is None or self.simulated_delay is None:
            return None
        return self.additional - self.simulated_delay


class PeriodFigures(NamedTuple):
    """The traffic in one part of a day."""

    start_s: int
    """The seconds from midnight to its start."""
    demand: int
    """The number of nominal times in it."""
    landings: int
    additional: float | None
    """The mean additional time of those landings, in seconds; None if none is known."""


def periods_of(
    arrivals: Sequence[RecordedArrival], midnight: int, starts_s: range
) -> list[PeriodFigures]:
    """Return the figures of the periods that begin `starts_s` after the Unix time `midnight`."""
    nominal = np.array([each.nominal for each in arrivals]) - midnight
    landed = np.array([each.landing.time for each in arrivals]) - midnight
    periods = []
    for start_s in starts_s:
        end_s = start_s + starts_s.step
        demand = int(np.count_nonzero((nominal >= start_s) & (nominal < end_s)))
        landings = np.flatnonzero((landed >= start_s) & (landed < end_s)).tolist()
        additional = _mean_of_known(arrivals[index].additional for index in landings)
        periods.append(PeriodFigures(start_s, demand, len(landings), additional))
    return periods


def busiest_period(times: Sequence[int], length_s: int) -> tuple[int, int]:
    """Return the start of the first period of `length_s` with most `times`, and their number."""
    in_order = np.sort(times)
    counts = np.searchsorted(in_order, in_order + length_s) - np.arange(len(in_order))
    return int(in_order[counts.argmax()]), int(counts.max())


def _mean_of_known(values: Iterable[int | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None
