"""The `Repair` type, and the feasibility test that all searches for repairs share."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

from solvers.catalogue import METHODS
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
    """Tests variants of `scenario` for feasibility with the exact method, within one time limit.

    As in a solve, the limit does not run while the exact method is being compiled. `parent` is the
    prober whose time this one shares.
    """

    def __init__(
        self,
        scenario: Scenario,
        time_limit: float | None,
        stop: Callable[[], bool] | None,
        parent: "Prober | None" = None,
    ) -> None:
        super().__init__(
            time_limit, stop, is_compiling=partial(METHODS["exact"].is_compiling, scenario)
        )
        self._scenario = scenario
        self._parent = parent

    def restart_limit(self) -> None:
        """Count this time limit from now, and that of the parent too."""
        super().restart_limit()
        if self._parent is not None:
            self._parent.restart_limit()

    def share(self, fraction: float) -> "Prober":
        """Return a prober whose time limit is `fraction` of the time that this one has left."""
        limit = None
        if self.time_limit is not None:
            limit = fraction * (self.time_limit - self.seconds_counted)
        return Prober(self._scenario, limit, self._stop, parent=self)

    def probe(self, scenario: Scenario, *, explain: bool = False) -> Result:
        """Solve `scenario` only until a safe schedule is found or is proved not to exist.

        The status is `not-found` if the time or the work limit ran out first. With `explain`, the
        conflict of an infeasible result is narrowed down.
        """
        return solve(
            scenario,
            stop=self.should_stop,
            at_points=True,
            first_safe=True,
            explain=explain,
            work_limit=_WORK_LIMIT_PER_PROBE,
        )
