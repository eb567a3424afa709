"""Times made ready for drawing: they may be fractional, unsafe, out of date or missing."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from operator import attrgetter
from typing import Self

import numpy as np

from merge_gui.views.traffic.passage import AllFinals, Passage, Timing
from merge_gui.views.traffic.windows import windows_at
from solvers import Result, Scenario, Violation, check
from solvers.arrays import Bools, Floats, Ints
from solvers.model.passing import flight_of
from solvers.model.points import ONLY_POINT, Passes, Path
from solvers.validation import MAX_SPAN

AnyTimes = Sequence[float] | Floats | Ints | Mapping[str, float] | None
"""Times in the scenario's order or by id. None, NaN or an absent id stands for no time."""
AnyPasses = Sequence[Passes] | Mapping[str, Passes] | None
"""With points, each aircraft's time at every point of its branch, in order or by id."""

# A pile-up has a violation for every pair; `too_close` marks those beyond this many.
_MOST_VIOLATIONS = 2_000
_TRAFFIC = attrgetter(
    "aircraft", "separation", "routes", "closures", "order", "points", "between_finals"
)


@dataclass(frozen=True, eq=False)
class Schedule(Timing):
    """The final times and, with points, the passes that lead to them."""

    label: str = "Assigned"
    _: KW_ONLY
    passes: tuple[Passes, ...] = ()
    """Empty without points. An aircraft whose way is not known has no entries."""
    stale: bool = False
    needs_check: bool = True
    """False where the checker has already passed the times, or spacing alone matters."""
    passed: bool = False
    """Whether it has, so that nobody need be looked at."""

    @classmethod
    def of(
        cls, scenario: Scenario, times: AnyTimes, label: str = "Assigned", passes: AnyPasses = None
    ) -> Self:
        if times is None or isinstance(times, Mapping):
            times = [(times or {}).get(each, np.nan) for each in scenario.ids]
        if len(times) != len(scenario):
            raise ValueError(f"{len(times)} times were given for {len(scenario)} aircraft")
        # A method that diverges may give infinity, which can be neither rounded nor drawn.
        limits = scenario.nominal - MAX_SPAN, scenario.nominal + MAX_SPAN
        drawable = np.clip(np.array(times, np.float64), *limits)
        return cls(scenario, drawable, label, passes=_in_order(scenario, drawable, passes))

    @classmethod
    def of_result(cls, result: Result) -> Self:
        schedule = cls.of(result.scenario, result.times, passes=result.passes)
        return dataclasses.replace(schedule, needs_check=not result.safe, passed=result.safe)

    @classmethod
    def nominal(cls, scenario: Scenario) -> Self:
        """Everybody left alone, on their first branch."""
        times = scenario.nominal.astype(np.float64)
        passes = []
        for index, aircraft in enumerate(scenario.aircraft if scenario.points else ()):
            path = scenario.paths_of(index)[0]
            times[index] += path.longer
            passes.append(passes_along(path, aircraft.nominal + path.longer))
        return cls(scenario, times, "Nominal", passes=tuple(passes), needs_check=False)

    def carried_to(self, scenario: Scenario) -> Self:
        """These times, out of date, for those aircraft that another scenario still has."""
        if scenario is self.scenario:
            return self
        times: AnyTimes = self.times
        if scenario.ids != self.scenario.ids:
            times = dict(zip(self.scenario.ids, self.times.tolist(), strict=True))
        passes = dict(zip(self.scenario.ids, self.passes, strict=False))
        return dataclasses.replace(self.of(scenario, times, self.label, passes), stale=True)

    def with_time(self, index: int, time: int) -> Self:
        times, passes = self.times.copy(), list(self.passes)
        times[index] = time
        if passes and (final := self.final_of(index)) in passes[index]:
            passes[index] = {**passes[index], final: time}
        return dataclasses.replace(
            self, times=times, passes=tuple(passes), needs_check=True, passed=False
        )

    @property
    def content(self) -> tuple[object, ...]:
        """Equal for two schedules of the same traffic that look alike."""
        return self.label, self.times.tobytes(), self.passes, self.stale, self.needs_check

    def passes_of(self, index: int) -> Passes:
        return self.passes[index] if self.passes else {}

    def path_of(self, index: int) -> Path:
        """The way that an aircraft takes; its first if the schedule does not say."""
        flight = flight_of(self.scenario, index, self.passes[index]) if self.passes else None
        return flight.path if flight else self.scenario.paths_of(index)[0]

    def final_of(self, index: int) -> str:
        """The final point that an aircraft is known to pass; empty if there is none."""
        finals = self.scenario.finals
        if len(finals) == 1:
            return finals[0]
        return next((name for name in self.passes_of(index) if name in finals), "")

    def at(self, point: str | None) -> Passage:
        """The schedule at a point, or with None at all final points together."""
        if point not in self._passages:
            self._passages[point] = self._passage(point)
        return self._passages[point]

    @cached_property
    def side_by_side(self) -> tuple[Passage, ...]:
        """Each final point; all on one line if the schedule does not say who passes which."""
        whole = self.at(None)
        parts = whole.finals if isinstance(whole, AllFinals) else ()
        placed = sum(int(each.present.sum()) for each in parts)
        return parts if parts and placed == self.present.sum() else (whole,)

    @cached_property
    def too_close(self) -> Bools:
        """Who breaks a separation at any point, as leader or as follower."""
        return np.asarray(np.any([each.too_close for each in self._everywhere], axis=0))

    @cached_property
    def faults(self) -> Mapping[int, str]:
        """The checker's first complaint about each aircraft."""
        index_of = self.scenario.index_of
        return {index_of[i]: v.message for v in reversed(self._violations) for i in v.ids}

    @cached_property
    def unsafe(self) -> Bools:
        """Who breaks a rule. Stale times are not judged by rules that they were not made for."""
        if self.passed:
            return np.zeros(len(self.scenario), np.bool_)
        return np.asarray(np.any([self.unsafe_in(each) for each in self._everywhere], axis=0))

    def unsafe_in(self, passage: Passage) -> Bools:
        """Who breaks a rule at one point. Those that name no point concern the final times."""
        scenario, unsafe = self.scenario, np.zeros(len(self.scenario), np.bool_)
        if self.stale:
            return unsafe
        final = passage.point in (ONLY_POINT, *scenario.finals)
        judged = self.at(None) if final else passage
        places = (None, *scenario.finals) if final else (passage.point,)
        faulty = (i for each in self._violations if each.point in places for i in each.ids)
        unsafe[[scenario.index_of[each] for each in faulty]] = True
        return (unsafe | judged.too_close | judged.in_closure) & passage.present

    @cached_property
    def _violations(self) -> tuple[Violation, ...]:
        if not self.needs_check or self.stale:
            return ()
        known = self.present & [bool(each) for each in self.passes] if self.passes else self.present
        if not known.any():
            return ()
        timed = np.flatnonzero(known)
        judged = self.scenario if known.all() else self.scenario.subset(timed)
        passes = [self.passes[each] for each in timed] if self.passes else None
        return check(judged, self.seconds[timed].tolist(), limit=_MOST_VIOLATIONS, passes=passes)

    @cached_property
    def _passages(self) -> dict[str | None, Passage]:
        return {}

    @cached_property
    def _everywhere(self) -> list[Passage]:
        return [self.at(None), *(self.at(p.name) for p in self.scenario.points if p.leg)]

    def _passage(self, point: str | None) -> Passage:
        scenario, finals = self.scenario, self.scenario.finals or (ONLY_POINT,)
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
    """Whether two scenarios differ in nothing that decides what is safe."""
    return _TRAFFIC(one) == _TRAFFIC(other)


def passes_along(path: Path, final_time: int) -> Passes:
    """The passes of an aircraft that flies each leg in its usual time."""
    times = (final_time + offset - path.longer for offset in path.offsets)
    return dict(zip(path.points, times, strict=True))


def _in_order(scenario: Scenario, times: Floats, passes: AnyPasses) -> tuple[Passes, ...]:
    """Passes that were not given are filled in where the final time leaves no doubt."""
    if not scenario.points:
        return ()
    if passes is None or isinstance(passes, Mapping):
        passes = [(passes or {}).get(each, {}) for each in scenario.ids]
    filled: list[Passes] = []
    for index, (time, given) in enumerate(zip(times.tolist(), passes, strict=True)):
        if np.isnan(time):
            filled.append({})
        elif not given and len(ways := {p.points for p in scenario.paths_of(index)}) == 1:
            way = ways.pop()
            filled.append({way[0]: int(np.floor(time + 0.5))} if len(way) == 1 else {})
        else:
            filled.append(given)
    return tuple(filled)
