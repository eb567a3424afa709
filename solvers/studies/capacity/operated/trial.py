"""The `Trial` class, which simulates one design in operation at any demand."""

import dataclasses
import math
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

from solvers import validation
from solvers.model.scenario import Scenario
from solvers.model.study.design import layout_of
from solvers.model.study.settings import Limits, Operation
from solvers.model.study.study import Study
from solvers.studies.capacity.operated.performance import BATCHES, Performance
from solvers.studies.capacity.operated.simulation.delivery import Delivery
from solvers.studies.capacity.operated.simulation.network import GateNetwork
from solvers.studies.capacity.operated.simulation.planner import ArrivalManager
from solvers.studies.workers import Stop, never
from solvers.traffic.day import Day
from solvers.traffic.source import TrafficArrival, TrafficSource
from solvers.validation import ScenarioError, quote

WARM_UP_HOURS = 4
MAX_ARRIVALS = 2_000_000
_SLOTS_PER_STOP_CHECK = 64


class TrialStopped(Exception):
    """Raised when a run is stopped before its end. Such a run gives no figures."""


@dataclass(frozen=True)
class Trial:
    """All that a simulated run depends on, except the demand. Make one with `of`.

    The same seed gives the same aircraft, with the same errors, under every design.
    """

    source: TrafficSource
    """Generates the traffic, and holds the design."""
    day: Day | None
    """A day of given traffic. If there is one, it is used instead of generated traffic."""
    operation: Operation
    """The planner's horizon, the errors and the buffer."""
    limits: Limits
    """The limits that a run must keep for its demand to be carried."""
    hours: float
    """The length of a run, without the warm-up."""
    seed: int
    _: KW_ONLY
    reorders: bool = True
    """Whether the planner may reorder aircraft. If not, it is first come, first served."""
    boundless: bool = False
    """Whether every aircraft can absorb any delay, whatever its route allows."""
    brief: bool = False
    """Whether `day` may be repeated too few times to give a confidence interval."""

    @classmethod
    def of(cls, scenario: Scenario, study: Study) -> Self:
        """Return the trial of `scenario` with the settings `study`.

        Raises `ScenarioError` if no traffic can be made for the scenario.
        """
        source = (
            TrafficSource.of(scenario) if study.day else TrafficSource.of_study(scenario, study)
        )
        # Routes and wake classes with no traffic are left out: another design may lack them.
        routes = tuple((name, share) for name, share in source.routes if share)
        source = dataclasses.replace(
            source,
            routes=routes,
            wakes=tuple((name, share) for name, share in source.wakes if share),
            examples=tuple(each for each in source.examples if each.route in dict(routes)),
        )
        day = Day.of(scenario) if study.day else None
        trial = cls(source, day, study.operation, study.limits, study.hours, study.seed)
        return trial.under(scenario)

    @property
    def design(self) -> Scenario:
        """The routes, points and separations under test, as a scenario with no aircraft."""
        return self.source.design

    @property
    def days(self) -> int:
        """The number of times that `day` is repeated; 0 with generated traffic.

        The days last at least `hours`. Unless `brief`, they divide evenly among the batches.
        """
        if self.day is None:
            return 0
        multiple = 1 if self.brief else BATCHES
        return multiple * math.ceil(self.hours / self.day.hours / multiple)

    @property
    def hours_flown(self) -> float:
        """The simulated hours of one run, including any warm-up."""
        return self.days * self.day.hours if self.day else self.hours + WARM_UP_HOURS

    def replace(self, **changes: Any) -> Self:
        """Return a copy with the fields in `changes` replaced."""
        return dataclasses.replace(self, **changes)

    def under(self, design: Scenario) -> Self:
        """Return a trial with the same traffic under another `design`.

        Raises `ScenarioError` if that design cannot take the traffic, for example if it lacks a
        route.
        """
        layout = layout_of(design)
        for name, _ in self.source.routes:
            if name not in layout.paths_by_route:
                raise ScenarioError(f"it has no route {quote(name)}")
        # The calls below are made only for the errors that they raise.
        TrafficSource.of(layout)
        network = GateNetwork(layout, 0)
        examples = (
            TrafficArrival(0, w, like)
            for w, _ in self.source.wakes
            for like in self.source.examples
        )
        for arrival in self.day.flights if self.day else examples:
            network.kind_of(arrival)
        return self.replace(source=dataclasses.replace(self.source, design=layout))

    def network(self) -> GateNetwork:
        """Return the design's separation rules, with the operation's buffer."""
        return GateNetwork(
            self.design,
            self.operation.buffer,
            at_merges=self.operation.buffer_at_merges,
            boundless=self.boundless,
        )

    def check_rate(self, rate: float) -> None:
        """Raise `ScenarioError` unless `rate` aircraft an hour is above 0 and can be run."""
        if validation.number(rate, "the rate") == 0:
            raise ScenarioError("the rate must be above 0")
        if rate * (hours := self.hours_flown) > MAX_ARRIVALS:
            raise ScenarioError(
                f"{hours:,g} hours at {rate:g} an hour are about {rate * hours:,.0f} aircraft; "
                f"the limit is {MAX_ARRIVALS:,}"
            )

    def arrivals(self, rate: float) -> tuple[list[TrafficArrival], int]:
        """Return the traffic at `rate` aircraft an hour, and how many of the first are warm-up."""
        if self.day is not None:
            return self.day.arrivals(rate, self.days, self.seed), 0
        duration_s = round(3600 * (WARM_UP_HOURS + self.hours))
        corrected_rate = self.source.rate_bringing(rate, duration_s, self.seed)
        arrivals = self.source.arrivals(corrected_rate, duration_s, self.seed)
        return arrivals, sum(each.nominal < 3600 * WARM_UP_HOURS for each in arrivals)

    def run(self, rate: float, stop: Stop = never) -> Performance:
        """Simulate `rate` aircraft an hour, and return the statistics.

        Raises `TrialStopped` once `stop()` is true.
        """
        arrivals, warm_up_count = self.arrivals(rate)
        return self.fly(arrivals, rate, warm_up_count, stop)

    def fly(
        self,
        arrivals: list[TrafficArrival],
        rate: float = 0,
        warm_up_count: int = 0,
        stop: Stop = never,
    ) -> Performance:
        """Simulate `arrivals`, which are in nominal order, and label the statistics with `rate`.

        The first `warm_up_count` are not counted. Raises `TrialStopped` once `stop()` is true.
        """
        counted = range(warm_up_count, len(arrivals))
        delivery = Delivery(self.design, self.operation, self.limits, counted, self.seed)
        planner = ArrivalManager(self.network(), self.operation, reorders=self.reorders)
        for number, slot in enumerate(planner.slots(arrivals, self.seed)):
            if number % _SLOTS_PER_STOP_CHECK == 0 and stop():
                raise TrialStopped
            delivery.fly(slot)
        return delivery.performance(rate)
