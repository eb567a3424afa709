"""Separation presets on charted and uncharted scenarios, and on their saved studies."""

import pytest

from merge_gui.files import ImportOptions, open_scenario, save_scenario
from merge_gui.files.presets import find_preset, presets, with_preset
from merge_gui.state.editing import study_edits
from solvers import Aircraft, ClassSeparation, Scenario
from solvers.airspace import Spacing
from solvers.airspace.spacing import separation_at, spacing_at, with_separation_at
from solvers.studies import Study
from solvers.traffic.source import TrafficSource
from tests.solvers.airspace.areas import AREAS, read

AREA = read(AREAS[1])


@pytest.mark.parametrize("name", [*(each.name for each in presets()), "200"])
def test_every_preset_reaches_a_charts_runway_and_is_saved(name, tmp_path):
    scenario = open_scenario(AREAS[1], ImportOptions(separation=name)).scenario
    preset = find_preset(name)
    if preset.approach is None:
        assert separation_at(scenario, "27") == preset.separation
    else:
        assert spacing_at(scenario, "27").classes == preset.approach.classes
        assert spacing_at(scenario, "27").miles[0][-1] == 8
    assert spacing_at(scenario, "ALPHA") == spacing_at(AREA, "ALPHA")
    save_scenario(scenario, tmp_path / "saved.json")
    reopened = open_scenario(tmp_path / "saved.json")
    assert (reopened.scenario, reopened.notes) == (scenario, ())


def test_recat_shortens_the_interval_behind_a_heavy_at_every_point():
    recat, notes = with_preset(AREA, find_preset("recat-eu"))
    heavy, medium = AREA.index_of["TST103"], AREA.index_of["TST104"]
    assert (recat.aircraft[heavy].wake, recat.aircraft[medium].wake) == ("B", "D")
    assert "class M of another scheme taken as class D" in notes[0]
    for point in AREA.rules_at:
        # RECAT-EU asks 4 NM of this pair, as ICAO does of two heavies.
        assert recat.tau(heavy, medium, point) == AREA.tau(heavy, heavy, point)


def test_the_traffic_mix_is_shared_out_as_the_aircraft_were():
    types = {"B744": "H", "B763": "H", "A320": "M"}
    aircraft = [
        Aircraft(name, 0, wake=wake, type=name, accelerate=0, decelerate=900)
        for name, wake in types.items()
    ]
    study = Study(wake_shares={"H": 30, "M": 60, "L": 10})
    before = Scenario(aircraft, find_preset("icao").separation, study=study)
    after, notes = with_preset(before, find_preset("recat-eu"))
    assert dict(after.study.wake_shares) == {"B": 15, "C": 15, "D": 60, "F": 10}
    assert notes == ["The study's traffic mix takes H as B and C, M as D, L as F."]


def test_designs_follow_a_preset_unless_their_separation_is_their_own():
    scenario = study_edits.save_design(AREA, "Same")
    wide = with_separation_at(scenario, "27", Spacing(((6, 9), (4, 4)), ("H", "M")))
    scenario = scenario.replace(study=study_edits.save_design(wide, "Wide").study)
    after, notes = with_preset(scenario, find_preset("recat-eu"))
    same, wide = (study_edits.use_design(after, name) for name in ("Same", "Wide"))
    assert same.points == after.points
    assert spacing_at(wide, "27").miles[1][1:5] == (6, 6, 9, 9)
    assert notes[-1] == "Design 'Wide' keeps its own separation."
    assert len(TrafficSource.of_study(wide, wide.study).wakes) >= 2
    assert isinstance(separation_at(wide, "ALPHA"), ClassSeparation)
