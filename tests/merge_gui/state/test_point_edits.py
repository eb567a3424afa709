import pytest

from merge_gui.state.editing import edits, point_edits, route_edits, separation_edits
from solvers import Branch, Leg, ScenarioError, Stretch, UniformSeparation
from tests.merge_gui.views.traffic.hands import forked, traffic


@pytest.mark.parametrize(
    ("add", "name"), [(point_edits.add_final, "R2"), (point_edits.add_upstream, "P1")]
)
def test_one_step_adds_a_point_that_the_traffic_uses_and_one_takes_it_away(add, name):
    plain = traffic(0, 50, closures=[(500, 600)])
    grown = add(plain)
    assert name in {point for path in grown.paths_of(0) for point in path.points}
    assert point_edits.remove_point(grown, name) == point_edits.as_one_point(grown) == plain


def test_legs_routes_and_aircraft_follow_a_new_name():
    scenario = point_edits.fix_final(forked(0, 50), ["A", "B"], "R1")
    renamed = point_edits.rename_point(scenario, "R1", "27")
    assert [renamed.paths_of(each)[0].points for each in (0, 1)] == [("ALPHA", "27"), ("27",)]
    assert point_edits.rename_point(renamed, "27", "R1") == scenario
    with pytest.raises(ScenarioError, match="R2"):
        point_edits.rename_point(scenario, "R1", "R2")


def test_the_legs_round_a_removed_point_are_joined():
    left = point_edits.remove_point(point_edits.add_upstream(forked(0), "ALPHA"), "ALPHA")
    assert left.paths_of(0)[0].legs == (Leg("R1", 500, 20, 50, (Stretch(30, "dog-leg"),)),)


def test_the_traffic_of_a_removed_runway_goes_to_another():
    left = point_edits.remove_point(point_edits.fix_final(forked(0, 50), ["B"], "R1"), "R1")
    assert left.paths_of(0)[0].points == ("ALPHA", "R2")
    assert (left.routes[1].to, left.aircraft[1].final) == ((Branch("R2", 40),), None)


def test_the_last_point_hands_its_own_rules_to_the_scenario():
    two = edits.add_closure(point_edits.add_final(traffic(0)), (5, 9), "R2")
    two = edits.change_point(two, "R2", separation=UniformSeparation(60))
    one = point_edits.remove_point(two, "R1")
    assert (one.points, one.separation.seconds, one.closures) == ((), 60, ((5, 9),))


def test_a_point_s_own_matrix_follows_the_aircraft_and_the_classes():
    scenario = separation_edits.as_classes(forked(0, 50))
    scenario = edits.change_point(scenario, "R1", separation=scenario.separation)
    scenario = separation_edits.add_class(scenario, "R1")
    scenario = separation_edits.change_at_point(scenario, "ALPHA", separation_edits.as_pairs)
    scenario = separation_edits.rename_class(scenario, "M", "Medium")
    scenario = edits.add(scenario, edits.new_aircraft(scenario, 400))

    assert scenario.separation.classes == ("H", "Medium", "L", "C1")
    assert scenario.points[0].separation.classes == ("H", "Medium", "L", "C1")
    assert scenario.tau(0, 2, "ALPHA") == 150


def test_limits_are_those_before_the_first_point():
    scenario = forked(1000)
    moved = edits.set_limits(scenario, "A", earliest=1020, latest=1500)
    assert (moved.earliest[0], moved.latest[0], moved.accelerate[0]) == (1020, 1500, -30)
    assert route_edits.take_off_route(moved, [0]).aircraft[0].accelerate == -30
