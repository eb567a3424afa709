"""All settings of a capacity study, as one value that is saved with a scenario."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from solvers import validation
from solvers.model.study.approach import FinalApproach
from solvers.model.study.design import Design
from solvers.model.study.pattern import Pattern
from solvers.model.study.settings import MAX_RATE, Limits, Operation, PeakHour
from solvers.validation import ScenarioError, quote

MAX_HOURS = 10_000
MAX_SEED = 2**63

Mix = tuple[tuple[str | None, float], ...]
"""Pairs of a name and a share. Only the proportions of the shares matter.

The name None stands for aircraft with no route, or with no wake class.
"""


@dataclass(frozen=True, kw_only=True)
class Study:
    """The traffic, operation and limits of a capacity study, and the designs that it compares.

    Parameters
    ----------
    pattern
        How generated arrivals are spread over time.
    route_shares, wake_shares
        The share of each route and of each wake class, as a mapping or a tuple of pairs. If empty,
        the shares are those of the scenario's aircraft.
    seed
        The seed of the random traffic.
    hours
        The hours of traffic to simulate at each demand, after the warm-up.
    day
        Whether to use the scenario's own aircraft in place of generated traffic.
    growth
        The percentage by which the traffic of that day is increased.
    operation
        What the planner knows, and how closely aircraft keep to its plan.
    operation_chosen
        Whether the user has chosen the operation, even if it is the default one.
    limits
        The performance that a demand must keep to count as carried.
    peak_hour
        The settings of the peak-hour study.
    demand
        The aircraft an hour that the design should carry, if there is a target. Designs are
        compared at it.
    approach
        The final approach from which the separation was last derived, if any.
    designs
        Saved designs to compare with the scenario's own. Their names must differ.
    baseline
        The name of the design with which the others are compared; by default the first saved.

    Raises
    ------
    ScenarioError
        If a value has the wrong type or is out of range.
    """

    pattern: Pattern = dataclasses.field(default_factory=Pattern)
    route_shares: Mix = ()
    wake_shares: Mix = ()
    seed: int = 1
    hours: float = 300
    day: bool = False
    growth: float = 0
    operation: Operation = dataclasses.field(default_factory=Operation)
    operation_chosen: bool = False
    limits: Limits = dataclasses.field(default_factory=Limits)
    peak_hour: PeakHour = dataclasses.field(default_factory=PeakHour)
    demand: float | None = None
    approach: FinalApproach | None = None
    designs: tuple[Design, ...] = ()
    baseline: str | None = None

    def __post_init__(self) -> None:
        validation.set_fields(
            self,
            route_shares=_checked_mix(self.route_shares, "route_shares"),
            wake_shares=_checked_mix(self.wake_shares, "wake_shares"),
            seed=validation.whole(self.seed, "seed", -MAX_SEED, MAX_SEED),
            hours=validation.number(self.hours, "hours", 0.1, MAX_HOURS),
            growth=validation.number(self.growth, "growth", -99, 1000),
            designs=tuple(self.designs),
        )
        if self.demand is not None:
            validation.set_fields(
                self, demand=validation.number(self.demand, "demand", 0.1, MAX_RATE)
            )
        for place, values, kind, wanted in (
            ("pattern", [self.pattern], Pattern, "a Pattern"),
            ("day", [self.day], bool, "true or false"),
            ("operation", [self.operation], Operation, "an Operation"),
            ("operation_chosen", [self.operation_chosen], bool, "true or false"),
            ("baseline", [self.baseline], str | None, "a design's name"),
            ("limits", [self.limits], Limits, "a Limits"),
            ("peak_hour", [self.peak_hour], PeakHour, "a PeakHour"),
            ("approach", [self.approach], FinalApproach | None, "a FinalApproach"),
            ("each design", self.designs, Design, "a Design"),
        ):
            for value in values:
                if not isinstance(value, kind):
                    raise ScenarioError(f"{place} must be {wanted}, not {quote(value)}")
        validation.require_distinct([design.name for design in self.designs], "design name")

    def replace(self, **changes: Any) -> Self:
        """Return a copy with the given fields changed, or raise `ScenarioError` if invalid."""
        return dataclasses.replace(self, **changes)


def _checked_mix(given: object, place: str) -> Mix:
    pairs = tuple(given.items()) if isinstance(given, Mapping) else given
    if not isinstance(pairs, tuple) or any(not isinstance(p, tuple) or len(p) != 2 for p in pairs):
        raise ScenarioError(f"{place} must give a share for each name, not {quote(given)}")
    return tuple(
        (
            None if name is None else validation.name(name, f"{place}: a name"),
            validation.number(share, f"the share of {name}"),
        )
        for name, share in pairs
    )
