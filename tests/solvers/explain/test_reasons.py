import pytest

from solvers import Aircraft, Earliest, Hold, Ravine, Route, Scenario, UniformSeparation, solve
from solvers.explain.reasons import why
from tests.solvers.random_scenarios import random_scenario

PAIR = Scenario(
    [Aircraft("A", 0, route="W"), Aircraft("B", 70, route="W")],
    UniformSeparation(90),
    routes=[Route("W", 30, 60, [Hold(240, 1)])],
)


@pytest.mark.parametrize(
    ("scenario", "times", "index", "kind", "words"),
    [
        (PAIR, (0, 90), 0, "best", "on time"),
        (PAIR, (0, 90), 1, "leader", "0:20 late: it must pass 90 s behind A"),
        (PAIR, (-20, 70), 0, "follower", "0:20 early: it must pass 90 s ahead of B"),
        (PAIR, (0, 310), 1, "gap", "no delay between 1:00 and 4:00"),
        (PAIR, (0, 100), 1, "slack", "nothing holds it"),
        (PAIR.replace(closures=[(50, 120)]), (0, 120), 1, "closure", "wait for the closure"),
        (PAIR.replace(criterion=Earliest()), (-30, 60), 0, "limit", "all it can gain"),
        (PAIR.replace(criterion=Ravine()), (0, 105), 1, "criterion", "smaller correction"),
        (PAIR.replace_aircraft(1, pinned=100), (0, 100), 1, "pin", "pinned at 00:01:40"),
    ],
)
def test_reason(scenario, times, index, kind, words):
    reason = why(scenario, times, index)
    assert reason.kind == kind
    assert words in reason.text


def test_in_an_optimum_something_holds_every_aircraft():
    kinds = set()
    for seed in range(200):
        result = solve(random_scenario(seed, 6))
        if result.safe:
            kinds |= {why(result.scenario, result.times, index).kind for index in range(6)}
    assert "slack" not in kinds
    assert {"leader", "follower", "closure", "gap", "criterion"} <= kinds
