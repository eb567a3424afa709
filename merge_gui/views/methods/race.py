"""Running every method in turn on one scenario, in the background, for the Compare tab."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from merge_gui.state.solving import solve_in_task
from merge_gui.state.tasks import Task, TaskRunner
from solvers import METHODS, Result, Scenario, Status, solve
from solvers.studies.comparison import Entrant, entrants

if TYPE_CHECKING:
    from solvers.airspace import Plan


class RaceInputs(NamedTuple):
    """Everything that the results of a `Race` depend on. The time limit is in seconds per
    method.
    """

    scenario: Scenario
    options: Mapping[str, Any]
    time_limit: float


class Race(QObject):
    """One run of all methods on a scenario.

    `entrants` lists the methods with their options, the exact method first. `results` grows in the
    same order as they finish.
    """

    changed = Signal()
    started_from = Signal(int)
    """Emitted with its index when the descent from the user's own start has finished."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.terms: RaceInputs | None = None
        self.entrants: list[Entrant] = entrants({}, every_form=True)
        self.results: list[Result] = []
        self._plans: dict[int, Plan | None] = {}
        self.runner = TaskRunner(self)
        self.runner.progressed.connect(self._store_result)
        self.runner.busy_changed.connect(self.changed)

    @property
    def optimum(self) -> Result | None:
        """The exact method's result, if it is proved."""
        return next((each for each in self.results[:1] if each.status is Status.OPTIMAL), None)

    def plan_of(self, result: Result) -> "Plan | None":
        """Return the flights of one of `results`. None if it is unsafe, uncharted or was
        stopped.
        """
        return self._plans.get(id(result))

    def remark_on(self, result: Result) -> str:
        """Return the method's message, followed by any warning about the flights."""
        plan = self.plan_of(result)
        return f"{result.message} {plan.warning if plan else ''}".strip()

    def start(self, terms: RaceInputs) -> None:
        """Discard the results, and run all methods again."""
        self.terms = terms
        self.results = []
        self._plans = {}
        self.entrants = entrants(terms.options, every_form=True)
        if terms.scenario.aircraft:
            self.runner.start(partial(_run_methods, terms, dict(enumerate(self.entrants))))
        self.changed.emit()

    def start_from(self, like: Entrant, start: tuple[int, ...]) -> None:
        """Run the descent `like` from the times `start`, as an extra last row.

        It replaces any earlier such row. Methods that have not finished yet run first.
        """
        if self.terms is None:
            return
        usual = [each for each in self.entrants if "start" not in each.options]
        self.entrants = [*usual, Entrant(like.method, {**like.options, "start": start})]
        waiting = range(min(len(self.results), len(usual)), len(self.entrants))
        self.runner.start(
            partial(_run_methods, self.terms, {at: self.entrants[at] for at in waiting})
        )
        self.changed.emit()

    def _store_result(self, news: tuple[int, Result, "Plan | None"]) -> None:
        place, result, plan = news
        self._plans[id(result)] = plan
        self.results[place : place + 1] = [result]
        if "start" in self.entrants[place].options:
            self.started_from.emit(place)
        self.changed.emit()


def _run_methods(terms: RaceInputs, entrants_by_row: Mapping[int, Entrant], task: Task) -> None:
    for place, entrant in entrants_by_row.items():
        if task.stopped():
            return
        # A method that refuses the scenario answers at once, so it needs no child process.
        refuses = METHODS[entrant.method].objection(terms.scenario)
        solver = solve if refuses else partial(solve_in_task, task)
        result = solver(
            terms.scenario, entrant.method, time_limit=terms.time_limit, **entrant.options
        )
        task.report((place, result, _fly_on_chart(result, task)))


def _fly_on_chart(result: Result, task: Task) -> "Plan | None":
    if not result.safe or result.scenario.chart is None:
        return None
    from solvers.airspace import fly

    plan = fly(result.scenario, result.passes or (), task.stopped)
    return None if task.stopped() else plan
