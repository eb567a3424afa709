"""A scenario with several merge points, as arrays for the exact method."""

from collections.abc import Hashable
from functools import cached_property

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.crowding import overcrowded
from solvers.exact.forest.paths import PathOption, make_path_arrays, points_by_depth
from solvers.exact.kernels.clashes import join_clashing
from solvers.exact.kernels.forest.local_search import pack_and_improve
from solvers.exact.kernels.forest.paths import CHOICE, FINAL
from solvers.exact.kernels.forest.sequence import join_too_close, make_safe
from solvers.exact.kernels.meter import WorkMeter
from solvers.exact.kernels.traffic import TrafficArrays, costs_at, ideal_times
from solvers.exact.problem import NoAllowedTime, Problem
from solvers.model.passing import TimedPath, earliest_along, smooth_upstream_times
from solvers.model.points import Passes
from solvers.model.scenario import Scenario


class ForestProblem(Problem):
    """The `Problem` with several merge points.

    An option is one aircraft on one of the paths that it can fly. `traffic` has a row for each
    option, and `owner` names its aircraft. A schedule has a row for each aircraft: which of its
    options it takes, then its times from the final point backwards.
    """

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario)
        self.points = points_by_depth(scenario)
        self.rules = [scenario.rules_at[name] for name in self.points]
        self.options = [self._options_of(index) for index in self.file_index.tolist()]
        self.path_arrays = make_path_arrays(scenario, self.options, self.file_index, self.origin)
        self.owner = np.repeat(self.everyone, np.diff(self.path_arrays.option_start))
        finals = [option.pieces[-1] for options in self.options for option in options]
        self.traffic = self._traffic(self.file_index[self.owner], finals, self.rules[0])
        self.ideal_by_option = ideal_times(self.traffic)
        self.ideal = self._ideal()

    def final_times(self, schedule: Ints) -> Ints:
        return schedule[:, FINAL].copy()

    def costs(self, members: Ints, schedule: Ints) -> Floats:
        options = self.path_arrays.option_start[members] + schedule[:, CHOICE]
        return costs_at(self.traffic, options, self.final_times(schedule))

    def shift_times(self, schedule: Ints, seconds: int) -> Ints:
        moved = schedule.copy()
        moved[:, FINAL:] += seconds
        return moved

    def passes(self, schedule: Ints) -> list[Passes]:
        flights = []
        rows = self.shift_times(schedule, self.origin).tolist()
        for index, options, row in zip(self.file_index.tolist(), self.options, rows, strict=True):
            path = options[row[CHOICE]].path
            flights.append(TimedPath(index, path, row[FINAL : FINAL + len(path.points)][::-1]))
        return [flight.passes for flight in smooth_upstream_times(self.scenario, sorted(flights))]

    def overcrowded(self) -> Ints | None:
        finals = self.scenario.finals
        each_point = [(name,) for name in self.points]
        for names in (*each_point, finals):
            spans = {}
            for aircraft, options in enumerate(self.options):
                found = [option.span_at(names) for option in options]
                must_pass_there = all(found)
                if must_pass_there:
                    ends = [end for span in found for end in span or ()]
                    spans[aircraft] = min(ends), max(ends)
            tables = [self.scenario.rules_at[name].separation.table for name in names]
            if len(spans) > 1:
                first, last = np.array(list(spans.values())).T
                if (crowd := overcrowded(first, last, tables)) is not None:
                    return np.array(list(spans), np.int64)[crowd]
        return None

    def time_in_order(self, order: Ints, meter: WorkMeter) -> Ints | None:
        for tight in (False, True):
            schedule, safe = self.pack_order(order, tight, 0, 0, meter)
            if safe:
                return schedule
        return None

    def improve_by_local_search(
        self, order: Ints, reach: int, passes: int, meter: WorkMeter
    ) -> Ints:
        return self.pack_order(order, False, reach, passes, meter)[0]

    def pack_order(
        self, order: Ints, tight: bool, reach: int, passes: int, meter: WorkMeter
    ) -> tuple[Ints, bool]:
        """Improve `order` by local search. Return its schedule, and whether that is safe.

        An aircraft moves up to `reach` places, in up to `passes` passes through the order.
        With `tight`, each aircraft gets its earliest time and not its cheapest.
        """
        rows = self.blank(len(order))
        safe = pack_and_improve(
            self.path_arrays, self.traffic, order, rows, tight, reach, passes, meter
        )
        return rows[np.argsort(order)], safe

    def find_safe_schedule_near(self, schedule: Ints, meter: WorkMeter) -> Ints | None:
        order = self._order_of(schedule)
        rows = schedule[order]
        if make_safe(self.path_arrays, self.traffic, order, rows):
            return rows[np.argsort(order)]
        return self.time_in_order(order, meter)

    def join_clashing(self, order: Ints, schedule: Ints, leader: Ints) -> bool:
        times = self.final_times(schedule)
        too_close = join_too_close(self.path_arrays, order, schedule, 0, leader)
        return join_clashing(self._order_rule, order, times, times, leader) or too_close

    def join_likely(self, schedule: Ints, leader: Ints) -> None:
        for each, margin in ((self.ideal, 0), (schedule, 1)):
            order = np.argsort(self.final_times(each), kind="stable")
            join_too_close(self.path_arrays, order, each, margin, leader)

    def content_of(self, members: Ints) -> Hashable:
        scenario = self.scenario
        separations = tuple(self._separation_among(members, rules) for rules in self.rules)
        aircraft = tuple(self._signatures[member] for member in members.tolist())
        layout = (
            self.points,
            self.path_arrays.chain.shape,
            scenario.between_finals,
            self.path_arrays.reach,
        )
        return scenario.criterion, layout, separations, aircraft

    def blank(self, count: int) -> Ints:
        """Return a schedule of zeros for `count` aircraft."""
        return np.zeros((count, FINAL + self.path_arrays.chain.shape[1]), np.int64)

    @cached_property
    def _signatures(self) -> list[Hashable]:
        return list(zip(self.options, self._own_fields(), strict=True))

    @cached_property
    def _order_rule(self) -> TrafficArrays:
        """Traffic arrays, by aircraft, in which nothing but the order rule can clash."""
        groups = self.scenario.order_groups[self.file_index]
        return self.traffic._replace(group=groups, longest_tau=0)

    def _options_of(self, index: int) -> tuple[PathOption, ...]:
        scenario = self.scenario
        paths = dict.fromkeys(scenario.paths_of(index))
        options = (PathOption(path, scenario.allowed_along(index, path)) for path in paths)
        if flyable := tuple(option for option in options if option.pieces[-1]):
            return flyable
        raise NoAllowedTime(index)

    def _ideal(self) -> Ints:
        numbers = np.arange(len(self.owner), dtype=np.int64)
        costs = costs_at(self.traffic, numbers, self.ideal_by_option)
        best = np.lexsort((costs, self.owner))[self.path_arrays.option_start[:-1]]
        ideal = self.blank(len(best))
        ideal[:, CHOICE] = best - self.path_arrays.option_start[:-1]
        times = (self.ideal_by_option[best] + self.origin).tolist()
        for row, options, time in zip(ideal, self.options, times, strict=True):
            path, pieces = options[row[CHOICE]]
            first_upstream = [allowed[0][0] for allowed in pieces[:-1]]
            along = earliest_along(path, pieces, [*first_upstream, time]) or ()
            row[FINAL : FINAL + len(along)] = [each - self.origin for each in reversed(along)]
        return ideal
