"""A scenario file of version 2 opens whole."""

from merge_gui.files import open_scenario
from merge_gui.files.scenario_file import scenario_to_text
from solvers import Branch, Leg, Point, Stretch, UniformSeparation, solve
from tests.data import RELEASE_1_1_FILES

STORED = RELEASE_1_1_FILES / "scenario-2" / "scenario.json"


def test_every_key_keeps_its_meaning():
    opened = open_scenario(STORED)
    scenario, leg = opened.scenario, Leg("27R", 360, 10, 25, [Stretch(60, "dog-leg")])
    assert opened.notes == ()
    assert scenario.points == (
        Point("27R"),
        Point("27L", closures=[(1200, 1500)]),
        Point("ALPHA", separation=UniformSeparation(90), leg=leg),
    )
    assert scenario.routes[0].to == (Branch("ALPHA"), Branch("27L", 120))
    assert (scenario.between_finals, scenario.aircraft[0].final) == (35, "27L")
    assert scenario.earliest.tolist() == [1060, 1080, 1430]
    assert scenario.latest.tolist() == [1240, 1390, 1700]


def test_a_chart_still_gives_the_seconds_that_were_saved_with_it():
    opened = open_scenario(STORED.with_name("chart.json"))
    assert opened.notes == ()
    assert len(opened.scenario.chart.routes) == len(opened.scenario.routes) > 1


def test_own_criteria_mean_the_same_and_are_written_back_unchanged():
    path = STORED.with_name("criteria.json")
    scenario = open_scenario(path).scenario
    assert scenario_to_text(scenario) == path.read_text(encoding="utf-8")
    assert solve(scenario).cost == 25
    assert solve(scenario.replace(criterion=scenario.kept_criteria[0].criterion)).cost == 35
