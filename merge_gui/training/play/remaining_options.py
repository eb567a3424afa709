"""The narrowing window of an aircraft as it nears the merge point in a live timeline exercise."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

from merge_gui.training.exercises.horizons import LiveTiming
from solvers import Scenario
from solvers.model.intervals import Interval
from solvers.model.points import BranchPath


@dataclass(frozen=True)
class AssignedTime:
    """An aircraft's assigned time, and its window `first` to `last` at the clock time `since`."""

    time: int
    first: int
    last: int
    since: int

    def frozen(self, timing: LiveTiming, now: int) -> bool:
        """Whether the assigned time can no longer be changed at `now`."""
        return self.time - timing.freeze <= now

    def limits(self, timing: LiveTiming, now: int, nominal: int) -> Interval:
        """Return the first and the last time that the aircraft can be given at `now`.

        The two limits approach the assigned time at an even pace, and meet when the aircraft
        freezes.
        """
        if self.frozen(timing, now):
            return self.time, self.time
        first, last = self.first, self.last
        narrowing_starts = max(self.since, nominal - timing.narrowing)
        freezes = self.time - timing.freeze
        if now > narrowing_starts:
            remaining_s = freezes - now
            narrowing_s = freezes - narrowing_starts
            first = self.time - (self.time - first) * remaining_s // narrowing_s
            last = self.time + (last - self.time) * remaining_s // narrowing_s
        return max(first, now + timing.freeze + 1), last


@dataclass(frozen=True)
class NarrowedScenario(Scenario):
    """A scenario in which some aircraft have lost part of their window.

    `limits` holds the remaining windows by aircraft id. They are kept apart from the aircraft, so
    that deviations, routes and advice are unchanged.
    """

    limits: Mapping[str, Interval] = field(default_factory=dict, kw_only=True, hash=False)

    @classmethod
    def of(cls, scenario: Scenario, limits: Mapping[str, Interval]) -> Self:
        parts = {each.name: getattr(scenario, each.name) for each in dataclasses.fields(Scenario)}
        return cls(**parts, limits=limits)

    def reachable_along(self, index: int, path: BranchPath) -> tuple[tuple[Interval, ...], ...]:
        *upstream, final = super().reachable_along(index, path)
        if (limits := self.limits.get(self.ids[index])) is not None:
            cut = ((max(first, limits[0]), min(last, limits[1])) for first, last in final)
            final = tuple((first, last) for first, last in cut if first <= last)
        return (*upstream, final)
