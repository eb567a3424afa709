import numpy as np
import pytest

from merge_gui.views.traffic.schedule import DrawnSchedule
from solvers import PairSeparation, check
from tests.merge_gui.views.traffic.hands import stream, traffic


@pytest.mark.parametrize("seed", range(40))
def test_those_marked_too_close_are_those_that_the_checker_names(seed):
    random = np.random.default_rng(seed)
    separation = PairSeparation((random.integers(1, 16, (8, 8)) ** 2).tolist())
    scenario = stream(8).replace(separation=separation)
    times = random.choice(1200, 8, replace=False).tolist()

    named = {i for each in check(scenario, times) if each.rule == "separation" for i in each.ids}
    marked = np.flatnonzero(DrawnSchedule.of(scenario, times).too_close)
    assert {scenario.ids[each] for each in marked} == named


def test_all_of_a_pile_up_are_marked_however_many():
    scenario = stream(5000, apart=0)
    assert DrawnSchedule.of(scenario, scenario.nominal).unsafe.all()


def test_a_broken_rule_of_any_kind_is_marked_among_those_that_have_a_time():
    schedule = DrawnSchedule.of(traffic(0, 300, 900, 910), {"A": 200, "B": 300, "C": 900})
    assert schedule.unsafe.tolist() == [True, False, False, False]
    assert "gap" in schedule.faults[0]


def test_flights_with_equal_estimates_keep_their_places():
    scenario = stream(40, apart=0)
    assert DrawnSchedule.nominal(scenario).sequence.tolist() == list(range(40))


def test_times_of_the_wrong_length_are_refused():
    with pytest.raises(ValueError, match="1 times were given for 2 aircraft"):
        DrawnSchedule.of(traffic(0, 300), [0])
