"""A scenario turned into arrays for the exact method, whether it has one point or several."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from functools import cached_property

import numpy as np

from solvers.arrays import Bools, Floats, Ints, read_only
from solvers.exact.kernels.meter import WorkMeter
from solvers.exact.kernels.traffic import TrafficArrays
from solvers.model.intervals import Interval
from solvers.model.points import Passes
from solvers.model.scenario import Scenario
from solvers.model.separation import PairSeparation
from solvers.model.topology import PointRules

_RELATIVE_ROUNDING = 2e-15


class NoAllowedTime(Exception):
    """An aircraft cannot pass even alone. `index` is its place in the scenario."""

    def __init__(self, index: int) -> None:
        super().__init__(index)
        self.index = index


class Problem(ABC):
    """The operations that the partition and the block solvers need from a scenario.

    Aircraft are numbered in nominal order, and `file_index` gives their places in the scenario.
    Times are seconds from `origin`, the first nominal time. A schedule is an array with an entry
    for each aircraft, in a form that the subclass chooses.
    """

    traffic: TrafficArrays
    ideal: Ints
    """The schedule in which each aircraft has its cheapest time, as if it were alone."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.file_index = scenario.nominal_order
        self.origin = int(scenario.nominal.min())
        self.everyone = np.arange(len(scenario), dtype=np.int64)

    @abstractmethod
    def final_times(self, schedule: Ints) -> Ints:
        """Return each aircraft's time at its final point."""

    @abstractmethod
    def costs(self, members: Ints, schedule: Ints) -> Floats:
        """Return the cost of each of `members`, whose entries `schedule` holds in that order."""

    @abstractmethod
    def shift_times(self, schedule: Ints, seconds: int) -> Ints:
        """Return the schedule with all its times later by `seconds`."""

    @abstractmethod
    def passes(self, schedule: Ints) -> list[Passes] | None:
        """Return a safe schedule's times at every point, as `Result.passes` holds them.

        The result is None if the scenario has no points.
        """

    @abstractmethod
    def overcrowded(self) -> Ints | None:
        """Return aircraft that are proved by counting not to fit, or None."""

    @abstractmethod
    def time_in_order(self, order: Ints, meter: WorkMeter) -> Ints | None:
        """Return a safe schedule in this order, or None if none is found quickly.

        Its entries are sorted by aircraft number.
        """

    @abstractmethod
    def improve_by_local_search(
        self, order: Ints, reach: int, passes: int, meter: WorkMeter
    ) -> Ints:
        """Improve `order` in place by local search, and return a schedule that may be unsafe.

        An aircraft moves up to `reach` places, in up to `passes` passes through the order.
        """

    @abstractmethod
    def find_safe_schedule_near(self, schedule: Ints, meter: WorkMeter) -> Ints | None:
        """Return a safe schedule for everyone that is like this one, or None if not quick."""

    @abstractmethod
    def join_clashing(self, order: Ints, schedule: Ints, leader: Ints) -> bool:
        """Merge the blocks of aircraft that break a rule, and return whether any merged.

        `order` lists the aircraft to look at, by final time. `leader` names each aircraft's block,
        and is changed in place.
        """

    @abstractmethod
    def join_likely(self, schedule: Ints, leader: Ints) -> None:
        """Guess from a good schedule which aircraft belong together, and merge them in `leader`."""

    @abstractmethod
    def content_of(self, members: Ints) -> Hashable:
        """Return a key that holds all that decides a block's solution, but not its names."""

    @cached_property
    def alone(self) -> Floats:
        """Each aircraft's cost at its ideal time."""
        return self.costs(self.everyone, self.ideal)

    @cached_property
    def costless(self) -> TrafficArrays:
        """The same traffic with every schedule free, for asking only whether a safe one exists."""
        nothing = np.zeros_like(self.traffic.penalty)
        return self.traffic._replace(
            penalty=nothing, least_from=nothing, rising_from=0, convex_from=0, straight_tail=True
        )

    def in_file_order(self, schedule: Ints) -> Ints:
        """Return a schedule's final times in the scenario's own order and seconds."""
        result = np.empty(len(schedule), np.int64)
        result[self.file_index] = self.final_times(schedule) + self.origin
        return result

    def _order_of(self, schedule: Ints) -> Ints:
        """Return the order by final time, corrected so that it keeps the order rule."""
        order = np.argsort(self.final_times(schedule), kind="stable")
        groups = self.scenario.order_groups[self.file_index[order]]
        ordered = np.flatnonzero(groups >= 0)
        places = ordered[np.argsort(groups[ordered], kind="stable")]
        order[places] = order[ordered][np.lexsort((order[ordered], groups[ordered]))]
        return order

    def _separation_among(self, members: Ints, rules: PointRules) -> Hashable:
        rows = rules.rows[self.file_index[members]]
        if isinstance(rules.separation, PairSeparation):
            return hashlib.sha256(rules.separation.table[np.ix_(rows, rows)].tobytes()).digest()
        return rules.separation, rows.tobytes()

    def _own_fields(self) -> list[tuple[float, ...]]:
        """Return each aircraft's part of a block's key, other than its allowed times."""
        scenario = self.scenario
        columns = scenario.nominal, scenario.early_weights, scenario.late_weights
        in_order = (each[self.file_index].tolist() for each in (*columns, scenario.order_groups))
        return list(zip(*in_order, strict=True))

    def _traffic(
        self, index: Ints, pieces: Sequence[Sequence[Interval]], rules: PointRules
    ) -> TrafficArrays:
        """Return the arrays with a row for each entry of `index`, a place in the scenario."""
        scenario = self.scenario
        ends = np.array([piece for each in pieces for piece in each]) - self.origin
        most_early = int((scenario.nominal - scenario.earliest).max(initial=0))
        most_late = int((scenario.latest - scenario.nominal).max(initial=0))
        penalty = scenario.criterion(np.arange(-most_early, most_late + 1))
        rising_from = _after_last(np.diff(penalty) < 0, most_early)
        bend = np.diff(penalty, 2)
        rounding = _RELATIVE_ROUNDING * np.abs(penalty[2:])
        convex_from = max(_after_last(bend < -rounding, most_early), rising_from)
        # Unpickled arrays are writable, and numba would compile anew for that.
        table = read_only(rules.separation.table)
        return TrafficArrays(
            nominal=scenario.nominal[index] - self.origin,
            early_weight=scenario.early_weights[index],
            late_weight=scenario.late_weights[index],
            piece_start=np.cumsum([0, *map(len, pieces)], dtype=np.int64),
            piece_first=ends[:, 0].astype(np.int64),
            piece_last=ends[:, 1].astype(np.int64),
            group=scenario.order_groups[index],
            row=rules.rows[index],
            table=table,
            longest_tau=int(table.max()),
            penalty=penalty,
            least_from=np.minimum.accumulate(penalty[::-1])[::-1].copy(),
            zero=most_early,
            rising_from=rising_from,
            convex_from=convex_from,
            straight_tail=_after_last(bend > rounding, most_early) <= convex_from,
        )


def _after_last(flags: Bools, zero: int) -> int:
    """Return the deviation after the last flagged one, or 0. Deviation 0 is at index `zero`."""
    return max(int(np.flatnonzero(flags).max(initial=-1)) + 1 - zero, 0)
