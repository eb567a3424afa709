"""Arrival patterns: how generated traffic is spread over time."""

import math
from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass

from solvers import validation
from solvers.model.clock import DAY_S
from solvers.parameters import Choice
from solvers.validation import ScenarioError

PATTERN_KIND = Choice(
    "pattern",
    "poisson",
    "poisson: at random. regular: evenly, give or take the jitter. banks: at random, in waves.",
    ("poisson", "regular", "banks"),
)


@dataclass(frozen=True)
class Pattern:
    """How generated arrivals are spread over time. Every kind keeps the requested mean rate.

    Parameters
    ----------
    kind
        "poisson" for random arrivals, "regular" for evenly spaced ones, or "banks" for random
        arrivals in waves.
    least_spacing
        The least seconds between two aircraft on one route. A closer one is moved later.
    jitter
        For "regular": the most seconds by which an aircraft is early or late.
    bank_period
        For "banks": the seconds from the start of one wave to the start of the next.
    bank_length
        For "banks": the seconds at the start of each period in which its aircraft arrive.

    Raises
    ------
    ScenarioError
        If the kind is unknown, a duration is out of range, or a bank is longer than its period.
    """

    kind: str = PATTERN_KIND.default
    _: KW_ONLY
    least_spacing: int = 0
    jitter: int = 60
    bank_period: int = 1800
    bank_length: int = 900

    def __post_init__(self) -> None:
        PATTERN_KIND.checked(self.kind, "traffic")
        validation.set_fields(
            self,
            least_spacing=validation.whole(self.least_spacing, "least spacing", 0, DAY_S),
            jitter=validation.whole(self.jitter, "jitter", 0, DAY_S),
            bank_period=validation.whole(self.bank_period, "bank period", 1, DAY_S),
            bank_length=validation.whole(self.bank_length, "bank length", 1, DAY_S),
        )
        if self.kind == "banks" and self.bank_length > self.bank_period:
            raise ScenarioError("a bank cannot be longer than its period")

    def times(self, rate: float, duration: int, draw: Callable[[], float]) -> list[int]:
        """Draw nominal times in this pattern. `least_spacing` is not applied here.

        Parameters
        ----------
        rate
            The mean number of aircraft an hour; above 0.
        duration
            The length of the traffic, in seconds.
        draw
            Returns a uniform random number in [0, 1) at each call.

        Returns
        -------
        list of int
            Whole seconds from 0, sorted.
        """
        mean_interval = 3600 / rate
        if self.kind == "regular":
            even = (
                (place + 0.5) * mean_interval for place in range(round(duration / mean_interval))
            )
            return sorted(max(round(time + self.jitter * (2 * draw() - 1)), 0) for time in even)
        if self.kind == "poisson":
            return [math.floor(time) for time in _poisson_times(mean_interval, duration, draw)]
        periods = (
            divmod(time, self.bank_period) for time in _poisson_times(mean_interval, duration, draw)
        )
        compression = self.bank_length / self.bank_period
        return [
            math.floor(whole * self.bank_period + rest * compression) for whole, rest in periods
        ]


def _poisson_times(
    mean_interval: float, duration: int, draw: Callable[[], float]
) -> Iterator[float]:
    time = -mean_interval * math.log1p(-draw())
    while time < duration:
        yield time
        time -= mean_interval * math.log1p(-draw())
