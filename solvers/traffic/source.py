"""The `TrafficSource` class, which generates reproducible traffic like that of a scenario."""

import math
import random
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

from solvers import validation
from solvers.model.aircraft import Aircraft
from solvers.model.scenario import Scenario
from solvers.model.separation import ClassSeparation, PairSeparation
from solvers.model.study.pattern import Pattern
from solvers.model.study.study import Mix, Study
from solvers.traffic.ceiling import ceiling
from solvers.validation import MAX_AIRCRAFT, MAX_SPAN, ScenarioError, quote

Shares = tuple[tuple[str | None, float], ...]
"""Names with shares that add up to 1. None is no route, or no wake class."""

_DEFAULT_EXAMPLE = Aircraft("example", 0, accelerate=60, decelerate=1800)
_FIRST_CALLSIGN_NUMBER = 101


class TrafficArrival(NamedTuple):
    """A generated aircraft in a light form, because a long run has too many for a `Scenario`."""

    nominal: int
    """Its nominal time, in seconds."""
    wake: str | None
    """Its wake class."""
    like: Aircraft
    """The example aircraft whose route, limits and weights it has."""


@dataclass(frozen=True)
class TrafficSource:
    """A generator of traffic for a scenario's design. Make one with `of` or `of_study`.

    The scenario's closures and pinned times are not carried over.
    """

    design: Scenario
    """The points, routes, separation, order rule and criterion, with no aircraft."""
    routes: Shares
    """Each route's name with its share of the traffic."""
    wakes: Shares
    """Each wake class with its share of the traffic."""
    examples: tuple[Aircraft, ...]
    """Each new aircraft copies its weights and own limits from one of these on its route."""
    pattern: Pattern
    """How the arrivals are spread over time."""

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        pattern: Pattern | None = None,
        *,
        route_shares: Mapping[str | None, float] | None = None,
        wake_shares: Mapping[str | None, float] | None = None,
    ) -> Self:
        """Return a source of traffic like that of a scenario.

        Parameters
        ----------
        scenario
            Gives the design, the example aircraft and the default mix.
        pattern
            How the arrivals are spread over time; by default a Poisson process.
        route_shares, wake_shares
            The relative share of each route or wake class, by name. They need not add up to 1, and
            a name that is left out gets none. By default they are those of the scenario's aircraft,
            or equal if it has none.

        Raises
        ------
        ScenarioError
            If a separation is given for each pair of aircraft, the points have no wake class in
            common, a name is unknown, a share is invalid, or all shares are 0.
        """
        aircraft = scenario.aircraft
        separations = [scenario.separation, *(point.separation for point in scenario.points)]
        if any(isinstance(each, PairSeparation) for each in separations):
            raise ScenarioError(
                "a separation for each pair says nothing about new aircraft: "
                "traffic needs one interval, or wake classes"
            )
        routes: list[str | None] = [route.name for route in scenario.routes]
        if not routes or any(each.route is None for each in aircraft):
            routes.append(None)
        wakes = list(dict.fromkeys(each.wake for each in aircraft)) or [None]
        known = [each.classes for each in separations if isinstance(each, ClassSeparation)]
        if known:
            wakes = [wake for wake in known[0] if all(wake in classes for classes in known)]
        if not wakes:
            raise ScenarioError("the separations of the points have no wake class in common")
        points = [point.replace(closures=()) for point in scenario.points]
        return cls(
            scenario.replace(aircraft=(), closures=(), points=points, title="", description=""),
            _normalised_shares(
                "route", routes, route_shares or Counter(each.route for each in aircraft)
            ),
            _normalised_shares(
                "wake class", wakes, wake_shares or Counter(each.wake for each in aircraft)
            ),
            _examples(scenario, routes),
            pattern or Pattern(),
        )

    @classmethod
    def of_study(cls, scenario: Scenario, study: Study) -> Self:
        """Return a source for `scenario` with the pattern and the shares of `study`.

        A share whose route or wake class no longer exists is ignored. Raises `ScenarioError` as
        `of` does.
        """
        usual = cls.of(scenario)
        return cls.of(
            scenario,
            study.pattern,
            route_shares=_known_shares(study.route_shares, usual.routes),
            wake_shares=_known_shares(study.wake_shares, usual.wakes),
        )

    @cached_property
    def ceiling(self) -> float:
        """The demand, in aircraft an hour, that keeps the busiest merge point always occupied.

        It assumes this mix in random order at the minimum separations, with the traffic best
        divided among the branches.
        """
        required_final = {each.route: each.final for each in self.examples}
        streams = []
        for route, share in self.routes:
            paths = self.design.paths_by_route[route]
            usable = [path for path in paths if required_final[route] in (None, path.final)]
            streams.append((share, usable))
        return ceiling(self.design, streams, self.wakes)

    def generate(self, rate: float, duration: int, seed: int | str) -> Scenario:
        """Return a scenario with new traffic.

        Parameters
        ----------
        rate
            The demand, in aircraft an hour. With the same seed, a higher rate brings the same
            sequence of aircraft closer together.
        duration
            The length of the traffic, in seconds.
        seed
            The same seed gives the same traffic.

        Returns
        -------
        Scenario
            The design with the generated aircraft.

        Raises
        ------
        ScenarioError
            If the rate or the duration is out of range, or they give too many aircraft.
        """
        check_demand(rate, duration)
        aircraft = [
            like.replace(id=f"TST{number}", nominal=time, wake=wake)
            for number, (time, wake, like) in enumerate(
                self.arrivals(rate, duration, seed), start=_FIRST_CALLSIGN_NUMBER
            )
        ]
        title = f"{self.pattern.kind.capitalize()} traffic, {rate:g} an hour, seed {seed}"
        return self.design.replace(aircraft=aircraft, title=title)

    def rate_bringing(self, rate: float, duration: int, seed: int | str) -> float:
        """Return the rate at which `seed` gives exactly the number of aircraft expected at `rate`.

        A run that is a little quiet by chance makes a design look better than it is, most of all
        near capacity; this corrects for that. Rates are in aircraft an hour, and `duration` is in
        seconds.
        """
        if self.pattern.kind == "regular":
            return rate
        draw = random.Random(f"times {seed}").random
        expected = rate * duration / 3600
        # These are the pattern's own gaps at a rate of 1. The run ends midway through the last.
        gaps = [-math.log1p(-draw()) for _ in range(round(expected) + 1)]
        return 3600 * (sum(gaps) - gaps[-1] / 2) / duration

    def arrivals(self, rate: float, duration: int, seed: int | str) -> list[TrafficArrival]:
        """Return the aircraft of `generate` in a light form, in nominal order.

        The parameters are those of `generate`, but they are not checked, so there is no limit on
        the number of aircraft.
        """
        # Only `random()` is promised to give the same numbers in every version of Python.
        draw = random.Random(f"aircraft {seed}").random
        on_route = {name: [e for e in self.examples if e.route == name] for name, _ in self.routes}
        last_on_route: dict[str | None, int] = {}
        flights = []
        for time in self.pattern.times(rate, duration, random.Random(f"times {seed}").random):
            route, wake = _pick(self.routes, draw()), _pick(self.wakes, draw())
            example = on_route[route][int(draw() * len(on_route[route]))]
            if route in last_on_route and self.pattern.least_spacing:
                time = max(time, last_on_route[route] + self.pattern.least_spacing)
            last_on_route[route] = time
            flights.append(TrafficArrival(time, wake, example))
        return sorted(flights, key=lambda flight: flight.nominal)


def check_demand(rate: float, duration: int) -> None:
    """Raise `ScenarioError` unless a scenario can hold `rate` aircraft an hour for `duration` s."""
    validation.whole(duration, "the duration", 1, MAX_SPAN, "the limit of a span is 31 days")
    if validation.number(rate, "the rate") == 0:
        raise ScenarioError("the rate must be above 0")
    if (expected := rate * duration / 3600) > MAX_AIRCRAFT:
        raise ScenarioError(
            f"that is about {expected:,.0f} aircraft; the limit is {MAX_AIRCRAFT:,}"
        )


def _known_shares(mix: Mix, known: Shares) -> dict[str | None, float]:
    return {name: share for name, share in mix if name in dict(known)}


def _normalised_shares(
    what: str, names: Sequence[str | None], given: Mapping[str | None, float]
) -> Shares:
    for name in given:
        if name not in names:
            known = ", ".join(filter(None, names)) or "none"
            raise ScenarioError(f"there is no {what} {quote(name)}; there are: {known}")
    weights = [
        validation.number(given.get(n, 0) if given else 1, f"the share of {n}") for n in names
    ]
    if not any(weights):
        raise ScenarioError(f"at least one {what} must have a share above 0")
    return tuple((name, weight / sum(weights)) for name, weight in zip(names, weights, strict=True))


def _examples(scenario: Scenario, routes: Sequence[str | None]) -> tuple[Aircraft, ...]:
    """Return the aircraft from which new ones on each route copy their limits and weights."""
    examples = []
    for route in routes:
        on_route = [each for each in scenario.aircraft if each.route == route]
        if not on_route:
            on_route = [_DEFAULT_EXAMPLE if route is None else Aircraft("example", 0, route=route)]
        # A limit that only some aircraft of a route have is their own, and no part of the design.
        dropped = {
            end: None
            for end in ("accelerate", "decelerate")
            if any(getattr(each, end) is None for each in on_route)
        }
        if len({each.final for each in on_route}) > 1:
            dropped["final"] = None
        copies = [
            each.replace(
                id="example", nominal=0, wake=None, type=None, pinned=None, recorded=None, **dropped
            )
            for each in on_route
        ]
        examples += copies[:1] if len(set(copies)) == 1 else copies
    return tuple(examples)


def _pick(shares: Shares, chance: float) -> str | None:
    """Return the name that a uniform random number `chance`, from 0 to 1, selects."""
    for name, share in shares:
        chance -= share
        if chance < 0:
            return name
    return max(shares, key=lambda each: each[1])[0]
