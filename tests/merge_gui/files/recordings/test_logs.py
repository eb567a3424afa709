"""Landing logs are read, measured by the definitions in the manual, and made into scenarios."""

import dataclasses
import random
from datetime import date
from itertools import repeat

import pytest

from merge_gui.files import FileError, ImportOptions, open_scenario, save_scenario
from merge_gui.files.recordings import (
    read_recording,
    recording_kind,
    review_recording,
    save_landing_log,
)
from solvers import ScenarioError, UniformSeparation, solve
from solvers.studies import OperatedStudy, Operation, Study, TrafficSource
from solvers.studies.recordings import busy_half_hour, recorded_day, with_measured_operation
from tests.data import PUBLIC_DATA, needs_public_data
from tests.recorded import LOG_HEADERS, NOON, iso, queue_log, write_csv

DAY = date(2026, 5, 7)


def review_of(tmp_path, rows, headers=LOG_HEADERS, options=None, **others):
    return review_recording(write_csv(tmp_path / "log.csv", headers, rows), options, **others)


@pytest.fixture
def review(tmp_path):
    """Ten banks of five aircraft, which land 100 s apart."""
    return review_of(tmp_path, queue_log(repeat(100), bank=5))


def test_the_figures_of_a_plain_queue(review):
    figures = review.figures
    assert [each.additional for each in review.arrivals[:5]] == [0, 100, 200, 300, 400]
    # The third of a bank was due only 100 s before its leader landed, which is no pressure.
    assert [each.pressured_gap for each in review.arrivals[:5]] == [None, None, None, 100, 100]
    assert (figures.landings, figures.busiest_hour) == (50, 5)
    assert (figures.additional, figures.pressured_gap, figures.least_delay) == (200, 100, 200)
    assert figures.simulated_delay == pytest.approx(200)
    assert figures.simulated_unplaced == 0
    assert figures.unexplained == 200 - figures.simulated_delay
    assert review.gap_histogram()[100] == 20
    assert review.through_day(DAY, 3600)[12] == (12 * 3600, 5, 5, 200)


def test_the_mix_moves_the_buffer_and_not_the_delay(tmp_path, review):
    heavy = review_of(
        tmp_path,
        queue_log(repeat(100), bank=5),
        options=ImportOptions(separation="hml"),
        heavy_share=1,
    )
    assert (heavy.spacing.separation, heavy.operation.buffer) == (UniformSeparation(96), 4)
    assert heavy.figures == review.figures


def test_a_separation_that_was_not_kept_is_shortened_and_said(tmp_path):
    review = review_of(tmp_path, queue_log(repeat(100)), options=ImportOptions(separation="120"))
    assert (review.spacing.separation.seconds, review.operation.buffer) == (100, 0)
    assert any("shortened by 20 s" in note for note in review.notes)


def test_the_delivery_error_comes_from_the_short_side(tmp_path):
    draw = random.Random(1)
    # Two errors of 6 s in each gap, and a long tail of missed slots.
    gaps = (round(draw.gauss(85, 6 * 2**0.5)) + draw.choice([0, 0, 0, 70]) for _ in range(999))
    assert review_of(tmp_path, queue_log(gaps, bank=30)).operation.delivery == pytest.approx(
        6, abs=1.5
    )


def test_a_buffer_too_small_for_its_errors_is_said(tmp_path):
    draw = random.Random(1)
    rows = queue_log((round(draw.gauss(85, 8)) for _ in range(999)), bank=30)
    for minimum, is_said in (("82", True), ("60", False)):
        notes = review_of(tmp_path, rows, options=ImportOptions(separation=minimum)).notes
        assert any("below the assumed minimum" in note for note in notes) is is_said


def test_with_types_the_least_delay_is_proved_or_is_a_range(tmp_path):
    rows = queue_log(repeat(120), bank=6, types=("B744", "A320"))[:18]
    options = ImportOptions(separation="hml")
    review = review_of(tmp_path, rows, options=options, time_limit=60)
    # The mean of 96, 157, 60 and 69 is 95.5. The best order has the three medium aircraft first.
    assert review.operation.buffer == 24
    assert review.figures.least_delay == sum([0, 93, 186, 270, 390, 510]) / 6
    busy = queue_log(repeat(110), bank=30, types=("B744", "A320", "C172"))[:60]
    hurried = review_of(tmp_path, busy, options=options, time_limit=0).figures
    assert hurried.least_delay is None
    assert hurried.least_delay_range[0] < hurried.least_delay_range[1]


def test_a_small_group_borrows_from_its_nearest_neighbour(tmp_path):
    transits = [(10, 700)] * 10 + [(190, 400)] * 10 + [(350, 900), (350, 200), (350, 4000)]
    rows = [
        [f"T{n}", iso(NOON + 600 * n), "27", iso(NOON + 600 * n - transit), bearing, ""]
        for n, (bearing, transit) in enumerate(transits)
    ]
    review = review_of(tmp_path, rows)
    assert [each.additional for each in review.arrivals[-3:]] == [200, None, None]
    assert any("borrow" in note for note in review.notes)


def test_landing_times_alone_give_no_delay(tmp_path):
    review = review_of(tmp_path, [["10:00"], ["10:02"], ["10:02"], ["?"]], ["landing"])
    figures = review.figures
    assert (figures.landings, figures.additional, figures.simulated_delay) == (2, None, None)
    assert review.operation is None
    assert review.recording.left_out == {"rows with no landing time": 1, "duplicate rows": 1}
    assert len(recorded_day(review)) == 2


def test_a_dirty_log_gives_the_figures_of_a_clean_one(tmp_path, review):
    rows = [[*row, "ARR"] for row in queue_log(repeat(100), bank=5)]
    rows += [*rows[:9], ["OUT1", iso(NOON + 50), "27", "", "", "", "DEP"]]
    random.Random(1).shuffle(rows)
    dirty = review_of(tmp_path, rows, [*LOG_HEADERS, "PHASE"])
    assert dirty.arrivals == review.arrivals
    assert dirty.recording.left_out == {"duplicate rows": 9, "rows marked as departing": 1}


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_an_exported_log_is_reviewed_alike(tmp_path, review, name):
    save_landing_log(review, tmp_path / name)
    assert recording_kind(tmp_path / name) == "log"
    assert review_recording(tmp_path / name).arrivals == review.arrivals


def test_other_files_are_no_recordings(tmp_path, review):
    save_scenario(recorded_day(review), tmp_path / "day.json")
    write_csv(tmp_path / "list.csv", ("callsign", "eta", "runway"), [("TST1", "10:00", "27")])
    for name in ("day.json", "list.csv", "missing.csv"):
        assert recording_kind(tmp_path / name) is None
        with pytest.raises(FileError, match=name):
            read_recording(tmp_path / name)


def test_a_day_is_saved_with_its_recorded_times_and_its_operation(tmp_path):
    rows = queue_log(repeat(100), bank=5)
    for row in rows[25:]:
        row[0] = "TWICE"
        row[2] = "9l"
    rows = [*rows[:25], *rows[25::5]]
    review = review_of(tmp_path, rows)
    day = recorded_day(review)
    save_scenario(day, tmp_path / "day.json")
    opened = open_scenario(tmp_path / "day.json")
    assert (opened.scenario, opened.notes) == (day, ())
    assert day.finals == ("09L", "27")
    assert [each.recorded - each.nominal for each in day.aircraft[:3]] == [0, 100, 200]
    assert day.study.operation == review.operation
    assert day.study.operation.source.recording == "log, 2026-05-07"
    assert solve(day).safe
    trial = OperatedStudy.of(day).trial.replace(hours=1, brief=True)
    trial = trial.replace(operation=dataclasses.replace(trial.operation, drift=0))
    assert trial.run(trial.day.rate).delay.value == pytest.approx(
        review.figures.simulated_delay, abs=0.1
    )
    assert TrafficSource.of(day).generate(20, 3600, 1).aircraft[0].recorded is None
    with pytest.raises(ScenarioError, match="no landing on 2026-05-09"):
        recorded_day(review, date(2026, 5, 9))


def test_the_busy_half_hour_has_the_most_demand(tmp_path):
    rows = (
        queue_log(repeat(100), bank=5)[:15]
        + queue_log(repeat(100), start=NOON + 4 * 3600, bank=8)[:8]
    )
    busy = busy_half_hour(review_of(tmp_path, rows))
    assert (len(busy), busy.start.hour) == (8, 16)


def test_a_measured_operation_replaces_only_what_was_measured(review):
    other = busy_half_hour(review).replace(study=Study(seed=5, operation=Operation(horizon=900)))
    study = with_measured_operation(other, review.operation).study
    assert (study.seed, study.operation.horizon) == (5, 900)
    assert study.operation.buffer == review.operation.buffer
    assert study.operation.is_measured
    assert not dataclasses.replace(study.operation, buffer=3).is_measured


@needs_public_data
def test_a_queue_explains_heathrow():
    figures = review_recording(sorted(PUBLIC_DATA.glob("recorded/logs-2019/EGLL*"))).figures
    assert figures.landings == 6397
    assert figures.additional == pytest.approx(355, abs=3)
    assert figures.pressured_gap == pytest.approx(94.4, abs=0.3)
    assert figures.simulated_delay == pytest.approx(figures.additional, rel=0.25)
    assert figures.simulated_unplaced < 0.01


def test_an_entry_time_is_preferred_to_an_entry_fix_and_may_be_a_unix_time(tmp_path):
    rows = [[iso(NOON + 100 * n), "LAM", NOON - 600] for n in range(3)]
    review = review_of(tmp_path, rows, ("landing", "entry", "entry_time"))
    assert [each.landing.entry for each in review.arrivals] == [NOON - 600] * 3


def test_a_log_may_give_the_position_of_its_runway(tmp_path):
    rows = [[iso(NOON + 100 * n), "27", 50, 8] for n in range(3)]
    assert review_of(tmp_path, rows, ("time", "runway", "lat", "lon")).figures.landings == 3


@pytest.mark.parametrize(("gap_s", "is_noted"), [(120, True), (100, False)])
def test_landing_times_in_whole_minutes_are_noted(tmp_path, gap_s, is_noted):
    notes = review_of(tmp_path, queue_log(repeat(gap_s), bank=5)).notes
    assert any("whole minutes" in note for note in notes) == is_noted
