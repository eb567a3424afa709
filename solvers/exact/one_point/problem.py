"""A scenario with one merge point, as arrays for the exact method."""

from collections.abc import Hashable
from functools import cached_property

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.crowding import overcrowded
from solvers.exact.kernels.clashes import join_clashing
from solvers.exact.kernels.heuristics.local_search import improve_order
from solvers.exact.kernels.heuristics.timing import time_order
from solvers.exact.kernels.meter import WorkMeter
from solvers.exact.kernels.traffic import costs_at, ideal_times
from solvers.exact.problem import NoAllowedTime, Problem
from solvers.model.points import Passes
from solvers.model.scenario import Scenario


class OnePointProblem(Problem):
    """The `Problem` with one merge point. A schedule is one time for each aircraft."""

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario)
        pieces = [scenario.allowed_times(index) for index in range(len(scenario))]
        if not all(pieces):
            raise NoAllowedTime(pieces.index(()))
        (self._rules,) = scenario.rules_at.values()
        self._pieces = [pieces[index] for index in self.file_index.tolist()]
        self.traffic = self._traffic(self.file_index, self._pieces, self._rules)
        self.ideal = ideal_times(self.traffic)

    def final_times(self, schedule: Ints) -> Ints:
        return schedule

    def costs(self, members: Ints, schedule: Ints) -> Floats:
        return costs_at(self.traffic, members, schedule)

    def shift_times(self, schedule: Ints, seconds: int) -> Ints:
        return schedule + seconds

    def passes(self, schedule: Ints) -> list[Passes] | None:
        if not self.scenario.points:
            return None
        return [{self.scenario.finals[0]: time} for time in self.in_file_order(schedule).tolist()]

    def overcrowded(self) -> Ints | None:
        traffic = self.traffic
        first = traffic.piece_first[traffic.piece_start[:-1]]
        return overcrowded(first, traffic.piece_last[traffic.piece_start[1:] - 1], [traffic.table])

    def time_in_order(self, order: Ints, meter: WorkMeter) -> Ints | None:
        times = np.empty_like(order)
        found = time_order(self.traffic, order, times, meter) < np.inf
        return times[np.argsort(order)] if found else None

    def improve_by_local_search(
        self, order: Ints, reach: int, passes: int, meter: WorkMeter
    ) -> Ints:
        return improve_order(self.traffic, order, reach, passes, meter)[np.argsort(order)]

    def find_safe_schedule_near(self, schedule: Ints, meter: WorkMeter) -> Ints | None:
        return self.time_in_order(self._order_of(schedule), meter)

    def join_clashing(self, order: Ints, schedule: Ints, leader: Ints) -> bool:
        return join_clashing(self.traffic, order, schedule, schedule, leader)

    def join_likely(self, schedule: Ints, leader: Ints) -> None:
        first, last = np.minimum(schedule, self.ideal), np.maximum(schedule, self.ideal)
        join_clashing(self.traffic, np.argsort(first, kind="stable"), first, last, leader)

    def content_of(self, members: Ints) -> Hashable:
        aircraft = tuple(self._signatures[member] for member in members.tolist())
        return self.scenario.criterion, self._separation_among(members, self._rules), aircraft

    @cached_property
    def _signatures(self) -> list[Hashable]:
        return list(zip(self._pieces, self._own_fields(), strict=True))
