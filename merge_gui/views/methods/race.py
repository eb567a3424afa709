"""Running every method in turn on one scenario, in the background, for the Compare tab."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from merge_gui.state.solving import solve_in_task
from merge_gui.state.tasks import Task, TaskRunner
from solvers import METHODS, Quadratic, Result, Scenario, Status, solve
from solvers.studies.comparison import Entrant, entrants, remark

if TYPE_CHECKING:
    from solvers.airspace import Plan


class RaceInputs(NamedTuple):
    """Everything that the results of a `Race` depend on. The time limit is in seconds per
    method.
    """

    scenario: Scenario
    options: Mapping[str, Any]
    time_limit: float


class _Job(NamedTuple):
    row: int
    entrant: Entrant
    on_quadratic: bool


class Race(QObject):
    """One run of all methods on a scenario.

    `entrants` lists the methods with their options, the exact method first. `results` grows in the
    same order as they finish. Then the same methods run under the quadratic criterion, into
    `quadratic_results`, because the paper's finding is the contrast between the two.
    """

    changed = Signal()
    started_from = Signal(int)
    """Emitted with its index when the descent from the user's own start has finished."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.terms: RaceInputs | None = None
        self.entrants: list[Entrant] = entrants({})
        self.results: list[Result] = []
        self.quadratic_results: list[Result] = []
        self._plans: dict[int, Plan | None] = {}
        self.runner = TaskRunner(self)
        self.runner.progressed.connect(self._store_result)
        self.runner.busy_changed.connect(self.changed)

    @property
    def optimum(self) -> Result | None:
        """The exact method's result, if it is proved."""
        return next((each for each in self.results[:1] if each.status is Status.OPTIMAL), None)

    @property
    def has_quadratic_contrast(self) -> bool:
        """Whether the methods also run under the quadratic. The descents need one merge point."""
        if self.terms is None:
            return False
        scenario = self.terms.scenario
        return len(scenario.points) <= 1 and not isinstance(scenario.criterion, Quadratic)

    @property
    def share_done(self) -> float:
        """The share of the runs that have finished, from 0 to 1."""
        runs = len(self.entrants)
        if self.has_quadratic_contrast:
            runs += len(self._usual_entrants)
        return (len(self.results) + len(self.quadratic_results)) / runs

    @property
    def _usual_entrants(self) -> list[Entrant]:
        """The entrants other than the descent from the user's own start."""
        return [each for each in self.entrants if "start" not in each.options]

    def plan_of(self, result: Result) -> "Plan | None":
        """Return the flights of one of `results`; None if unsafe, uncharted or stopped."""
        return self._plans.get(id(result))

    def remark_on(self, result: Result) -> str:
        """Return the sentences that explain one of `results`."""
        return remark(result, self.optimum, self.plan_of(result))

    def start(self, terms: RaceInputs) -> None:
        """Discard the results, and run all methods again."""
        self.terms = terms
        self.results = []
        self.quadratic_results = []
        self._plans = {}
        self.entrants = entrants(terms.options)
        if terms.scenario.aircraft:
            self._run_from(terms, 0)
        self.changed.emit()

    def start_from(self, like: Entrant, start: tuple[int, ...]) -> None:
        """Run the descent `like` from the times `start`, as an extra last row.

        It replaces any earlier such row. Methods that have not finished yet run first.
        """
        if self.terms is None:
            return
        usual = self._usual_entrants
        self.entrants = [*usual, Entrant(like.method, {**like.options, "start": start})]
        self._run_from(self.terms, min(len(self.results), len(usual)))
        self.changed.emit()

    def _run_from(self, terms: RaceInputs, first_row: int) -> None:
        """Run the entrants from `first_row` on, and then any that the quadratic still lacks."""
        rows = list(enumerate(self.entrants))
        jobs = [_Job(row, entrant, on_quadratic=False) for row, entrant in rows[first_row:]]
        if self.has_quadratic_contrast:
            jobs += [
                _Job(row, entrant, on_quadratic=True)
                for row, entrant in rows[len(self.quadratic_results) :]
                if "start" not in entrant.options
            ]
        self.runner.start(partial(_run_methods, terms, jobs))

    def _store_result(self, news: tuple[_Job, Result, "Plan | None"]) -> None:
        job, result, plan = news
        results = self.quadratic_results if job.on_quadratic else self.results
        results[job.row : job.row + 1] = [result]
        self._plans[id(result)] = plan
        if "start" in job.entrant.options:
            self.started_from.emit(job.row)
        self.changed.emit()


def _run_methods(terms: RaceInputs, jobs: Sequence[_Job], task: Task) -> None:
    for job in jobs:
        if task.stopped():
            return
        scenario, entrant = terms.scenario, job.entrant
        if job.on_quadratic:
            scenario = scenario.replace(criterion=Quadratic())
        # A method that refuses the scenario answers at once, so it needs no child process.
        refuses = METHODS[entrant.method].objection(scenario)
        solver = solve if refuses else partial(solve_in_task, task)
        result = solver(scenario, entrant.method, time_limit=terms.time_limit, **entrant.options)
        # A stopped run would count as a miss, and nothing beside it would say why.
        if job.on_quadratic and task.stopped():
            return
        task.report((job, result, None if job.on_quadratic else _fly_on_chart(result, task)))


def _fly_on_chart(result: Result, task: Task) -> "Plan | None":
    if not result.safe or result.scenario.chart is None:
        return None
    from solvers.airspace import fly

    plan = fly(result.scenario, result.passes or (), task.stopped)
    return None if task.stopped() else plan
