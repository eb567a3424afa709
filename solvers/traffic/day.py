"""Uses a scenario's own aircraft as a day of traffic, which is repeated and scaled to a demand."""

import random
from dataclasses import dataclass, field
from typing import Self

from solvers.model.scenario import Scenario
from solvers.traffic.source import TrafficArrival
from solvers.validation import MAX_WINDOW, ScenarioError

MAX_SHIFT_S = 900
"""An added flight is a copy of one of the day's, at most this many seconds sooner or later."""
# The pause between two days is so long that no queue lasts from one into the next.
_NIGHT_S = 2 * MAX_WINDOW


@dataclass(frozen=True)
class Day:
    """One day of traffic, taken from a scenario's aircraft."""

    flights: tuple[TrafficArrival, ...] = field(hash=False)
    """The aircraft in nominal order, with the first at second 0."""

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        """Return the day that the aircraft of `scenario` make.

        Raises `ScenarioError` unless they have at least two different nominal times.
        """
        if len(set(scenario.nominal.tolist())) < 2:
            raise ScenarioError("a day needs aircraft at two or more different times")
        first = int(scenario.nominal.min())
        in_order = (scenario.aircraft[index] for index in scenario.nominal_order)
        return cls(
            tuple(TrafficArrival(each.nominal - first, each.wake, each) for each in in_order)
        )

    @property
    def hours(self) -> float:
        """The time from the first aircraft to the last, in hours."""
        return self.flights[-1].nominal / 3600

    @property
    def rate(self) -> float:
        """The mean demand over those hours, in aircraft an hour."""
        return len(self.flights) / self.hours

    def rate_grown(self, percent: float) -> float:
        """Return the demand in aircraft an hour after a growth of `percent` %."""
        return self.rate * (1 + percent / 100)

    def growth_at(self, rate: float) -> float:
        """Return the growth in per cent that gives the demand `rate` (aircraft an hour)."""
        return 100 * (rate / self.rate - 1)

    def arrivals(self, rate: float, days: int, seed: int) -> list[TrafficArrival]:
        """Return the traffic of several days, each scaled to a demand.

        Each day drops or copies a different random choice of flights. With the same seed, a higher
        demand includes all the flights of a lower one.

        Parameters
        ----------
        rate
            The demand, in aircraft an hour.
        days
            The number of days.
        seed
            The same seed gives the same traffic.

        Returns
        -------
        list[TrafficArrival]
            The aircraft in nominal order.
        """
        arrivals = []
        wanted = rate * self.hours
        for day in range(days):
            draw = random.Random(f"day {seed}.{day}").random
            # Some days round up and others down, so that the mean count is the wanted one.
            count = int(wanted + (day + 0.5) / days)
            shuffled = sorted(range(len(self.flights)), key=lambda _: draw())
            flights = [self.flights[place] for place in sorted(shuffled[:count])]
            for place in range(count - len(flights)):
                copied = self.flights[shuffled[place % len(shuffled)]]
                shift = round(MAX_SHIFT_S * (2 * draw() - 1))
                flights.append(
                    copied._replace(nominal=self._reflect_into_day(copied.nominal + shift))
                )
            begins = day * (self.flights[-1].nominal + _NIGHT_S)
            flights.sort(key=lambda each: each.nominal)
            arrivals += [TrafficArrival(begins + time, wake, like) for time, wake, like in flights]
        return arrivals

    def _reflect_into_day(self, time: int) -> int:
        """Reflect a time at the ends of the day, so that added flights do not make it longer."""
        last = self.flights[-1].nominal
        return last - abs(time % (2 * last) - last)
