"""Records a sample of the iterates of a descent, within a fixed amount of memory."""

from dataclasses import replace

from solvers.arrays import Floats, read_only
from solvers.classic.lineup import Lineup
from solvers.classic.one_point import one_point_outcome
from solvers.method import Control, Outcome
from solvers.model.result import Iterate

MAX_ITERATES = 400
MAX_STORED_TIMES = 400_000
# The long first steps say most about a method, so the first quarter of the sample is never thinned.
_UNTHINNED_DIVISOR = 4


class Trail:
    """Counts a method's iterations, keeps a sample of its iterates, and reports its progress.

    Whenever the sample is full, every second one of its later iterates is dropped.
    """

    def __init__(self, lineup: Lineup, control: Control) -> None:
        self._lineup = lineup
        self._control = control
        self._capacity = min(MAX_ITERATES, MAX_STORED_TIMES // max(len(lineup), 1))
        self._unthinned_count = self._capacity // _UNTHINNED_DIVISOR
        self._kept: list[Iterate] = []
        self._stride = 1
        self._iteration = -1

    def add(self, deviations: Floats, objective: float, fraction: float | None = None) -> None:
        """Record the start, or the `deviations` after an iteration, with their `objective` value.

        `fraction` is the share of the work that is done, if the method knows it.
        """
        self._iteration += 1
        self._latest = deviations, objective
        if (self._iteration - self._unthinned_count) % self._stride == 0:
            self._kept.append(self._latest_iterate())
            if len(self._kept) >= self._capacity:
                del self._kept[self._unthinned_count + 1 :: 2]
                self._stride *= 2
        if self._control.report_due():
            self._control.report(fraction, self._latest_outcome())

    def outcome(self, *sentences: str) -> Outcome:
        """Return the latest iterate, rounded, as the answer, with `sentences` as its message."""
        if self._kept[-1].iteration < self._iteration:
            self._kept.append(self._latest_iterate())
        return replace(
            self._latest_outcome(),
            message=" ".join(filter(None, [*sentences, self._lineup.note])),
            iterations=self._iteration,
            iterates=tuple(self._kept),
        )

    def _latest_outcome(self) -> Outcome:
        return one_point_outcome(self._lineup.scenario, self._lineup.rounded(self._latest[0]))

    def _latest_iterate(self) -> Iterate:
        deviations, objective = self._latest
        times = read_only(self._lineup.times(deviations))
        cost = self._lineup.scenario.cost(times)
        return Iterate(self._iteration, self._control.seconds, times, cost, objective)
