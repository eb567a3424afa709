"""Finds changes that give an infeasible scenario a safe schedule."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from solvers.catalogue import METHODS
from solvers.explain.conflicts import conflict_points
from solvers.explain.probing import Prober, Repair
from solvers.explain.wording import join_names
from solvers.model.result import Status
from solvers.model.scenario import Scenario

__all__ = ["Repair", "find_repairs"]


def find_repairs(
    scenario: Scenario,
    *,
    time_limit: float | None = 10.0,
    stop: Callable[[], bool] | None = None,
) -> Iterator[Repair]:
    """Search for small changes after which an infeasible scenario has a safe schedule.

    Three searches run in turn: for restrictions to release, for extra delay to allow, and for
    aircraft to divert.

    Parameters
    ----------
    scenario
        The scenario to repair. Nothing is yielded unless it is proved infeasible.
    time_limit
        The seconds that the searches share; None for no limit. A search that runs out of time
        offers the best repair that it has, with `proved_least` false.
    stop
        Called often. The search ends once it returns true.

    Yields
    ------
    Repair
        Each repair, as soon as its search has ended.
    """
    # These import SciPy, which nothing else needs this early.
    from solvers.explain.allowance_repair import allowance_repairs
    from solvers.explain.divert_repair import divert_repairs
    from solvers.explain.release_repair import release_repairs

    exact = METHODS["exact"]
    if not exact.is_compiling(scenario):
        # Loading stored code takes a second, which must not count against the limit.
        exact.load(scenario)
    overall = Prober(scenario, time_limit, stop)
    answer = overall.probe(scenario, explain=bool(scenario.points))
    if answer.status is not Status.INFEASIBLE:
        return
    points = conflict_points(scenario, [scenario.index_of[name] for name in answer.conflict])
    where = f" That clears the conflict at {join_names(points)}." if points else ""
    searches = (release_repairs, allowance_repairs, divert_repairs)
    for done, search in enumerate(searches):
        if stop is not None and stop():
            return
        for repair in search(scenario, overall.share(1 / (len(searches) - done))):
            yield replace(repair, detail=repair.detail + where, points=points)
