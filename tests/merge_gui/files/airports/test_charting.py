from itertools import pairwise

import pytest

from merge_gui.files import open_scenario, save_scenario
from solvers import check, solve
from solvers.airspace import DogLeg, PointMerge, Trombone, spaced_traffic
from solvers.airspace.allowance import allowance_of
from solvers.airspace.derivation import derive
from tests.merge_gui.files.airports.invented import airport, imported, odd_airport, polar, spelled

FORK = {"NORTH": 60 + 30j, "SOUTH": 60 - 30j, "JOIN": 40, "MID": 25, "LAST": 10}


def names(scenario):
    return {point.name for point in scenario.points}


def schemes(scenario):
    return {scheme for track in scenario.chart.tracks.values() for scheme in track.schemes}


def assumed(scenario, *words):
    return any(all(word in each for word in words) for each in scenario.chart.assumptions)


def longest_stretch(scenario):
    allowances = map(allowance_of, derive(scenario.chart).courses.values())
    return max(stretch.up_to for each in allowances for stretch in each.stretches)


def flown(scenario, route):
    chart = scenario.chart
    keys = chart.keys_from(next(key for key in chart.tracks if key.route == route))
    return {each.fix: each for key in keys for each in chart.waypoints_of(key)}


def test_routes_merge_where_they_run_together_to_the_end(tmp_path):
    stars = {name: [name, "JOIN", "MID", "LAST"] for name in ("NORTH", "SOUTH")}
    scenario = imported(tmp_path, airport(FORK, stars))
    assert names(scenario) == {"JOIN", "27"}
    assert list(flown(scenario, "NORTH")) == ["NORTH", "JOIN", "MID", "LAST", "FAF27", "RW27"]


def test_a_fix_after_which_routes_part_is_named_and_not_sequenced(tmp_path):
    stars = {"A": ["NORTH", "JOIN", "LEFT", "LAST"], "B": ["SOUTH", "JOIN", "RIGHT", "LAST"]}
    scenario = imported(tmp_path, airport(FORK | {"LEFT": 25 + 6j, "RIGHT": 25 - 6j}, stars))
    assert names(scenario) == {"LAST", "27"}
    assert assumed(scenario, "not sequenced", "part again", "JOIN")


def test_routes_that_join_before_a_hold_each_carry_it(tmp_path):
    star = {
        "entryPoints": {"NORTH": ["NORTH"], "SOUTH": ["SOUTH"]},
        "body": ["JOIN", "@MID", "LAST"],
        "holds": {"MID": "080|left|1.5min|S210-"},
    }
    scenario = imported(tmp_path, airport(FORK, {"ONE": star}, magnetic_north=10))
    assert names(scenario) == {"MID", "27"}
    assert {r.name: r.hold.name for r in scenario.routes} == dict.fromkeys(
        ["NORTH.ONE", "SOUTH.ONE"], "hold at MID"
    )
    (hold,) = scenario.chart.holds
    assert (hold.inbound, hold.turn, hold.leg_seconds, hold.speed) == (270, "left", 90, 210)


def test_published_limits_are_kept(tmp_path):
    body = ["NORTH", ["JOIN", "A60-|S200-"], "MID", ["^LAST", "A40+"]]
    way = flown(imported(tmp_path, airport(FORK, {"A": body})), "A")
    assert [way[fix].altitude for fix in ("JOIN", "MID", "LAST", "RW27")] == [6000, 6000, 4000, 250]
    assert [(way[fix].speed, way[fix].greatest) for fix in ("JOIN", "MID")] == [(200, None)] * 2
    assert way["LAST"].fly_over


def test_an_arc_is_a_point_merge_from_its_first_fix(tmp_path):
    arc = {f"ARC{n}": 10 + polar(15, 60 - 25 * n) for n in range(5)}
    fixes = arc | {"FAR": 40j, "NEAR": 10 + 14.2j, "LAST": 10}
    scenario = imported(tmp_path, airport(fixes, {"A": ["FAR", "NEAR", *arc, "LAST"]}))
    assert schemes(scenario) == {PointMerge("ARC0", "ARC4")}


def test_a_published_circuit_is_a_trombone_as_long_as_itself(tmp_path):
    fixes = {"FAR": -40 + 20j} | {f"D{out}": out + 5j for out in (0, 13, 25)}
    fixes |= {f"F{out}": out for out in (25, 13, 9)}
    scenario = imported(tmp_path, airport(fixes, {"A": list(fixes)}))
    assert schemes(scenario) == {Trombone("D13", 12)}
    assert list(flown(scenario, "A"))[-5:-2] == ["D13", "TURN27N", "F9"]


def test_a_vector_downwind_is_carried_on_to_a_trombone(tmp_path):
    scenario = imported(
        tmp_path, airport({"FAR": -10 - 40j, "END": -2 - 6j}, {"A": ["FAR", "END", "#090"]})
    )
    (trombone,) = schemes(scenario)
    corner = scenario.chart.place_of(trombone.fix)
    assert corner == pytest.approx(11 - 6j, abs=0.1)


@pytest.mark.parametrize("end", [0, *(polar(m, d) for m in (6, 25) for d in range(0, 360, 60))])
def test_an_arrival_that_ends_anywhere_lands_straight_and_on_time(tmp_path, end):
    scenario = imported(tmp_path, airport({"FAR": 70j, "END": end}, {"A": ["FAR", "END"]}))
    plan = solve(scenario, "greedy").plan
    assert plan.clear
    last_minute = next(iter(plan.flights.values())).seconds.place[-60:]
    assert abs(last_minute.imag).max() < 0.05
    assert last_minute[0].real > 2 > 0.1 > abs(last_minute[-1])


def test_an_arrival_down_to_a_beacon_on_the_field_is_not_sent_round(tmp_path):
    scenario = imported(tmp_path, airport(FORK | {"VOR": -0.5}, {"A": ["NORTH", "LAST", "VOR"]}))
    assert list(flown(scenario, "A"))[-3:] == ["LAST", "FAF27", "RW27"]


def test_a_revisit_is_flown_and_stray_fixes_are_left_out(tmp_path):
    fixes = FORK | {"TWIN": 25.1, "TYPO": 900}
    body = ["TYPO", "NORTH", "JOIN", "SOUTH", "JOIN", "GONE", "MID", "TWIN", "LAST"]
    scenario = imported(tmp_path, airport(fixes, {"A": body}))
    assert list(flown(scenario, "A"))[:6] == ["NORTH", "JOIN/1", "SOUTH", "JOIN", "MID", "LAST"]
    for words in (("300 NM", "TYPO"), ("not define", "GONE in A"), ("as one", "TWIN")):
        assert assumed(scenario, *words)


def test_fixes_at_one_place_are_one_stack_and_one_point(tmp_path):
    stars = {
        "A": {"body": ["NORTH", "@STANDBY"]},
        "B": {"body": ["SOUTH", "JOIN"], "holds": {"JOIN": "090|left|1min"}},
    }
    scenario = imported(tmp_path, airport(FORK | {"STANDBY": 40.1}, stars))
    assert names(scenario) == {"JOIN", "27"}
    assert [(hold.fix, hold.turn) for hold in scenario.chart.holds] == [("JOIN", "left")]
    assert assumed(scenario, "one place", "STANDBY is JOIN")


def test_routes_published_down_to_the_final_share_a_dog_leg(tmp_path):
    fixes = FORK | {"JOIN": 30 + 20j, "BASE": 12 + 4j}
    stars = {name: [name, "JOIN", "BASE", "LAST"] for name in ("NORTH", "SOUTH")}
    scenario = imported(tmp_path, airport(fixes, stars))
    assert schemes(scenario) == {DogLeg("JOIN", "left", 6, invented=True)}
    assert longest_stretch(scenario) > 60


@pytest.mark.parametrize(
    ("far", "end", "vector"),
    [(-5 - 10j, 17 + 7j, ["#050"]), (9 + 50j, 8 + 8j, []), (40 + 40j, 8 + 8j, [])],
)
def test_an_arrival_that_ends_beside_the_final_goes_on_downwind(tmp_path, far, end, vector):
    content = airport({"FAR": far, "END": end}, {"A": ["FAR", "^END", *vector]})
    scenario = imported(tmp_path, content)
    (trombone,) = schemes(scenario)
    assert ("END", trombone.fix) in pairwise(flown(scenario, "A"))
    assert scenario.chart.place_of(trombone.fix).imag == pytest.approx(end.imag, abs=0.1)
    assert scenario.chart.place_of(trombone.fix).real > end.real + 4


def test_a_trombone_after_a_sharp_turn_opens_in_full(tmp_path):
    content = airport(
        {"FAR": 9 + 50j, "END": 10 + 8j, "DOWN": 24 + 8j}, {"A": ["FAR", "END", "DOWN"]}
    )
    assert longest_stretch(imported(tmp_path, content)) > 240


def test_a_short_route_starts_sooner_to_have_a_dog_leg(tmp_path):
    content = airport({"NEAR": 22 + 5j, "MID": 16, "LAST": 10}, {"A": ["NEAR", "MID", "LAST"]})
    scenario = imported(tmp_path, content)
    assert [each.fix for each in schemes(scenario)] == ["NEAR-HOLD"]
    assert longest_stretch(scenario) > 30


def test_a_hold_beside_the_final_is_not_cut_off_as_a_downwind(tmp_path):
    content = airport({"FAR": -30 + 9j, "STACK": 22 + 8j}, {"A": ["FAR", "@STACK"]})
    assert [hold.fix for hold in imported(tmp_path, content).chart.holds] == ["STACK"]


def test_arrivals_that_end_together_on_the_centreline_take_one_side(tmp_path):
    fixes = {"NORTH": -50 + 20j, "SOUTH": -50 - 20j, "END": -20}
    stars = {name: [name, "END"] for name in ("NORTH", "SOUTH")}
    assert names(imported(tmp_path, airport(fixes, stars))) == {"END", "27"}


def test_nobody_climbs_along_an_arc(tmp_path):
    arc = {f"ARC{n}": 10 + polar(20 + n / 2, 60 - 25 * n) for n in range(4)}
    content = airport(arc | {"FAR": 60j, "LAST": 10}, {"A": ["FAR", *arc, "LAST"]})
    scenario = imported(tmp_path, content)
    assert schemes(scenario) == {PointMerge("ARC0", "ARC3")}
    assert len({flown(scenario, "A")[fix].altitude for fix in arc}) == 1


def test_the_optimum_flies_clear_where_base_legs_face_each_other(tmp_path):
    fixes = {"NORTH": -40 + 20j, "SOUTH": -40 - 20j, "N": 6j, "S": -5j}
    stars = {name: {"body": [name, name[0], "#090"]} for name in ("NORTH", "SOUTH")}
    content = airport(fixes, stars)
    content["runways"].append({"name": ["27R", "09L"], "end": [spelled(1j), spelled(1j - 1.6)]})
    result = solve(imported(tmp_path, content, "27", "27R"))
    assert (result.status, len(result.times), result.plan.findings) == ("optimal", 11, [])


def test_the_outer_points_give_way_to_the_limits(tmp_path):
    fixes, stars = {"LAST": 10}, {}
    for arm in range(6):
        trunk = {f"T{arm}{n}": 10 + polar(110 - 10 * n, 20 * arm - 40) for n in range(10)}
        fixes |= trunk | {f"{name}S": place + 6j for name, place in trunk.items()}
        for at, name in enumerate(trunk):
            body = [f"{name}S", *list(trunk)[at:], "LAST"]
            stars[name] = {"body": body, "holds": {f"{name}S": "360|right|1min"}}
    scenario = imported(tmp_path, airport(fixes, stars))
    assert (len(scenario.routes), len(scenario.points)) == (60, 32)
    assert {"LAST", "T09", "T49"} <= names(scenario)
    assert assumed(scenario, "only 8 points", "T01")
    assert assumed(scenario, "only 32 points")


@pytest.mark.parametrize(("apart", "between"), [(1, 0), (0.2, 45)])
def test_two_runways_are_branches_and_each_route_prefers_its_side(tmp_path, apart, between):
    content = airport(FORK, {name: {"body": [name]} for name in ("NORTH", "SOUTH")})
    ends = [spelled(apart * 1j), spelled(apart * 1j - 1.6)]
    content["runways"].append({"name": ["27R", "09L"], "end": ends})
    scenario = imported(tmp_path, content, "27", "27r")
    finals = {name: [p.final for p in paths] for name, paths in scenario.paths_by_route.items()}
    assert (finals["NORTH"], finals["SOUTH"]) == (["27R", "27"], ["27", "27R"])
    assert scenario.between_finals == between
    assert assumed(scenario, f"the import set {between} s", "shows the value in use")


def test_generated_traffic_may_use_each_runway_that_its_route_serves(tmp_path):
    content = airport(FORK, {name: {"body": [name]} for name in ("NORTH", "SOUTH")})
    content["runways"].append({"name": ["27R", "09L"], "end": [spelled(1j), spelled(1j - 1.6)]})
    busy = spaced_traffic(imported(tmp_path, content, "27", "27R"), 64, 1800, seed=1)
    finals = {frozenset(p.final for p in busy.paths_of(index)) for index in range(len(busy))}
    assert finals == {frozenset({"27", "27R"})}


@pytest.mark.parametrize("seed", range(14, 20))
def test_odd_airports_have_traffic_that_flies_clear(tmp_path, seed):
    runways = [(), ("27L", "27R"), ("09R",)][seed % 3]
    scenario = imported(tmp_path, odd_airport(seed), *runways)
    assert len(scenario) >= 5
    for result in (solve(scenario, "greedy"), solve(scenario)):
        assert not check(scenario, result.times, passes=result.passes)
        assert result.plan.clear
    save_scenario(scenario, tmp_path / "saved.json")
    reopened = open_scenario(tmp_path / "saved.json")
    assert (reopened.scenario.chart, reopened.notes) == (scenario.chart, ())


def test_two_points_at_one_fix_are_numbered_and_not_named_for_their_only_runway(tmp_path):
    stars = {
        a + b: [f"@{a}", "JOIN", b, "LAST"] for a in ("NORTH", "SOUTH") for b in ("LEFT", "RIGHT")
    }
    scenario = imported(tmp_path, airport(FORK | {"LEFT": 25 + 6j, "RIGHT": 25 - 6j}, stars))
    assert names(scenario) == {"JOIN", "JOIN (2)", "LAST", "27"}


def test_arrivals_to_parallel_runways_are_kept_apart(tmp_path):
    fixes = {"NORTH": -30 + 20j, "SOUTH": -30 - 20j, "EAST": 50, "LAST": 10}
    stars = {"NORTH": {"body": ["NORTH"]}, "SOUTH": {"body": ["SOUTH"]}}
    content = airport(fixes, stars | {"EAST": {"body": ["EAST", "LAST"]}})
    content["runways"].append({"name": ["27R", "09L"], "end": [spelled(1j), spelled(1j - 1.6)]})
    scenario = imported(tmp_path, content, "27", "27R")
    assert [path.final for path in scenario.paths_by_route["EAST"]] == ["27"]
    assert assumed(scenario, "do not serve its parallel", "EAST to 27R")
    assert assumed(scenario, "below the glide slope", "TURN27S")
    chart = scenario.chart
    feet = {each.fix: each.altitude for key in chart.tracks for each in chart.waypoints_of(key)}
    assert feet["TURN27RN"] - feet["TURN27S"] >= 1000
