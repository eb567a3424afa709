import pytest

from merge_gui.files import open_scenario
from merge_gui.state.examples import area_files, example_files
from solvers import Status, solve
from solvers.exact.draft import draft
from solvers.solving import judge
from tests.solvers.random_forests import random_forest
from tests.solvers.random_scenarios import poisson_flow, random_scenario


def drafted(scenario):
    return judge(scenario, "exact", draft(scenario, lambda: False))


def test_the_draft_is_within_a_tenth_of_the_optimum():
    examples = [open_scenario(path).scenario for path in (*example_files(), *area_files())]
    for scenario in (*examples, *(poisson_flow(seed, 30, 110) for seed in range(3))):
        optimum, quick = solve(scenario), drafted(scenario)
        assert quick.safe == optimum.safe, scenario.title
        assert not quick.safe or quick.cost <= optimum.cost + 0.1 * abs(optimum.cost) + 1e-9


@pytest.mark.parametrize("make", [random_scenario, random_forest])
def test_the_draft_never_claims_a_proof_and_is_mostly_safe(make):
    statuses = [drafted(make(seed, 4, spacing=4)).status for seed in range(80)]
    assert make is random_scenario or Status.UNSAFE not in statuses
    assert not {Status.OPTIMAL, Status.INFEASIBLE} & set(statuses)
    assert statuses.count(Status.FEASIBLE) > 40
