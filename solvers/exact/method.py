"""The exact method's entry: from a scenario to a claim with its proof."""

import functools
import threading
from collections.abc import Callable

from solvers import validation
from solvers.arrays import Ints
from solvers.exact.approaches import approach_to
from solvers.exact.code_cache import compile_apart, family_for, loaded
from solvers.exact.conflict import ConflictSearch
from solvers.exact.memory import BlockMemory
from solvers.exact.partition import Partition
from solvers.exact.pool import WorkerPool
from solvers.exact.precompile import precompile
from solvers.exact.problem import NoAllowedTime, Problem
from solvers.explain.conflicts import describe_conflict
from solvers.method import Control, Outcome
from solvers.model.scenario import Scenario

# Their blocks are mostly Python, so a second thread would only wait for the GIL.
_FEW_AIRCRAFT = 40
_loading = threading.Lock()
# With a time limit, narrowing a conflict down gets about two seconds of it.
_EXPLAINING_STEPS = 150_000_000


def prepare(scenario: Scenario | None = None, stop: Callable[[], bool] = lambda: False) -> bool:
    """Load the kernels that a scenario needs, compiling them first if need be. False if stopped."""
    if (family := family_for(scenario)) not in loaded:
        if not compile_apart(stop, family):
            return False
        with _loading:
            precompile(family)
        loaded.add(family)
    return True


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
    if work_limit is not None:
        work_limit = validation.whole(work_limit, "work_limit", 0, 10**15)
    if threads is not None:
        threads = validation.whole(threads, "threads", 1, 1024)
    if len(scenario) == 0:
        return Outcome((), proved=True)
    if not prepare(scenario, control.stop_requested):
        return Outcome(message="Stopped while the exact method was being compiled.")
    control.restart()
    try:
        approach = approach_to(scenario)
    except NoAllowedTime as stranded:
        return _infeasible(scenario, [stranded.index], minimal=True)

    problem = approach.problem
    if threads is None and len(scenario) <= _FEW_AIRCRAFT:
        threads = 1
    with WorkerPool(control, threads, work_limit) as workers:
        partition = Partition(approach, workers, memory, first_safe=first_safe)

        def report() -> None:
            partition.gather()
            control.report(partition.share_proved, _claim(problem, partition))

        partition.solve(report)
        if partition.infeasible is None:
            return _claim(problem, partition, _shortfall(partition, workers, first_safe))
        conflict = ConflictSearch(approach, workers, partition.infeasible)
        if explain:
            steps = _EXPLAINING_STEPS if control.has_time_limit else None
            conflict.shrink(steps, _verdict_teller(problem, control, partition.infeasible))
        members = problem.file_index[conflict.members].tolist()
        return _infeasible(scenario, members, minimal=conflict.minimal)


def _verdict_teller(problem: Problem, control: Control, members: Ints) -> Callable[[], None]:
    """Reports the verdict once, if explaining it takes long enough for a report to be due."""

    @functools.cache
    def tell() -> None:
        ids = tuple(problem.scenario.ids[index] for index in problem.file_index[members])
        message = f"These {len(ids):,} aircraft cannot all fit. Looking for the fewest that cannot…"
        control.report(None, Outcome(proved=True, conflict=ids, message=message))

    return tell


def _claim(problem: Problem, partition: Partition, message: str = "") -> Outcome:
    times = None if partition.best is None else problem.in_file_order(partition.best)
    bound = partition.bound
    return Outcome(
        times,
        passes=None if partition.best is None else problem.passes(partition.best),
        proved=partition.proved,
        # A block that has just been found infeasible has no finite bound to add.
        bound=bound if bound < float("inf") else None,
        message=message,
        iterations=partition.turns,
    )


def _shortfall(partition: Partition, workers: WorkerPool, first_safe: bool) -> str:
    if partition.proved:
        return ""
    if first_safe and partition.best is not None:
        return "This is the first safe schedule found; no better one was looked for."
    cause = workers.reason() if workers.halted else "The search reached its memory limit"
    if partition.best is None:
        return f"{cause} before a safe schedule was found. One may exist."
    return f"{cause} before the optimum was proved. This is the best safe schedule found."


def _infeasible(scenario: Scenario, members: list[int], *, minimal: bool) -> Outcome:
    message = describe_conflict(scenario, members)
    if not minimal:
        message += " Fewer of them may be enough to cause it."
    return Outcome(proved=True, conflict=tuple(scenario.ids[i] for i in members), message=message)
