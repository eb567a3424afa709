"""The `Repair` type, and the feasibility test that all searches for repairs share."""

from dataclasses import dataclass, field
from typing import Literal

from solvers.method import Control
from solvers.model.result import Result
from solvers.model.scenario import Scenario
from solvers.solving import solve

# Keeps one hard scenario from using up the time of the whole search.
_WORK_LIMIT_PER_PROBE = 100_000_000


@dataclass(frozen=True)
class Repair:
    """A change to an infeasible scenario after which a safe schedule is known to exist.

    Attributes
    ----------
    kind
        "release" gives up pins, closures or fixed final points. "allowance" lets aircraft lose more
        time. "divert" removes aircraft.
    title
        A short label, such as "Divert TST101".
    detail
        A sentence or two on what changes.
    scenario
        The scenario with the change made.
    proved_least
        Whether it is proved that no smaller repair of this kind would be enough.
    points
        In a scenario with points, the points at which the cleared conflict lies.
    """

    kind: Literal["release", "allowance", "divert"]
    title: str
    detail: str
    scenario: Scenario = field(repr=False)
    proved_least: bool
    points: tuple[str, ...] = ()


class Prober(Control):
    """Tests scenarios for feasibility with the exact method, all within one time limit."""

    def share(self, fraction: float) -> "Prober":
        """Return a prober whose time limit is `fraction` of the time that this one has left."""
        left = None if self._time_limit is None else self._time_limit - self.seconds
        return Prober(None if left is None else fraction * left, self._stop)

    def probe(self, scenario: Scenario, *, explain: bool = False) -> Result:
        """Solve `scenario` only until a safe schedule is found or is proved not to exist.

        The status is `not-found` if the time or the work limit ran out first. With `explain`, the
        conflict of an infeasible result is narrowed down.
        """
        return solve(
            scenario,
            stop=self.should_stop,
            first_safe=True,
            explain=explain,
            work_limit=_WORK_LIMIT_PER_PROBE,
        )
