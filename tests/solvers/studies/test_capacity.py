import multiprocessing

import numpy as np
import pytest
from scipy.stats import binomtest

from merge_gui.files.opening import open_scenario
from solvers import (
    Action,
    Aircraft,
    Hold,
    Route,
    Scenario,
    Status,
    Stretch,
    UniformSeparation,
    solve,
)
from solvers.studies.capacity import samples
from solvers.studies.capacity.allowance import ALLOWANCE_STEP_S, map_allowance
from solvers.studies.capacity.designs import speed_only, with_allowance, without_holds
from solvers.studies.capacity.estimates import Capacity, Share
from solvers.studies.capacity.study import CapacityStudy, rate_range
from solvers.studies.workers import never
from solvers.traffic.source import TrafficSource
from tests.data import CASES

HOLDS = TrafficSource.of(open_scenario(CASES / "holds-40-ravine.json").scenario)
QUEUE = TrafficSource.of(
    Scenario([Aircraft("A", 0, accelerate=30, decelerate=240)], UniformSeparation(90))
)


def last(findings):
    return list(findings)[-1]


def lindley_share(rate, runs=20_000):
    """The chance that nobody in an hour's Poisson queue waits more than the window is wide."""
    rng, wait, safe = np.random.default_rng(0), np.zeros(runs), np.ones(runs, bool)
    time = rng.exponential(3600 / rate, runs)
    while (time < 3600).any():
        gap = rng.exponential(3600 / rate, runs)
        time, wait = time + gap, np.maximum(wait + 90 - gap, 0)
        safe &= (wait <= 270) | (time >= 3600)
    return safe.mean()


def test_with_one_interval_the_safe_share_is_that_of_a_queue():
    for point in last(CapacityStudy(QUEUE, (16, 24, 32), samples=150).run()).points:
        assert point.safe.low <= lindley_share(point.rate) <= point.safe.high
        assert (point.safe, point.undecided) == (point.safe_in_turn, 0)


def test_more_allowance_never_makes_a_safe_sample_infeasible():
    study, changes = CapacityStudy(HOLDS, (40,), duration=1800), 0
    for number in range(25):
        sample = study.sample(40, number)
        designs = [
            speed_only(sample),
            without_holds(sample),
            *(with_allowance(sample, s) for s in (0, 45, 300)),
        ]
        verdicts = [
            samples.decide(design, never).status is not Status.INFEASIBLE for design in designs
        ]
        assert verdicts == sorted(verdicts)
        changes += verdicts[0] != verdicts[-1]
    assert changes > 15


def test_the_findings_do_not_depend_on_the_number_of_workers(monkeypatch):
    study = CapacityStudy(HOLDS, (30, 50), samples=6, duration=1800, by_scheme=True)
    alone = last(study.run())
    # The caller's thread would finish so small a study before any worker had started.
    monkeypatch.setattr("concurrent.futures.Future.done", lambda future: True)
    assert last(study.run(workers=2)).points == alone.points
    assert not multiprocessing.active_children()


def test_a_stopped_study_keeps_what_it_has_and_leaves_no_process():
    curves = []
    for curve in CapacityStudy(HOLDS, (40,), samples=5000).run(
        workers=2, stop=lambda: bool(curves)
    ):
        curves.append(curve)
    assert 0 < curves[-1].share_done < 1
    assert not multiprocessing.active_children()


def test_an_exhausted_budget_is_undecided_and_not_safe(monkeypatch):
    study = CapacityStudy(HOLDS, (44,), samples=5)
    assert last(study.run()).points[0].safe.value > 0
    monkeypatch.setattr(samples, "DECIDING_STEPS", 0)
    (point,) = last(study.run()).points
    assert (point.undecided, point.safe.value, point.mean_delay) == (5, 0, None)


def test_the_figures_of_one_sample():
    aircraft = [
        Aircraft(str(k), 0, route="W", pinned=t) for k, t in enumerate([0, 90, 180, 400, 490])
    ]
    routes = [Route("W", 0, 100, [Stretch(100), Hold(400, 1)])]
    verdict = samples.judge_sample(
        Scenario(aircraft, UniformSeparation(90), routes=routes), True, never
    )
    assert verdict.measures == {
        Action.NONE: 1,
        Action.SLOW_DOWN: 1,
        Action.STRETCH: 1,
        Action.HOLD: 2,
    }
    assert verdict.peaks == {("W", 0): 1, ("W", 1): 2}
    assert (verdict.safe, verdict.safe_without_holds, verdict.proved) == (True, False, True)


def test_the_least_allowance_carries_the_demand_and_a_step_less_does_not():
    study = CapacityStudy(QUEUE, (36,), samples=20)
    least = int(last(map_allowance(study)).least_allowance(36, 0.9).seconds)
    safe = [
        sum(solve(with_allowance(study.sample(36, n), s)).safe for n in range(20))
        for s in (least - ALLOWANCE_STEP_S, least)
    ]
    assert safe[0] < 18 <= safe[1]


@pytest.mark.parametrize("hits", [0, 1, 57, 190, 200])
def test_the_interval_is_wilsons(hits):
    assert Share.of(hits, 200)[1:] == pytest.approx(
        binomtest(hits, 200).proportion_ci(method="wilson"), abs=1e-6
    )


def test_capacity_is_the_highest_demand_that_reaches_the_level():
    curve = {
        rate: Share.of(hits, 200)
        for rate, hits in {20: 200, 22: 189, 24: 190, 26: 186, 28: 150}.items()
    }
    assert Capacity.of(curve, 0.95) == (24, 20, 26)
    assert Capacity.of({28: curve[28]}, 0.95) == (None, None, None)


def test_a_range_includes_its_end():
    assert rate_range(0.1, 0.3, 0.1) == (0.1, 0.2, 0.3)
