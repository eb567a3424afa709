"""One run of the exact method on a scenario, from its arrays to a claim with its proof."""

import dataclasses
import math
from collections.abc import Callable
from typing import NamedTuple

from solvers.arrays import Ints
from solvers.exact.approaches import approach_to
from solvers.exact.block import Approach
from solvers.exact.conflict import ConflictSearch
from solvers.exact.kernels.running import Compiler, KernelInterrupted, running_kernels
from solvers.exact.memory import BlockMemory
from solvers.exact.partition import Partition
from solvers.exact.problem import NoAllowedTime, Problem
from solvers.exact.thread_pool import BlockThreads
from solvers.explain.conflicts import describe_conflict
from solvers.method import Control, Outcome
from solvers.model.scenario import Scenario

# With so few aircraft the work is mostly Python, so a second thread would only wait for the GIL.
_MAX_AIRCRAFT_FOR_ONE_THREAD = 40
# Under a time limit, narrowing a conflict down gets this much work: about two seconds.
_EXPLAINING_STEPS = 150_000_000


class SearchOptions(NamedTuple):
    """The exact method's options, as a program passes them to `solve`."""

    memory: BlockMemory | None
    """Solved blocks from earlier solves, to which this one adds."""
    work_limit: int | None
    """The steps of work after which the search ends. Unlike a time limit, it is repeatable."""
    threads: int | None
    """How many blocks are solved at once. None chooses by the cores and the scenario's size."""
    first_safe: bool
    """Whether to end at the first safe schedule."""
    explain: bool
    """Whether to narrow an infeasible scenario's conflict down to the fewest aircraft."""


class SolveAttempt:
    """A solve with one kind of kernels: compiled by `compiler`, or with None as plain Python.

    It ends early once `should_stop()` is true. `earlier` is the outcome of an attempt before this
    one, and nothing worse than that is reported or returned.
    """

    def __init__(
        self,
        scenario: Scenario,
        control: Control,
        options: SearchOptions,
        compiler: Compiler | None,
        should_stop: Callable[[], bool],
        earlier: Outcome | None,
    ) -> None:
        self.was_cut_short = False
        """Whether `should_stop` ended the attempt."""
        self._scenario = scenario
        self._control = control
        self._options = options
        self._compiler = compiler
        self._should_stop = should_stop
        self._best = earlier or Outcome()

    def run(self) -> Outcome:
        """Solve, and return the best that is known at the end."""
        threads = self._options.threads
        few_aircraft = len(self._scenario) <= _MAX_AIRCRAFT_FOR_ONE_THREAD
        if self._compiler is None or (threads is None and few_aircraft):
            threads = 1
        workers = BlockThreads(
            self._control, self._should_stop, self._compiler, threads, self._options.work_limit
        )
        with workers, running_kernels(self._compiler, workers.poll_stop):
            try:
                self._solve(approach_to(self._scenario), workers)
            except NoAllowedTime as stranded:
                return self._infeasible([stranded.index], minimal=True)
            except KernelInterrupted:
                # `_best` holds what was known before the interrupted kernel began.
                pass
            self.was_cut_short = workers.was_stopped
        if self._best.proved:
            return self._best
        if workers.ran_out_of_work:
            cause = "The work limit was reached"
        elif not workers.was_stopped:
            cause = "The search reached its memory limit"
        elif self._control.stop_requested():
            cause = "Stopped"
        else:
            cause = self._control.stop_reason()
        return dataclasses.replace(self._best, message=self._shortfall(cause))

    def _solve(self, approach: Approach, workers: BlockThreads) -> None:
        problem, options = approach.problem, self._options
        partition = Partition(approach, workers, options.memory, first_safe=options.first_safe)

        def report() -> None:
            partition.gather()
            self._take_progress(problem, partition)
            self._control.report(partition.share_proved, self._best)

        try:
            partition.solve(report)
        finally:
            self._take_progress(problem, partition)
        if partition.infeasible is not None:
            self._explain(approach, workers, partition.infeasible)

    def _take_progress(self, problem: Problem, partition: Partition) -> None:
        """Update the best outcome from the partition, keeping an earlier one that is better."""
        best = self._best
        if best.proved and not partition.proved:
            return
        if partition.best is not None:
            times = problem.in_file_order(partition.best)
            cost = self._scenario.cost
            if partition.proved or best.times is None or cost(times) <= cost(best.times):
                best = dataclasses.replace(best, times=times, passes=problem.passes(partition.best))
        # A block that has just been found infeasible has no finite bound to add.
        bound = partition.bound
        if math.isfinite(bound) and (best.bound is None or bound > best.bound):
            best = dataclasses.replace(best, bound=bound)
        self._best = dataclasses.replace(best, proved=partition.proved, iterations=partition.turns)

    def _explain(self, approach: Approach, workers: BlockThreads, infeasible: Ints) -> None:
        """Narrow down the aircraft that do not fit. If that takes long, report the verdict."""
        file_index = approach.problem.file_index
        ids = tuple(self._scenario.ids[index] for index in file_index[infeasible])
        message = f"These {len(ids):,} aircraft cannot all fit. Looking for the fewest that cannot…"
        unreported = [Outcome(proved=True, conflict=ids, message=message)]

        def report_verdict_once() -> None:
            if unreported:
                self._control.report(None, unreported.pop())

        conflict = ConflictSearch(approach, workers, infeasible)
        if self._options.explain:
            steps = _EXPLAINING_STEPS if self._control.has_time_limit else None
            conflict.shrink(steps, report_verdict_once)
        members = file_index[conflict.members].tolist()
        self._best = self._infeasible(members, minimal=conflict.minimal)

    def _infeasible(self, members: list[int], *, minimal: bool) -> Outcome:
        message = describe_conflict(self._scenario, members)
        if not minimal:
            message += " Fewer of them may be enough to cause it."
        ids = tuple(self._scenario.ids[index] for index in members)
        return Outcome(proved=True, conflict=ids, message=message)

    def _shortfall(self, cause: str) -> str:
        """The message of an outcome that has no proof."""
        if self._best.times is None:
            return f"{cause} before a safe schedule was found. One may exist."
        if self._options.first_safe:
            return "This is the first safe schedule found; no better one was looked for."
        return f"{cause} before the optimum was proved. This is the best safe schedule found."
