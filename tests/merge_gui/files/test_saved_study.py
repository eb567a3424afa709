"""The study and its designs, in the scenario and in its file."""

import pytest

from merge_gui.files import FileError, open_scenario, save_scenario
from merge_gui.files.scenario_file import scenario_from_dict, scenario_to_dict
from merge_gui.locations import RESOURCES
from merge_gui.state.editing import route_edits, separation_edits, study_edits
from solvers.studies import (
    Design,
    FinalApproach,
    Limits,
    OperatedStudy,
    Operation,
    Pattern,
    PeakHour,
    Study,
    TrafficSource,
)
from tests.data import ROOT

STACKS = open_scenario(RESOURCES / "examples" / "23-holding-stack.json").scenario
AREA = open_scenario(RESOURCES / "areas" / "2-trombones.json").scenario
STUDY = Study(
    pattern=Pattern("banks", least_spacing=40),
    route_shares={"WEST": 60, "EAST": 40},
    wake_shares={"H": 1, "M": 3},
    seed=9,
    hours=50,
    growth=12.5,
    operation=Operation(buffer=10),
    limits=Limits(delay=180),
    peak_hour=PeakHour(samples=7),
    demand=31,
    approach=FinalApproach(("H", "M"), (150, 140), ((4, 5), (3, 3)), 6),
    designs=[Design("Stacks", STACKS)],
)
STUDIED = STACKS.replace(study=STUDY)


def test_a_study_comes_back_whole_and_makes_the_file_version_2(tmp_path):
    study = STUDY.replace(designs=[*STUDY.designs, Design("<b>Chart", AREA)], wake_shares={None: 1})
    save_scenario(STACKS.replace(study=study), tmp_path / "a.json")
    opened = open_scenario(tmp_path / "a.json")
    assert (opened.scenario.study, opened.notes) == (study, ())
    assert [scenario_to_dict(each)["version"] for each in (STACKS, STUDIED)] == [1, 2]


def test_a_stored_study_keeps_its_meaning():
    opened = open_scenario(
        ROOT / "tests" / "compatibility" / "release-1.1.0" / "scenario-2" / "study.json"
    )
    study = opened.scenario.study
    assert (study.route_shares, study.limits.delay) == ((("WEST", 60), ("EAST", 40)), 180)
    assert (study.designs[0].layout.routes[0].hold.laps, opened.notes) == (3, ())


@pytest.mark.parametrize(
    ("study", "words"),
    [
        ([], "must be an object"),
        ({"limits": {"unplaced": 5}}, "study: the limit on unplaced must be at most 1"),
        ({"route_shares": [1]}, "route_shares must give a share"),
        ({"day": "yes"}, "true or false"),
        ({"pattern": {"kind": ["x"]}}, "pattern"),
        ({"approach": {"classes": ["A"], "knots": [1, 2], "miles": 3, "path": 1}}, "each class"),
        ({"designs": [{"name": "A"}]}, "designs, entry 1: a design has no 'separation'"),
        ({"designs": [{"name": "A", "separation": {"seconds": 9}}] * 2}, "is repeated"),
    ],
)
def test_a_bad_study_is_refused_by_name(study, words):
    with pytest.raises(FileError, match=words):
        scenario_from_dict(scenario_to_dict(STUDIED) | {"study": study})


def test_copies_and_new_traffic_carry_it():
    made = TrafficSource.of_study(STUDIED, STUDY).generate(30, 3600, 1)
    assert made.study is STUDIED.subset([0]).study is STUDY
    assert {each.route for each in made.aircraft} == {"WEST", "EAST"}


def test_shares_and_designs_survive_new_and_renamed_routes_and_classes():
    changed = route_edits.change_route(route_edits.add_route(STUDIED), 0, name="SUNSET")
    changed = separation_edits.rename_class(changed, "H", "HEAVY")
    source = TrafficSource.of_study(changed, changed.study)
    assert dict(source.routes) == {"SUNSET": 0.6, "NORTH": 0, "EAST": 0.4, "ROUTE1": 0}
    assert dict(source.wakes)["HEAVY"] == 0.25
    ((_, trial),) = OperatedStudy.of(changed).designs
    assert trial.design.routes[0].name == "SUNSET"


def test_a_design_on_a_chart_follows_a_renamed_route_and_can_be_put_back():
    saved = study_edits.save_design(AREA, "Before")
    first, *rest = AREA.chart.routes
    holds = [hold.replace(laps=1) for hold in AREA.chart.holds]
    changed = saved.replace(
        chart=AREA.chart.replace(routes=[first.replace(name="NEW"), *rest], holds=holds),
        aircraft=[a.replace(route="NEW") if a.route == first.name else a for a in AREA.aircraft],
    )
    back = study_edits.use_design(changed, "Before")
    assert (back.routes[0], back.aircraft) == (AREA.routes[0].replace(name="NEW"), changed.aircraft)
