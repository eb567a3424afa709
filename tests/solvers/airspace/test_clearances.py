import contextlib
import random
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solvers import Aircraft
from solvers.airspace import (
    Clearance,
    Holding,
    Kind,
    Trombone,
    Unable,
    cleared_for,
    entering,
    fly,
    reachable,
    spoken,
)
from tests.solvers.airspace.areas import AREAS, read
from tests.solvers.airspace.charts import CIRCUIT, one_track
from tests.solvers.airspace.odd_charts import odd_area

LOADED = [read(file) for file in AREAS]
WORDS = (
    r"(reduce|increase) speed to \d\d0 knots|maintain \d\d0 knots or (less|greater)|extend downwind"
    r"|turn base|after \w+ follow the sequencing leg|leave \w+ heading \d\d[05]|proceed direct \w+"
    r"|hold at \w+, expect approach \d\d:\d\d, (climb and )?maintain \d+,000 feet"
    r"|(climb to|descend to|maintain) \d+,000 feet|descend via the arrival"
)


def allowed_passes(scenario, pick):
    """`pick(low, high)` chooses a whole number."""
    paths = scenario.paths_of(0)
    path = paths[pick(0, len(paths) - 1)]
    pieces = scenario.allowed_along(0, path)[0]
    times = [pick(*pieces[pick(0, len(pieces) - 1)])]
    for leg in path.legs:
        times.append(times[-1] + pick(leg.least, leg.most))
    return dict(zip(path.points, times, strict=True))


def assert_no_jump(flight):
    flown = flight.seconds
    assert (np.abs(np.diff(flown.place)) * 3600 <= flown.groundspeed[1:] * 1.1 + 5).all()


def assert_legal(flight):
    speeds = [each for each in flight.clearances if each.knots]
    tracks = [flight.track_at(each.time) for each in speeds]
    assert len(set(tracks)) == len(tracks)
    for each, track in zip(speeds, tracks, strict=True):
        to_go = flight.motion.between(each.time, flight.tracks[track].end + flight.held).place
        assert np.abs(np.diff(to_go)).sum() > 3.99
        assert not flight.is_holding(each.time)
    assert all(re.fullmatch(WORDS, text) for _, text in spoken(flight))


@pytest.mark.parametrize("area", LOADED, ids=[file.stem for file in AREAS])
@settings(max_examples=25, deadline=None, derandomize=True)
@given(data=st.data())
def test_any_allowed_time_is_met_by_legal_clearances_with_no_jump(area, data):
    scenario = area.subset([data.draw(st.integers(0, len(area) - 1))])
    passes = allowed_passes(scenario, lambda low, high: data.draw(st.integers(low, high)))
    (flight,) = fly(scenario, [passes]).flights.values()
    for point, time in passes.items():
        there = flight.seconds.place[min(time, round(flight.end)) - flight.entry]
        away = abs(there - area.chart.place_of(area.chart.point_named[point].at.fix))
        assert away * 3600 / flight.at(time - 3).groundspeed <= 2
        assert flight.passes[point] == pytest.approx(time, abs=2)
    assert_legal(flight)
    assert_no_jump(flight)
    flown = flight.seconds
    assert np.abs(np.diff(flown.direction)).max() <= np.radians(3.05)
    assert np.abs(np.diff(flown.airspeed)).max() <= 1.6
    assert np.abs(np.diff(flown.altitude)).max() <= 60
    again = entering(scenario, 0, next(p for p in scenario.paths_of(0) if p.first in passes))
    assert np.array_equal(again.following(flight.clearances).seconds.place, flown.place)


@pytest.mark.parametrize("seed", [*range(12), 129, 130, 141])
def test_cramped_and_twisted_charts_keep_their_windows(seed):
    scenario = odd_area(seed).replace(aircraft=[Aircraft("A", 5000, route="ODD")])
    for pick in (min, max, random.Random(seed).randint):
        plan = fly(scenario, [allowed_passes(scenario, pick)])
        assert plan.unflown == {}
        assert_no_jump(plan.flights["A"])


@pytest.mark.parametrize(
    ("delay", "said"),
    [
        (0, []),
        (-10, ["increase speed to 190 knots"]),
        (20, ["reduce speed to 170 knots"]),
        (150, ["extend downwind", "turn base"]),
        (270, ["reduce speed to 170 knots", "extend downwind", "turn base"]),
    ],
)
def test_the_fewest_clearances_are_used(delay, said):
    scenario = one_track(CIRCUIT, Trombone("BASE", 6), speeds=(180, 160, 190))
    assert [text for _, text in fly(scenario, [{"END": 5000 + delay}]).spoken_to("A")] == said


def test_a_pilot_says_why_not():
    scenario = one_track(CIRCUIT, Trombone("BASE", 6), speeds=(180, 160, 190), hold=Holding("BASE"))
    flight = entering(scenario, 0)
    early, late = flight.entry + 10, round(flight.end) - 60
    held = flight.given(Clearance(early, Kind.HOLD, laps=1))
    assert [
        flight.refusal(Clearance(early, Kind.REDUCE, knots=150)),
        flight.refusal(Clearance(early, Kind.REDUCE, knots=165)),
        flight.refusal(Clearance(late, Kind.REDUCE, knots=160)),
        flight.refusal(Clearance(early, Kind.TURN_BASE)),
        flight.refusal(Clearance(early, Kind.DIRECT)),
        flight.refusal(Clearance(late, Kind.EXTEND)),
        flight.refusal(Clearance(late, Kind.HOLD)),
        flight.refusal(Clearance(early, Kind.LEAVE)),
        held.refusal(Clearance(round(held.joins) + 9, Kind.REDUCE, knots=160)),
        flight.refusal(Clearance(early, Kind.EXTEND)),
    ] == [
        "unable, minimum speed 160 knots",
        "unable, say a speed in tens of knots",
        "unable, within 4 miles of END",
        "unable, not extending, will turn at BASE",
        "unable, there is no point merge or dog-leg before END",
        "unable, already turned after BASE",
        "unable, already past BASE",
        "unable, not cleared to hold",
        "unable, in the hold",
        None,
    ]


def test_leaving_the_hold_ends_the_lap_that_was_begun():
    flight = entering(one_track(CIRCUIT, hold=Holding("BASE")), 0)
    held = flight.given(Clearance(flight.entry, Kind.HOLD))
    leave = [
        Clearance(round(held.joins) + after, Kind.LEAVE) for after in (-5, 5, flight.hold.lap + 5)
    ]
    assert [held.laps, *(held.given(each).laps for each in leave)] == [3, 0, 1, 2]


def any_clearance(draw, flight, time):
    kind = draw.choice([*Kind, Kind.EXTEND, Kind.HOLD])
    if kind in (Kind.REDUCE, Kind.INCREASE):
        return flight.speed_clearance(time, draw.randrange(190, 290, 10))
    stack = kind in (Kind.HOLD, Kind.LEVEL)
    return Clearance(time, kind, altitude=draw.choice([None, 12_000, 14_000]) if stack else None)


@pytest.mark.parametrize("seed", range(16))
def test_whatever_is_said_the_past_stands_and_what_is_reachable_can_be_cleared(seed):
    draw = random.Random(seed)
    flight = entering(LOADED[seed % 4], seed)
    now, final = flight.entry, flight.tracks[-1].course.to
    while (now := now + draw.randint(1, 50)) < flight.end:
        with contextlib.suppress(Unable):
            before, flight = flight, flight.given(any_clearance(draw, flight, now))
            past = slice(now - flight.entry)
            assert flight.seconds.place[past] == pytest.approx(before.seconds.place[past], abs=1e-3)
            assert flight.seconds.altitude[past] == pytest.approx(
                before.seconds.altitude[past], abs=20
            )
        if draw.random() < 0.1:
            pieces = reachable(flight, now)[final]
            time = draw.randint(*draw.choice(pieces))
            assert cleared_for(flight, now, time).end == pytest.approx(time, abs=2)
            with pytest.raises(Unable, match="cannot make"):
                cleared_for(flight, now, pieces[-1][1] + 1)
    assert_no_jump(flight)
    assert np.abs(np.diff(flight.seconds.altitude)).max() <= 60
    assert len(spoken(flight)) == len(flight.clearances) > 0
