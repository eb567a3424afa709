"""Changes that give an infeasible scenario a safe schedule."""

from collections.abc import Callable, Iterator

from solvers.catalogue import METHODS
from solvers.explain.probing import Prober, Repair
from solvers.model.result import Status
from solvers.model.scenario import Scenario

__all__ = ["Repair", "find_repairs"]


def find_repairs(
    scenario: Scenario,
    *,
    time_limit: float | None = 10.0,
    stop: Callable[[], bool] | None = None,
) -> Iterator[Repair]:
    """Repairs, as they are found: what to release, how much more delay, whom to divert.

    There are none for a scenario that is not proved infeasible. A search that runs out of time
    offers the best that it has, as not proved least.
    """
    # These import SciPy, which nothing else needs this early.
    from solvers.explain.allowance import more_allowance
    from solvers.explain.diverting import diversions
    from solvers.explain.releasing import releases

    METHODS["exact"].load()
    overall = Prober(time_limit, stop)
    if overall.probe(scenario).status is not Status.INFEASIBLE:
        return
    searches = (releases, more_allowance, diversions)
    for done, search in enumerate(searches):
        if stop is not None and stop():
            return
        yield from search(scenario, overall.share(1 / (len(searches) - done)))
