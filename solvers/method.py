"""The interface of a scheduling method: its catalogue entry, its control and its outcome."""

import importlib
import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from solvers.arrays import Times
from solvers.model.points import Passes
from solvers.model.result import Iterate
from solvers.model.scenario import Scenario
from solvers.parameters import Choice, Parameter
from solvers.validation import ScenarioError, quote

REPORT_INTERVAL_S = 0.1


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a method claims to have found. `solve` checks the claim and makes a `Result` of it.

    The fields that are not described here have the same meaning as in `Result`.
    """

    times: Times | None = None
    """Each aircraft's time in seconds, in the scenario's order. None if there is no schedule."""
    _: KW_ONLY
    passes: Sequence[Passes] | None = None
    """Each aircraft's time at every point. It is required if the scenario has points."""
    proved: bool = False
    """Whether it is proved that `times` are optimal or, without times, that no schedule is safe."""
    bound: float | None = None
    conflict: tuple[str, ...] = ()
    message: str = ""
    iterations: int = 0
    iterates: tuple[Iterate, ...] = ()


class Control:
    """A running method's clock, its signal to stop, and its channel for progress.

    Parameters
    ----------
    time_limit
        Seconds from now, or None for no limit.
    stop
        Returns true once the user wants the method to end.
    listener
        Receives each report: the seconds so far, the share done, and the best outcome so far.
    is_compiling
        Returns true while the method's code is being compiled. The limit runs only after that.
    """

    def __init__(
        self,
        time_limit: float | None = None,
        stop: Callable[[], bool] | None = None,
        listener: Callable[[float, float | None, Outcome | None], None] | None = None,
        is_compiling: Callable[[], bool] | None = None,
    ) -> None:
        self.time_limit = time_limit
        self._stop = stop
        self._listener = listener
        self._is_compiling = is_compiling
        self._started = time.perf_counter()
        self._limit_started = self._started
        self._next_report = REPORT_INTERVAL_S

    @property
    def seconds(self) -> float:
        """The seconds since the clock was started."""
        return time.perf_counter() - self._started

    @property
    def seconds_counted(self) -> float:
        """The seconds that have counted against the time limit."""
        return time.perf_counter() - self._limit_started

    @property
    def has_time_limit(self) -> bool:
        """Whether there is a finite time limit."""
        return self.time_limit is not None and math.isfinite(self.time_limit)

    def restart(self) -> None:
        """Start the clock again from zero, so that the time to load code does not count."""
        self._next_report = min(self._next_report, REPORT_INTERVAL_S)
        self._started = time.perf_counter()
        self.restart_limit()

    def restart_limit(self) -> None:
        """Count the time limit from now."""
        self._limit_started = time.perf_counter()

    def stop_requested(self) -> bool:
        """Return whether the user has asked the method to end."""
        return self._stop is not None and self._stop()

    def out_of_time(self) -> bool:
        """Return whether the time limit has been reached."""
        if self.time_limit is None:
            return False
        if self._is_compiling is not None and self._is_compiling():
            self.restart_limit()
            return False
        return self.seconds_counted >= self.time_limit

    def should_stop(self) -> bool:
        """Return whether the method must end, for either reason. A method asks this often."""
        return self.out_of_time() or self.stop_requested()

    def stop_reason(self) -> str:
        """Return why the method was cut short, as the opening words of a sentence."""
        return "The time limit was reached" if self.out_of_time() else "Stopped"

    def report_due(self) -> bool:
        """Return whether a report would be passed on now. Ask before preparing a costly one."""
        return self._listener is not None and self.seconds >= self._next_report

    def report_soon(self) -> None:
        """Bring the first report forward, as the work is known to be long."""
        if self._next_report == REPORT_INTERVAL_S:
            self._next_report = 0.0

    def report(self, fraction: float | None = None, best: Outcome | None = None) -> None:
        """Report the `fraction` done, from 0 to 1, and the `best` outcome, if a report is due."""
        if self._listener is not None and self.report_due():
            self._listener(self.seconds, fraction, best)
            self._next_report = self.seconds + REPORT_INTERVAL_S


def _no_objection(scenario: Scenario) -> str | None:
    return None


@dataclass(frozen=True)
class Method:
    """A method's entry in the catalogue.

    `name` is what `solve` and `--method` take, and `title` and `summary` are shown to users.
    `module` names the module that has `run(scenario, control, **options) -> Outcome`. A method
    with compiled code also has `prepare(scenario)` and `is_compiling(scenario)` there. The module
    is imported on first use, because SciPy is slow to import.
    """

    name: str
    title: str
    summary: str
    module: str
    options: tuple[Parameter | Choice, ...] = ()
    """The settings that a user may change. `run` receives a value for every one of them."""
    program_options: tuple[str, ...] = ()
    """Further keywords of `run`, for programs; they are passed on as they come."""
    objection: Callable[[Scenario], str | None] = _no_objection
    """Returns why the method cannot solve a scenario and which one can, or None if it applies."""

    def imported(self) -> Callable[..., Outcome]:
        """Import the method's module, and return its `run` function."""
        run: Callable[..., Outcome] = importlib.import_module(self.module).run
        return run

    def load(self, scenario: Scenario | None = None) -> Callable[..., Outcome]:
        """Return the method's `run`, once its compiled code for this kind of scenario is loaded.

        On the first use after installing, this waits for the compiler. `solve` never does.
        """
        if hasattr(module := importlib.import_module(self.module), "prepare"):
            module.prepare(scenario)
        return self.imported()

    def is_compiling(self, scenario: Scenario | None = None) -> bool:
        """Return whether the method runs slowly for now, because its code is being compiled."""
        module = importlib.import_module(self.module)
        return hasattr(module, "is_compiling") and bool(module.is_compiling(scenario))

    def checked_options(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Return the `given` options with defaults for the rest.

        Raises `ScenarioError` for an option that is unknown or out of range.
        """
        owner = f"method {self.name}"
        values = {o.name: o.checked(given.get(o.name, o.default), owner) for o in self.options}
        for name in given:
            if name not in values and name not in self.program_options:
                known = f"it has {', '.join(values)}" if values else "it has none"
                raise ScenarioError(f"{owner} has no option {quote(name)}: {known}")
        return dict(given) | values
