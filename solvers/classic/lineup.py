"""Reduces a scenario to the form that the classic methods need: one order, and unbroken windows.

Gaps and closures can split an aircraft's window into several pieces. Each aircraft is then kept in
the piece in which its starting time lies.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from solvers import validation
from solvers.arrays import Floats, Ints, Times
from solvers.classic.greedy import TRY_EXACT, NoStartError, check_not_stopped, greedy_times
from solvers.method import Control
from solvers.model.intervals import Interval, piece_containing
from solvers.model.scenario import Scenario
from solvers.validation import ScenarioError

# Times this close to a half second may be rounded up, if that keeps near-equal fractions together.
_HALF_TOLERANCE_S = 0.02
_AIRCRAFT_BETWEEN_STOP_CHECKS = 256


@dataclass(frozen=True, eq=False)
class Lineup:
    """The aircraft of a one-point scenario in a fixed order, each with one unbroken window.

    The arrays are sorted by `order`, and a *place* is a position in them. They hold deviations in
    seconds rather than times, which keeps the numbers small whatever the clock shows.
    """

    scenario: Scenario
    order: Ints
    """The aircraft's indices in nominal order, or in the order of a given start."""
    lower: Floats
    """The smallest deviation in each aircraft's piece of its window."""
    upper: Floats
    """The largest deviation in that piece."""
    greedy: Floats | NoStartError
    """The earliest safe deviations in this order, or the error if there are none."""
    split_count: int
    """The number of aircraft whose window has several pieces."""
    given_start: Floats | None = None
    """The start that the caller gave, clipped to the windows. It need not be safe."""
    safe_start: Floats | None = None
    """The given start, with each aircraft delayed until it is safe."""

    @classmethod
    def of(cls, scenario: Scenario, control: Control, start: Times | None = None) -> Self:
        """Line up the aircraft of `scenario` in nominal order, or by the times in `start`.

        Raises
        ------
        NoStartError
            If pieces must be chosen and the greedy method fails, if `start` leaves an aircraft no
            safe time, or if `control` says to stop.
        ScenarioError
            If `start` is not one whole second for each aircraft.
        """
        allowed = []
        for index in range(len(scenario)):
            if (index + 1) % _AIRCRAFT_BETWEEN_STOP_CHECKS == 0:
                check_not_stopped(control)
            allowed.append(scenario.allowed_times(index))
        if start is not None:
            return cls._from_start(scenario, control, allowed, start)
        order = scenario.nominal_order
        pieces = [allowed[index] for index in order.tolist()]
        greedy: Floats | NoStartError
        try:
            times = greedy_times(scenario, control)[order]
        except NoStartError as failure:
            if any(len(each) != 1 for each in pieces):
                raise
            greedy = failure
            chosen = [each[0] for each in pieces]
        else:
            greedy = (times - scenario.nominal[order]).astype(np.float64)
            containing = map(piece_containing, pieces, times.tolist())
            chosen = [piece for piece in containing if piece is not None]
        lower, upper = np.array(chosen, np.float64).reshape(-1, 2).T - scenario.nominal[order]
        return cls(scenario, order, lower, upper, greedy, sum(len(each) > 1 for each in pieces))

    @classmethod
    def _from_start(
        cls,
        scenario: Scenario,
        control: Control,
        allowed: Sequence[Sequence[Interval]],
        start: Times,
    ) -> Self:
        if len(start) != len(scenario):
            raise ScenarioError(f"start has {len(start)} times for {len(scenario)} aircraft")
        given_start = np.array(
            [validation.instant(time, "a time of start") for time in start], np.int64
        )
        for index, pieces in enumerate(allowed):
            if pieces:
                given_start[index] = min(max(given_start[index], pieces[0][0]), pieces[-1][1])
        order = _order_by_time(scenario, given_start)
        safe = greedy_times(scenario, control, order, given_start)
        chosen = list(map(piece_containing, allowed, safe.tolist()))
        first, last = np.array(chosen, np.int64).reshape(-1, 2).T
        earliest = greedy_times(scenario, control, order, first)
        lower, upper, greedy, given, safe_start = (
            (times - scenario.nominal)[order].astype(np.float64)
            for times in (first, last, earliest, given_start, safe)
        )
        split_count = sum(len(each) > 1 for each in allowed)
        return cls(scenario, order, lower, upper, greedy, split_count, given, safe_start)

    def __len__(self) -> int:
        return len(self.lower)

    @property
    def note(self) -> str:
        """A sentence for the user on split windows; empty if no window is split."""
        return split_note(
            self.split_count,
            "Greedy" if self.given_start is None else "its start",
        )

    def greedy_start(self) -> Floats:
        """Return the earliest safe deviations in this order, or raise `NoStartError`."""
        if isinstance(self.greedy, NoStartError):
            raise self.greedy
        return self.greedy

    def no_start_error(self, reason: str, place: int) -> NoStartError:
        """Return an error that says `reason`, with {} replaced by the aircraft at `place`."""
        return NoStartError(f"{reason.format(self.scenario.ids[self.order[place]])} {TRY_EXACT}")

    def times(self, deviations: Floats) -> Floats:
        """Convert `deviations`, by place, to times in the scenario's order."""
        return self.scenario.nominal + self._in_file_order(deviations)

    def rounded(self, deviations: Floats) -> Ints:
        """Convert `deviations`, by place, to whole-second times in the scenario's order."""
        return self.scenario.nominal + whole_seconds(self._in_file_order(deviations))

    def _in_file_order(self, values: Floats) -> Floats:
        placed = np.empty_like(values)
        placed[self.order] = values
        return placed


def _order_by_time(scenario: Scenario, times: Ints) -> Ints:
    """Sort the aircraft by `times`, but keep each group of the order rule in nominal order."""
    order = np.argsort(times, kind="stable")
    groups = scenario.order_groups
    for group in np.unique(groups[groups >= 0]):
        members = scenario.nominal_order[groups[scenario.nominal_order] == group]
        order[groups[order] == group] = members
    return order


def split_note(split_count: int, start: str = "Greedy") -> str:
    """Return a sentence saying that `split_count` windows are split; empty if it is 0.

    `start` names the schedule that chose each aircraft's piece.
    """
    if not split_count:
        return ""
    return (
        f"Gaps or closures split the windows of {split_count:,} aircraft; each was kept in "
        f"the piece that {start} gave it."
    )


def whole_seconds(values: Floats) -> Ints:
    """Round `values` as floor(x + ½), which keeps every whole-second constraint that holds.

    A solver's tolerance can leave 0.5000001 and 90.4999999, which would round to 1 and 90 and so
    break an interval of 90. The threshold is therefore moved just below ½, to where no value is
    near it.
    """
    fractions = values % 1
    low = 0.5 - _HALF_TOLERANCE_S
    near = np.sort(np.append(fractions[(fractions > low) & (fractions < 0.5)], [low, 0.5]))
    widest = int(np.diff(near).argmax())
    threshold = float(near[widest : widest + 2].mean())
    return np.floor(values + 1 - threshold).astype(np.int64)
