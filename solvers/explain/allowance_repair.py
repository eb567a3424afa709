"""The "allowance" repair: the least extra delay that makes an infeasible scenario feasible."""

import numpy as np

from solvers.arrays import Bools
from solvers.criteria import Absolute
from solvers.explain.probing import Prober, Repair
from solvers.explain.wording import join_names
from solvers.model.checker import check
from solvers.model.result import Status
from solvers.model.scenario import Scenario
from solvers.validation import MAX_WINDOW, ScenarioError

_FIRST_TRY_S = 60


def allowance_repairs(scenario: Scenario, prober: Prober) -> list[Repair]:
    """Return a list of one repair that lets some aircraft lose more time, or an empty list.

    More allowed delay never makes a scenario infeasible, so the least amount is found by doubling
    and then by bisection, for as long as `prober` has time.
    """
    everyone = np.ones(len(scenario), dtype=np.bool_)
    # A formula may have no value beyond the present windows, and safety does not depend on it.
    simplified = scenario.replace(criterion=Absolute())
    too_little = 0
    proved = True  # Whether `too_little` is proved infeasible, and not merely undecided.
    enough = MAX_WINDOW + 1
    found = None
    while enough - too_little > 1 and not prober.should_stop():
        doubled = min(max(2 * too_little, _FIRST_TRY_S), MAX_WINDOW)
        extra = doubled if found is None else (too_little + enough) // 2
        answer = prober.probe(_with_extra_delay(simplified, extra, everyone))
        if answer.safe:
            enough = extra
            found = answer
        else:
            too_little = extra
            proved = answer.status is Status.INFEASIBLE
    if found is None or found.times is None:
        return []
    too_late = [each.ids[0] for each in check(scenario, found.times, passes=found.passes)]
    in_need = np.isin(scenario.ids, too_late)
    names = join_names([scenario.ids[index] for index in np.flatnonzero(in_need)])
    try:
        repaired = _with_extra_delay(scenario, enough, in_need)
    except ScenarioError:
        return []
    repair = Repair(
        "allowance",
        f"Allow {enough} s more delay",
        f"{names} may then pass up to {enough} s later than now.",
        repaired,
        proved_least=proved and enough - too_little == 1,
    )
    return [repair]


def _with_extra_delay(scenario: Scenario, extra: int, chosen: Bools) -> Scenario:
    most = np.minimum(scenario.decelerate + extra, MAX_WINDOW - scenario.accelerate.clip(min=0))
    return scenario.replace(
        aircraft=[
            aircraft.replace(decelerate=delay) if extend else aircraft
            for aircraft, delay, extend in zip(
                scenario.aircraft, most.tolist(), chosen, strict=True
            )
        ]
    )
