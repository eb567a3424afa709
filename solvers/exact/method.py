"""The exact method's entry in the catalogue: it chooses compiled or plain kernels for a solve."""

import time

from solvers import validation
from solvers.exact.approaches import family_for
from solvers.exact.attempt import SearchOptions, SolveAttempt
from solvers.exact.compilation.availability import compiled_kernels
from solvers.exact.memory import BlockMemory
from solvers.method import Control, Outcome
from solvers.model.scenario import Scenario

_POLL_S = 0.05


def is_compiling(scenario: Scenario | None = None) -> bool:
    """Return whether the kernels for a scenario are being compiled, and begin that if needed."""
    return compiled_kernels.is_compiling(family_for(scenario))


def prepare(scenario: Scenario | None = None) -> None:
    """Wait until the kernels for a scenario are compiled and loaded, or are known to fail."""
    while compiled_kernels.load(family_for(scenario)) is None and is_compiling(scenario):
        time.sleep(_POLL_S)


def run(
    scenario: Scenario,
    control: Control,
    *,
    memory: BlockMemory | None = None,
    work_limit: int | None = None,
    threads: int | None = None,
    first_safe: bool = False,
    explain: bool = True,
) -> Outcome:
    """Find the best safe schedule and prove it, or prove that there is none.

    While the kernels are being compiled, the solve runs them as plain Python, and its time limit
    does not run. If compiled code arrives before the proof, the solve starts again with it. That
    is quicker than finishing a long plain kernel, and gives the same answer as any later run.

    The keywords are those of `SearchOptions`. Raises `ScenarioError` if one is out of range.
    """
    if work_limit is not None:
        work_limit = validation.whole(work_limit, "work_limit", 0, 10**15)
    if threads is not None:
        threads = validation.whole(threads, "threads", 1, 1024)
    if len(scenario) == 0:
        return Outcome((), proved=True)
    options = SearchOptions(memory, work_limit, threads, first_safe, explain)
    family = family_for(scenario)
    best = None
    while (compiler := compiled_kernels.load(family)) is None and is_compiling(scenario):
        control.restart()
        attempt = SolveAttempt(
            scenario,
            control,
            options,
            compiler=None,
            should_stop=lambda: control.stop_requested() or not is_compiling(scenario),
            earlier=best,
        )
        best = attempt.run()
        if not attempt.was_cut_short or control.stop_requested():
            return best
    control.restart()
    return SolveAttempt(scenario, control, options, compiler, control.should_stop, best).run()
