"""The linear programme for a scenario with points.

It has one variable for each aircraft at each point of its path.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.classic.linear.timing import DifferenceConstraints
from solvers.classic.linear_form import LinearForm
from solvers.model.intervals import piece_containing
from solvers.model.passing import TimedPath, smooth_upstream_times
from solvers.model.scenario import Scenario


class PointsProgramme:
    """The variables, bounds and constraints with which safe flights are given better times.

    The aircraft keep their nominal order and the paths of `flights`, and each time stays within the
    piece of its allowed times in which it lies. A variable at a final point is the seconds from the
    nominal time; any other is the seconds from the undisturbed time at its point. `lower` and
    `upper` are their bounds.
    """

    def __init__(self, scenario: Scenario, flights: Sequence[TimedPath]) -> None:
        self._scenario = scenario
        self._flights = [flights[index] for index in scenario.nominal_order.tolist()]
        # For each flight, the position just after its last variable.
        self._ends = list(accumulate(len(flight.times) for flight in self._flights))
        origins = []
        chosen = []
        self.split_count = 0
        """The number of aircraft whose allowed times have several pieces."""
        for index, path, times in self._flights:
            along = scenario.allowed_along(index, path)
            if any(len(pieces) > 1 for pieces in along):
                self.split_count += 1
            chosen += list(map(piece_containing, along, times))
            origins += [scenario.aircraft[index].nominal + at for at in (*path.offsets[:-1], 0)]
        self._origins: Ints = np.array(origins, dtype=np.int64)
        self.lower, self.upper = np.array(chosen, np.float64).reshape(-1, 2).T - self._origins

    def form(self) -> LinearForm:
        """Return the cost of the variables. Only those at final points cost anything."""
        form = LinearForm.of(self._scenario).select(self._scenario.nominal_order)
        return form.spread(np.array(self._ends, dtype=np.int64) - 1, len(self._origins))

    def constraints(self) -> DifferenceConstraints:
        """Return the constraints of the legs, the separations and the order rule."""
        rows = np.array([*self._leg_rows(), *self._final_point_rows()], dtype=np.int64).reshape(
            -1, 3
        )
        leaders, followers, seconds = rows.T
        least = seconds - (self._origins[followers] - self._origins[leaders])
        others = DifferenceConstraints(leaders, followers, least.astype(np.float64))
        return DifferenceConstraints.joined([others, *self._separations()])

    def flights(self, deviations: Floats) -> list[TimedPath]:
        """Convert the variables' values to flights, in the scenario's order."""
        times = (self._origins + deviations.astype(np.int64)).tolist()
        flights = (
            flight._replace(times=times[end - len(flight.times) : end])
            for flight, end in zip(self._flights, self._ends, strict=True)
        )
        return smooth_upstream_times(self._scenario, sorted(flights))

    def _separations(self) -> Iterator[DifferenceConstraints]:
        passing: dict[str, list[tuple[int, int]]] = {}
        for (index, path, _), end in zip(self._flights, self._ends, strict=True):
            for place, name in enumerate(path.points, start=end - len(path.points)):
                passing.setdefault(name, []).append((index, place))
        for name, queue in passing.items():
            separation, rows, _ = self._scenario.rules_at[name]
            indices, at = np.array(queue).T
            bounds = self.lower[at], self.upper[at]
            constraints = DifferenceConstraints.in_queue(
                separation.table, rows[indices], self._origins[at], *bounds
            )
            yield DifferenceConstraints(
                at[constraints.leaders], at[constraints.followers], constraints.least
            )

    def _leg_rows(self) -> Iterator[tuple[int, int, int]]:
        """Yield (leader, follower, seconds) for the shortest and the longest time of each leg."""
        for (_, path, _), end in zip(self._flights, self._ends, strict=True):
            for start, leg in enumerate(path.legs, start=end - len(path.points)):
                yield start, start + 1, leg.least
                yield start + 1, start, -leg.most

    def _final_point_rows(self) -> Iterator[tuple[int, int, int]]:
        """Yield (leader, follower, seconds) for `between_finals` and for the order rule."""
        between = self._scenario.between_finals
        last_at: dict[str, int] = {}
        last_of_group: dict[int, int] = {}
        for (index, path, _), end in zip(self._flights, self._ends, strict=True):
            for name, leader in last_at.items():
                if between and name != path.final:
                    yield leader, end - 1, between
            if (group := int(self._scenario.order_groups[index])) >= 0 and group in last_of_group:
                yield last_of_group[group], end - 1, 0
            last_at[path.final] = last_of_group[group] = end - 1
