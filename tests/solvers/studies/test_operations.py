"""The named operations, and the landing rate with a queue that never empties."""

import dataclasses
import json

import pytest

from merge_gui.files import open_scenario, save_scenario
from merge_gui.files.recordings import review_recording
from solvers import (
    Aircraft,
    Branch,
    ClassSeparation,
    Leg,
    Point,
    Route,
    Scenario,
    ScenarioError,
    UniformSeparation,
)
from solvers.model.study.operations import measured_operation
from solvers.studies import OPERATIONS, Limits, OperatedStudy, Operation, Study, with_operation
from solvers.studies.capacity.operated.operation_wording import provenance_text
from solvers.studies.capacity.operated.throughput import throughput
from solvers.studies.capacity.operated.trial import Trial
from tests.data import PUBLIC_DATA

TIGHT = OPERATIONS["tight"].operation
FLIGHT = Aircraft("A", 0, accelerate=0, decelerate=1800)
QUEUE = Scenario([FLIGHT], UniformSeparation(90))
TWO_STAGES = Scenario(
    [Aircraft("A", 0, route="WEST")],
    UniformSeparation(80),
    routes=[Route("WEST", 0, 1800, to=[Branch("MERGE")])],
    points=[
        Point("MERGE", separation=UniformSeparation(100), leg=Leg("RUNWAY", 300)),
        Point("RUNWAY"),
    ],
)


def trial_of(scenario, operation, **settings):
    return Trial.of(scenario, with_operation(Study(**settings), operation))


@pytest.mark.parametrize(("name", "interval"), [("cautious", 125), ("tight", 100.5)])
def test_the_landing_rate_is_one_aircraft_for_each_interval_and_buffer(name, interval):
    assert throughput(trial_of(QUEUE, name)) == pytest.approx(3600 / interval)


def test_the_landing_rate_keeps_the_mix_and_counts_every_runway():
    classes = ClassSeparation(("H", "M"), ((90, 150), (60, 70)))
    mixed = Scenario([FLIGHT.replace(id=w, wake=w) for w in "HM"], classes)
    assert throughput(trial_of(mixed, "tight")) == pytest.approx(3600 / 103, rel=0.01)
    two = QUEUE.replace(points=[Point("L"), Point("R")])
    assert throughput(trial_of(two, "tight")) == pytest.approx(2 * 3600 / 100.5, rel=0.001)


def test_a_day_that_changes_its_runway_lands_at_the_rate_of_one():
    aircraft = [
        FLIGHT.replace(id=f"A{n}", nominal=100 * n, final="LR"[n // 300]) for n in range(600)
    ]
    day = Scenario(aircraft, UniformSeparation(90), points=[Point("L"), Point("R")])
    assert throughput(trial_of(day, "tight", day=True)) == pytest.approx(3600 / 100.5, rel=0.03)


@pytest.mark.parametrize(("at_merges", "interval"), [(True, 110.5), (False, 100)])
def test_a_merge_point_gets_the_buffer_or_includes_it(at_merges, interval):
    operation = dataclasses.replace(TIGHT, buffer_at_merges=at_merges)
    assert throughput(trial_of(TWO_STAGES, operation)) == pytest.approx(3600 / interval)


@pytest.mark.parametrize("scenario", [QUEUE, TWO_STAGES])
@pytest.mark.parametrize(
    "operation",
    [*OPERATIONS, measured_operation(dataclasses.replace(TIGHT.source, buffer=3, delivery=8))],
)
def test_an_operation_keeps_its_own_limit_in_a_long_queue(scenario, operation):
    trial = trial_of(scenario, operation, hours=6)
    assert 0.75 * trial.limits.infringed < trial.run(42).infringed.value <= trial.limits.infringed


def test_a_choice_keeps_a_limit_that_the_user_set():
    assert with_operation(Study(limits=Limits(infringed=0.05)), "tight").limits.infringed == 0.05
    loose = with_operation(Study(), Operation(buffer=0))
    assert with_operation(loose, "cautious") == Study(operation_chosen=True)
    with pytest.raises(ScenarioError, match="cautious, tight"):
        with_operation(Study(), "bold")


def test_both_operations_are_studied_only_until_there_is_a_choice():
    def others(study):
        study = OperatedStudy.of(QUEUE, study, offer_operations=True)
        return [trial.operation for trial in study.other_operations]

    assert others(Study()) == [TIGHT]
    assert others(with_operation(Study(), "cautious")) == []
    assert others(Study(operation=Operation(buffer=20))) == []


def test_a_choice_is_saved_and_a_study_without_one_gains_no_keys(tmp_path):
    for study in (with_operation(Study(baseline="Today"), "tight"), Study()):
        save_scenario(QUEUE.replace(study=study), tmp_path / "a.json")
        assert open_scenario(tmp_path / "a.json").scenario.study == study
    saved = json.loads((tmp_path / "a.json").read_text(encoding="utf-8"))["study"]
    assert not {"baseline", "operation_chosen", "buffer_at_merges"} & {*saved, *saved["operation"]}


def test_only_an_unchanged_measurement_is_called_measured():
    assert "were measured from Heathrow" in provenance_text(TIGHT)
    assert provenance_text(Operation()).startswith("The operation is assumed")
    changed = dataclasses.replace(TIGHT, buffer=5)
    assert provenance_text(changed).startswith("The operation is assumed")


@pytest.mark.skipif(not PUBLIC_DATA.is_dir(), reason="needs the public data")
def test_tight_is_what_a_review_of_heathrow_measures():
    logs = sorted(PUBLIC_DATA.glob("recorded/logs-2019/EGLL*"))
    source = review_recording(logs, heavy_share=0.35).operation.source
    assert dataclasses.replace(source, recording=TIGHT.source.recording) == TIGHT.source
