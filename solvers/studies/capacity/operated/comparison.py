"""Compares a design with a baseline on the same traffic, and tells a difference from chance."""

from dataclasses import dataclass

from solvers.studies.capacity.operated.performance import (
    Estimate,
    LimitKind,
    Performance,
    paired_half_width,
)
from solvers.studies.capacity.operated.search import OperatedCapacity

_NEGLIGIBLE_DELAY_S = 1


@dataclass(frozen=True)
class DesignOutcome:
    """What one design achieves."""

    name: str
    capacity: OperatedCapacity
    at_demand: Performance
    """Its run at the demand at which all designs are compared."""


@dataclass(frozen=True)
class DesignComparison:
    """What a design buys against the baseline. Both fly the same aircraft with the same errors."""

    baseline: DesignOutcome
    design: DesignOutcome
    changes: tuple[str, ...]
    """A phrase for each change from the baseline, such as "a 4 NM dog-leg on NORTH"."""

    @property
    def demand(self) -> float:
        """The demand of both runs, in aircraft an hour."""
        return self.design.at_demand.rate

    @property
    def delay_saved(self) -> Estimate:
        """The mean delay saved for each placed aircraft, in seconds; negative if it is added."""
        saved = self.baseline.at_demand.delay.value - self.design.at_demand.delay.value
        half_width = paired_half_width(self._differences(LimitKind.DELAY))
        return Estimate(saved, saved - half_width, saved + half_width)

    @property
    def capacity_gain(self) -> float:
        """The design's capacity less the baseline's, in aircraft an hour."""
        return (self.design.capacity.rate or 0) - (self.baseline.capacity.rate or 0)

    @property
    def flies_alike(self) -> bool:
        """Whether the capacities are equal, and the run shows no difference that could matter."""
        saved = self.delay_saved
        same_delay = max(saved.high, -saved.low) < _NEGLIGIBLE_DELAY_S
        return same_delay and self.capacity_gain == 0 and not self.sure_gain(LimitKind.UNPLACED)

    def sure_gain(self, figure: LimitKind) -> int:
        """Return 1 if the design surely lowers `figure`, -1 if it surely raises it, and else 0.

        It is sure if the 95 % interval of the difference at `demand` does not include 0.
        """
        differences = self._differences(figure)
        mean = sum(differences) / (len(differences) or 1)
        if abs(mean) <= paired_half_width(differences):
            return 0
        return 1 if mean > 0 else -1

    @property
    def is_capacity_gain_sure(self) -> bool:
        """Whether the capacities differ by more than chance.

        They do if their intervals lie apart, or if the design with the higher capacity is surely
        better in the figure that limits the other.
        """
        if self.capacity_gain == 0:
            return False
        direction = 1 if self.capacity_gain > 0 else -1
        lower, higher = sorted(
            (self.baseline.capacity, self.design.capacity), key=lambda each: each.rate or 0
        )
        if (higher.low or 0) > (lower.high or 0):
            return True
        return self.sure_gain(lower.bottleneck.limit) == direction

    def _differences(self, figure: LimitKind) -> list[float]:
        """Return the baseline's `figure` less the design's, in each batch of the runs."""
        before = self.baseline.at_demand.by_batch[figure]
        after = self.design.at_demand.by_batch[figure]
        if not before or not after:
            return []
        return [old - new for old, new in zip(before, after, strict=True)]
