"""The times of a schedule at one point: the order of passing, and the rules broken there."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers import Scenario
from solvers.arrays import Bools, Floats, Ints
from solvers.model.intervals import Interval

NO_AIRCRAFT = -1
"""Stands for "no aircraft" in an array of aircraft indices."""


@dataclass(frozen=True, eq=False)
class AircraftTimes:
    """A time for each aircraft of a scenario, NaN where it has none."""

    scenario: Scenario
    times: Floats

    @property
    def undisturbed(self) -> Ints:
        """The nominal times, from which deviations are measured."""
        return self.scenario.nominal

    @cached_property
    def present(self) -> Bools:
        """Flags the aircraft that have a time."""
        return ~np.isnan(self.times)

    @cached_property
    def seconds(self) -> Ints:
        """The times rounded as the solvers round them, or the nominal time where there is none."""
        return np.where(self.present, np.floor(self.times + 0.5), self.undisturbed).astype(np.int64)

    def deviation(self, index: int) -> int:
        """Return an aircraft's time minus its nominal time, in whole seconds."""
        return int(self.seconds[index] - self.undisturbed[index])

    @cached_property
    def sequence(self) -> Ints:
        """All aircraft indices, sorted by `seconds`. Ties keep the nominal order."""
        nominal_order = self.scenario.nominal_order
        return nominal_order[np.argsort(self.seconds[nominal_order], kind="stable")]

    @cached_property
    def passing(self) -> Ints:
        """The indices of the aircraft that have a time, in order of passing."""
        return self.sequence[self.present[self.sequence]]


@dataclass(frozen=True, eq=False)
class Passage(AircraftTimes):
    """The times at which aircraft pass `point`. An aircraft that does not pass it has NaN."""

    point: str
    nominal: Ints

    @property
    def undisturbed(self) -> Ints:
        return self.nominal

    @property
    def closures(self) -> tuple[Interval, ...]:
        return self.scenario.rules_at[self.point].closures

    @cached_property
    def intervals(self) -> Ints:
        """The separation in seconds required behind each aircraft of `passing`.

        The last aircraft has no follower, so it gets the longest that any follower could need.
        """
        table, row_of_aircraft = self.spacing
        if len(rows := row_of_aircraft[self.passing]) == 0:
            return rows
        return np.append(table[rows[:-1], rows[1:]], table[rows[-1]].max())

    @cached_property
    def too_close_behind(self) -> Ints:
        """For each aircraft, the nearest one ahead that it follows too closely, or NO_AIRCRAFT."""
        return _nearest_breach(self.passing, self.seconds, *self.spacing)

    @cached_property
    def too_close(self) -> Bools:
        """Flags the aircraft that break the separation, as leader or as follower."""
        table, rows = self.spacing
        crowding = _nearest_breach(self.passing[::-1], -self.seconds, table.T, rows)
        return np.maximum(self.too_close_behind, crowding) > NO_AIRCRAFT

    @cached_property
    def in_closure(self) -> Bools:
        """Flags the aircraft that pass while the point is closed."""
        inside = np.zeros(len(self.scenario), np.bool_)
        for start, end in self.closures:
            inside |= self.present & (self.seconds > start) & (self.seconds < end)
        return inside

    @property
    def spacing(self) -> tuple[Ints, Ints]:
        """The separation table in seconds, and each aircraft's row in that table."""
        separation, rows, _ = self.scenario.rules_at[self.point]
        return separation.table, rows


@dataclass(frozen=True, eq=False)
class AllFinals(Passage):
    """The times at several final points, merged into one sequence.

    Each final point keeps its own rules. Aircraft at different final points must only be
    `Scenario.between_finals` seconds apart.
    """

    finals: tuple[Passage, ...]

    @property
    def closures(self) -> tuple[Interval, ...]:
        return self.scenario.closures

    @cached_property
    def intervals(self) -> Ints:
        return np.zeros(len(self.passing), np.int64)

    @cached_property
    def too_close_behind(self) -> Ints:
        within = np.max([each.too_close_behind for each in self.finals], axis=0)
        across = _nearest_breach(self.passing, self.seconds, *self.spacing)
        return np.where(within > NO_AIRCRAFT, within, across)

    @cached_property
    def too_close(self) -> Bools:
        return np.asarray(super().too_close | np.any([f.too_close for f in self.finals], axis=0))

    @cached_property
    def in_closure(self) -> Bools:
        return np.asarray(super().in_closure | np.any([f.in_closure for f in self.finals], axis=0))

    @cached_property
    def spacing(self) -> tuple[Ints, Ints]:
        # Row 0 is for aircraft whose final point is unknown. They need no separation.
        table = np.pad(1 - np.eye(len(self.finals), dtype=np.int64), (1, 0))
        rows = np.zeros(len(self.scenario), np.int64)
        for row, final in enumerate(self.finals, 1):
            rows[final.present] = row
        return table * self.scenario.between_finals, rows


def _nearest_breach(order: Ints, seconds: Ints, table: Ints, row_of_aircraft: Ints) -> Ints:
    """Return for each aircraft the nearest leader that it follows too closely, or NO_AIRCRAFT.

    Each round looks one place further ahead, for the followers that could still be too close.
    """
    times = seconds[order]
    rows = row_of_aircraft[order]
    longest = table.max(initial=0)
    found = np.full(len(seconds), NO_AIRCRAFT)
    followers = np.arange(1, len(order))
    places_apart = 1
    while len(followers):
        leaders = followers - places_apart
        seconds_apart = times[followers] - times[leaders]
        breach = seconds_apart < table[rows[leaders], rows[followers]]
        found[order[followers[breach]]] = order[leaders[breach]]
        undecided = ~breach & (seconds_apart < longest) & (leaders > 0)
        followers = followers[undecided]
        places_apart += 1
    return found
