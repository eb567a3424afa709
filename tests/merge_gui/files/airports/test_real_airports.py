from collections import Counter

import pytest

from merge_gui.files import ImportOptions, open_scenario
from solvers import Aircraft, solve
from solvers.airspace import Kind, PointMerge, Trombone, spaced_at_entry
from solvers.airspace.flight.course import lay_out
from solvers.airspace.flight.progress import usual_progress
from tests.data import needs_public_data
from tests.merge_gui.files.airports.real import AIRPORTS, real

pytestmark = needs_public_data
FILES = ("eidw.json", "engm.json", "egcc.json", "eddf.json", "kaus.json", "cifp-kbur-kvny.txt")


def starts(name, kind):
    tracks = real(name).chart.tracks.values()
    return {each.fix for track in tracks for each in track.schemes if isinstance(each, kind)}


@pytest.mark.parametrize("name", FILES)
def test_the_optimum_has_work_to_do_and_flies_clear(name):
    result = solve(real(name))
    assert (result.status, len(result.plan.flights)) == ("optimal", 11)
    assert result.cost > 0
    assert result.plan.clear


def test_arcs_and_downwinds_are_found():
    assert starts("eidw.json", PointMerge) == {"KERAV", "SORIN", "SIVNA"}
    assert starts("engm.json", PointMerge) == {"GM402", "GM403", "GM410", "GM416"}
    assert any(fix.startswith("DF41") for fix in starts("eddf.json", Trombone))
    assert not starts("eddf.json", PointMerge) | starts("eidw.json", Trombone)


def test_manchesters_routes_share_the_levels_of_a_hold():
    area = real("egcc.json")
    routes = [route.name for route in area.routes if route.hold.name == "hold at MIRSI"]
    due = [Aircraft(name, 3000 + 150 * n, route=name, wake="M") for n, name in enumerate(routes)]
    area = spaced_at_entry(area.replace(aircraft=due))
    plan = solve(area.replace(closures=[(2500, 4000)])).plan
    said = [each for flight in plan.flights.values() for each in flight.clearances]
    levels = Counter(each.altitude for each in said if each.kind is Kind.HOLD)
    assert sum(levels.values()) == len(routes) == 4
    assert len(levels) >= 3
    assert plan.clear


def test_dublins_arcs_give_minutes_of_delay_despite_the_wide_turn_off_them():
    arcs = [point.leg for point in real("eidw.json").points if point.name in ("KERAV", "SORIN")]
    assert min(leg.schemes[0].up_to for leg in arcs) > 300


def test_heathrow_keeps_its_stacks_and_250_knots_where_sharp_turns_bring_a_descent_forward():
    options = ImportOptions(runways=("09R",), routes=("flown",))
    chart = open_scenario(AIRPORTS / "egll.json", options).scenario.chart
    assert {hold.fix for hold in chart.holds} == {"BNN", "LAM", "BIG", "OCK"}
    for key in chart.tracks:
        path = usual_progress(lay_out(chart, key)).path
        low_stages = set(path.stage[path.altitude < 9999])
        assert all(path.corners[stage].greatest <= 250 for stage in low_stages)
