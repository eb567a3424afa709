from merge_gui.training.play.rule_sentences import scope_spacing_rule
from tests.merge_gui.training.plays import lesson
from tests.merge_gui.training.scope.flying import SPEED


def runway_rule(scenario):
    return scope_spacing_rule(scenario, scenario.chart).splitlines()[-1]


def test_a_points_rule_names_only_the_pairs_in_the_traffic_that_need_more_room():
    all_medium = lesson(SPEED).scenario
    assert runway_rule(all_medium) == "At 09: 75 s."
    one_heavy = all_medium.replace_aircraft(0, wake="H")
    assert runway_rule(one_heavy) == "At 09: 75 s, but 91 s for H behind H, 113 s for M behind H."
