"""The `Landscape` class: the total cost as a function of the times of two aircraft.

With all other aircraft fixed, the cost is a sum of three curves: one over each aircraft's time, and
one over their difference. So each value takes three look-ups, however many aircraft there are.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Bools, Floats, Ints
from solvers.classic.descent.terms import ConstraintTerms
from solvers.explain.held_schedule import HeldSchedule
from solvers.model.points import Passes
from solvers.model.scenario import Scenario
from solvers.studies.landscape.band import Band
from solvers.studies.landscape.pair import Pair
from solvers.studies.landscape.room import SafeTimes, clash_text
from solvers.validation import ScenarioError

PairTimes = tuple[int, int]
"""The times of the first and the second aircraft."""

# Held aircraft are taken this many at a time, which bounds the memory that long windows need.
_BATCH_SIZE = 32


class Landscape:
    """The total cost, or a descent's objective, over the final times of two aircraft.

    The other aircraft keep their times at every point, and all keep their branches. Two final times
    are safe if the two aircraft have upstream times that keep every rule.

    Parameters
    ----------
    scenario
        The scenario.
    times
        Each aircraft's final time, in seconds.
    pair
        The indices of the two aircraft that move.
    terms
        The penalty and barrier terms of the paper's objective (7) or (8), or None for the plain
        cost. Terms that involve neither of the two aircraft are left out: they are constant here,
        and infinite if a fixed aircraft is at a limit.
    passes
        With several points, each aircraft's time at each.

    Attributes
    ----------
    here
        The two aircraft's own entries in `times`.
    rooms
        For each of the two, its window and the seconds that are safe from the fixed aircraft.
    band
        The pairs of times at which the two are too close to each other.
    ahead, behind
        The seconds required between the two, with the first aircraft ahead and with it behind.
    own
        For each of the two, the part of the value that depends only on its own time.

    Raises
    ------
    ScenarioError
        If `terms` is given for a scenario with several merge points.
    """

    def __init__(
        self,
        scenario: Scenario,
        times: ArrayLike,
        pair: Pair,
        terms: ConstraintTerms | None = None,
        *,
        passes: Sequence[Passes] | None = None,
    ) -> None:
        if terms is not None and len(scenario.points) > 1:
            raise ScenarioError("objectives (7) and (8) take one merge point")
        self.scenario = scenario
        self.pair = pair
        self.terms = terms
        held = HeldSchedule(scenario, times, passes)
        self._held = held
        self.here = float(held.times[pair[0]]), float(held.times[pair[1]])
        self.rooms = tuple(SafeTimes(held, each, pair) for each in pair)
        first, second = self.rooms
        self.band = Band(held, first, second)
        self.ahead, self.behind = self.band.ahead, self.band.behind
        self._cost_of_others = float(scenario.costs(held.times)[first.others].sum())
        self.own = self._own_curve(first), self._own_curve(second)
        self._least_apart = second.first - first.last
        apart = np.arange(self._least_apart, second.last - first.first + 1)
        self._mutual = (
            np.zeros(len(apart)) if terms is None else terms.pair(apart, self.ahead, self.behind)
        )

    def value(self, first: Ints | int, second: Ints | int) -> Floats:
        """Return the landscape's value, whether or not the times are safe.

        Parameters
        ----------
        first, second
            The times of the two aircraft, in whole seconds within their windows. Arrays broadcast.

        Returns
        -------
        Floats
            The cost or objective; infinity where the objective is undefined.
        """
        one, other = self.rooms
        own = self.own[0][first - one.first], self.own[1][second - other.first]
        height: Floats = self._cost_of_others + own[0] + own[1]
        if self.terms is None:
            return height
        return height + self._mutual[second - self._least_apart - first]

    def safe(self, first: Ints | int, second: Ints | int) -> Bools:
        """Return whether both aircraft keep every rule, apart from their own pinned times.

        `first` and `second` are their times, as for `value`.
        """
        one, other = self.rooms
        free: Bools = one.free[first - one.first] & other.free[second - other.first]
        return free & self.band.clear(first, second)

    def obstacle(self, point: PairTimes) -> str | None:
        """Say in a phrase why the two times in `point` are unsafe; None if they are safe."""
        one, other = (self.scenario.ids[index] for index in self.pair)
        if -self.behind < (apart := point[1] - point[0]) < self.ahead:
            return clash_text(one, other, apart, self.ahead, self.behind)
        alone = self.rooms[0].obstacle(point[0]) or self.rooms[1].obstacle(point[1])
        if alone is None and not self.band.clear(*point):
            return f"{one} is too close to {other} at {self.band.tightest_point(*point)}"
        return alone

    def nearest_flyable(self, point: PairTimes) -> PairTimes | None:
        """Return the two times nearest to `point` that would be safe without the other aircraft.

        Returns None if the two cannot be separated at all.
        """
        everyone = range(len(self.scenario))
        rooms = [SafeTimes(self._held, index, everyone) for index in self.pair]
        band = Band(self._held, *rooms)
        first_times, second_times = (room.seconds[room.reachable] for room in rooms)
        if len(first_times) == 0 or len(second_times) == 0:
            return None
        # For each time of the first aircraft, the second's best time is next to the wanted time
        # or next to an edge of the band.
        targets = [np.full(len(first_times), point[1]), *band.edges(first_times)]
        places = np.searchsorted(second_times, targets)
        either_side = np.clip([places - 1, places], 0, len(second_times) - 1)
        partners = second_times[either_side].reshape(-1, len(first_times))
        distances = np.hypot(first_times - point[0], partners - point[1])
        distances[~band.clear(first_times, partners)] = np.inf
        row, column = np.unravel_index(distances.argmin(), distances.shape)
        if np.isinf(distances[row, column]):
            return None
        return int(first_times[column]), int(partners[row, column])

    def _own_curve(self, room: SafeTimes) -> Floats:
        cost = self.scenario.cost_of(room.index, room.seconds)
        if self.terms is None:
            return cost
        barrier = np.full(len(cost), np.inf)
        for first, last in self.scenario.reachable_times(room.index):
            piece = slice(first - room.first, last - room.first + 1)
            barrier[piece] = self.terms.window(room.seconds[piece], first, last)
        near = np.flatnonzero(_can_conflict(room))
        for start in range(0, len(near), _BATCH_SIZE):
            at = near[start : start + _BATCH_SIZE, np.newaxis]
            apart = room.held[at] - room.seconds
            cost += self.terms.pair(apart, room.ahead[at], room.behind[at]).sum(axis=0)
        cost += barrier
        return cost


def _can_conflict(room: SafeTimes) -> Bools:
    """Mark the fixed aircraft whose windows allow a conflict. The others add no term."""
    scenario = room.scenario
    too_soon = scenario.earliest[room.others] - room.last < room.ahead
    too_late = room.first - scenario.latest[room.others] < room.behind
    both: Bools = too_soon & too_late
    return both
