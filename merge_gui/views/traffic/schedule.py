"""A schedule prepared for drawing. Its times may be fractional, unsafe, out of date or missing."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from operator import attrgetter
from typing import Self

import numpy as np

from merge_gui.views.traffic.passage import AircraftTimes, AllFinals, Passage
from merge_gui.views.traffic.time_windows import windows_at
from solvers import Result, Scenario, Violation, check
from solvers.arrays import Bools, Floats, Ints
from solvers.model.passing import flight_of
from solvers.model.points import ONLY_POINT, BranchPath, Passes
from solvers.validation import MAX_SPAN

AnyTimes = Sequence[float] | Floats | Ints | Mapping[str, float] | None
"""Times in the scenario's order or by id. None, NaN or an absent id stands for no time."""
AnyPasses = Sequence[Passes] | Mapping[str, Passes] | None
"""With points, each aircraft's time at every point of its branch, in order or by id."""

# Aircraft that all share one time give a violation for every pair, so the list is cut short.
# `too_close` still flags every aircraft.
_MAX_VIOLATIONS = 2_000
_safety_fields = attrgetter(
    "aircraft", "separation", "routes", "closures", "order", "points", "between_finals"
)


@dataclass(frozen=True, eq=False)
class DrawnSchedule(AircraftTimes):
    """Each aircraft's final time and, with several points, its times at the points on the way."""

    label: str = "Assigned"
    _: KW_ONLY
    passes: tuple[Passes, ...] = ()
    """Each aircraft's time at each point of its path, if known. Empty if there are no points."""
    stale: bool = False
    """Whether the times were made for an earlier version of the scenario."""
    needs_check: bool = True
    """False if the checker has accepted the times already, or if only their spacing matters."""
    passed: bool = False
    """Whether the checker has accepted the times, so that no aircraft is unsafe."""

    @classmethod
    def of(
        cls, scenario: Scenario, times: AnyTimes, label: str = "Assigned", passes: AnyPasses = None
    ) -> Self:
        """Build a schedule from any times. Raises `ValueError` if their number is wrong."""
        if times is None or isinstance(times, Mapping):
            times = [(times or {}).get(each, np.nan) for each in scenario.ids]
        if len(times) != len(scenario):
            raise ValueError(f"{len(times)} times were given for {len(scenario)} aircraft")
        # A method that diverges may give infinity, which can be neither rounded nor drawn.
        limits = scenario.nominal - MAX_SPAN, scenario.nominal + MAX_SPAN
        drawable = np.clip(np.array(times, np.float64), *limits)
        return cls(scenario, drawable, label, passes=_ordered_passes(scenario, drawable, passes))

    @classmethod
    def of_result(cls, result: Result) -> Self:
        schedule = cls.of(result.scenario, result.times, passes=result.passes)
        return dataclasses.replace(schedule, needs_check=not result.safe, passed=result.safe)

    @classmethod
    def nominal(cls, scenario: Scenario) -> Self:
        """Build the schedule in which every aircraft flies its first branch undisturbed."""
        times = scenario.nominal.astype(np.float64)
        passes = []
        for index, aircraft in enumerate(scenario.aircraft if scenario.points else ()):
            path = scenario.paths_of(index)[0]
            times[index] += path.longer
            passes.append(passes_along(path, aircraft.nominal + path.longer))
        return cls(scenario, times, "Nominal", passes=tuple(passes), needs_check=False)

    def matched_to(self, scenario: Scenario) -> Self:
        """Return these times for another scenario, matched by id and marked as stale."""
        if scenario is self.scenario:
            return self
        times: AnyTimes = self.times
        if scenario.ids != self.scenario.ids:
            times = dict(zip(self.scenario.ids, self.times.tolist(), strict=True))
        passes = dict(zip(self.scenario.ids, self.passes, strict=False))
        return dataclasses.replace(self.of(scenario, times, self.label, passes), stale=True)

    def with_time(self, index: int, time: int) -> Self:
        """Return a copy in which one aircraft has another final time."""
        times = self.times.copy()
        passes = list(self.passes)
        times[index] = time
        if passes and (final := self.final_of(index)) in passes[index]:
            passes[index] = {**passes[index], final: time}
        return dataclasses.replace(
            self, times=times, passes=tuple(passes), needs_check=True, passed=False
        )

    @property
    def content(self) -> tuple[object, ...]:
        """A cache key that is equal for two schedules of the same traffic that are drawn alike."""
        return self.label, self.times.tobytes(), self.passes, self.stale, self.needs_check

    def passes_of(self, index: int) -> Passes:
        return self.passes[index] if self.passes else {}

    def path_of(self, index: int) -> BranchPath:
        """Return the path that an aircraft takes, or its first path if that is unknown."""
        flight = flight_of(self.scenario, index, self.passes[index]) if self.passes else None
        return flight.path if flight else self.scenario.paths_of(index)[0]

    def final_of(self, index: int) -> str:
        """Return the final point that an aircraft passes, or "" if that is unknown."""
        finals = self.scenario.finals
        if len(finals) == 1:
            return finals[0]
        return next((name for name in self.passes_of(index) if name in finals), "")

    def at(self, point: str | None) -> Passage:
        """Return the times at a point, or for None at all final points together."""
        if point not in self._passages:
            self._passages[point] = self._build_passage(point)
        return self._passages[point]

    @cached_property
    def by_final(self) -> tuple[Passage, ...]:
        """The times at each final point, or one merged sequence if some finals are unknown."""
        whole = self.at(None)
        parts = whole.finals if isinstance(whole, AllFinals) else ()
        placed = sum(int(each.present.sum()) for each in parts)
        return parts if parts and placed == self.present.sum() else (whole,)

    @cached_property
    def too_close(self) -> Bools:
        """Flags the aircraft that break a separation at any point, as leader or as follower."""
        return np.asarray(np.any([each.too_close for each in self._all_passages], axis=0))

    @cached_property
    def faults(self) -> Mapping[int, str]:
        """The message of the first violation that involves each aircraft, by aircraft index."""
        index_of = self.scenario.index_of
        return {index_of[i]: v.message for v in reversed(self._violations) for i in v.ids}

    @cached_property
    def unsafe(self) -> Bools:
        """Flags the aircraft that break a rule. Stale times are dimmed instead, and not checked."""
        if self.passed:
            return np.zeros(len(self.scenario), np.bool_)
        return np.asarray(np.any([self.unsafe_in(each) for each in self._all_passages], axis=0))

    def unsafe_in(self, passage: Passage) -> Bools:
        """Flag the aircraft that break a rule at one point.

        A violation that names no point counts at the final points.
        """
        scenario = self.scenario
        unsafe = np.zeros(len(scenario), np.bool_)
        if self.stale:
            return unsafe
        final = passage.point in (ONLY_POINT, *scenario.finals)
        checked = self.at(None) if final else passage
        places = (None, *scenario.finals) if final else (passage.point,)
        faulty = (i for each in self._violations if each.point in places for i in each.ids)
        unsafe[[scenario.index_of[each] for each in faulty]] = True
        return (unsafe | checked.too_close | checked.in_closure) & passage.present

    @cached_property
    def _violations(self) -> tuple[Violation, ...]:
        if not self.needs_check or self.stale:
            return ()
        known = self.present
        if self.passes:
            has_path = [bool(each) for each in self.passes]
            known = known & has_path
        if not known.any():
            return ()
        timed = np.flatnonzero(known)
        checked = self.scenario if known.all() else self.scenario.subset(timed)
        passes = [self.passes[each] for each in timed] if self.passes else None
        return check(checked, self.seconds[timed].tolist(), limit=_MAX_VIOLATIONS, passes=passes)

    @cached_property
    def _passages(self) -> dict[str | None, Passage]:
        return {}

    @cached_property
    def _all_passages(self) -> list[Passage]:
        return [self.at(None), *(self.at(p.name) for p in self.scenario.points if p.leg)]

    def _build_passage(self, point: str | None) -> Passage:
        scenario = self.scenario
        finals = self.scenario.finals or (ONLY_POINT,)
        if point is None and len(finals) == 1:
            return self.at(finals[0])
        if point is None:
            parts = tuple(map(self.at, finals))
            return AllFinals(scenario, self.times, ONLY_POINT, scenario.nominal, parts)
        if finals == (point,):
            return Passage(scenario, self.times, point, scenario.nominal)
        times = np.array([each.get(point, np.nan) for each in self.passes], np.float64)
        if point not in finals:
            return Passage(scenario, times, point, windows_at(scenario, point).nominal)
        here = [self.final_of(index) == point for index in range(len(scenario))]
        return Passage(scenario, np.where(here, self.times, np.nan), point, scenario.nominal)


def same_traffic(one: Scenario, other: Scenario) -> bool:
    """Return whether two scenarios agree in everything that decides which times are safe."""
    return _safety_fields(one) == _safety_fields(other)


def passes_along(path: BranchPath, final_time: int) -> Passes:
    """Return the time at each point for an aircraft that flies every leg in its usual time."""
    times = (final_time + offset - path.longer for offset in path.offsets)
    return dict(zip(path.points, times, strict=True))


def _ordered_passes(scenario: Scenario, times: Floats, passes: AnyPasses) -> tuple[Passes, ...]:
    """Return the passes in scenario order, filled in for aircraft with only one point."""
    if not scenario.points:
        return ()
    if passes is None or isinstance(passes, Mapping):
        passes = [(passes or {}).get(each, {}) for each in scenario.ids]
    filled: list[Passes] = []
    for index, (time, given) in enumerate(zip(times.tolist(), passes, strict=True)):
        if np.isnan(time):
            filled.append({})
        elif given:
            filled.append(given)
        else:
            filled.append(_implied_passes(scenario, index, time))
    return tuple(filled)


def _implied_passes(scenario: Scenario, index: int, time: float) -> Passes:
    points = {point for path in scenario.paths_of(index) for point in path.points}
    if len(points) != 1:
        return {}
    return {points.pop(): int(np.floor(time + 0.5))}
