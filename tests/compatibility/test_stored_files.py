"""The scenarios, exercises, attempts and records of release 1.1.0 and later open whole.

The training files of release 1.0.0, and those in `training-2`, are opened in the tests of the
records.
"""

import json

import pytest

from merge_gui.files import open_scenario
from merge_gui.files.scenario_file import scenario_to_dict
from merge_gui.training.exercises.exercise_file import exercise_to_dict, open_exercise
from merge_gui.training.play.in_progress import Play
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.records.attempts_file import open_attempts, save_attempts
from merge_gui.training.records.database import Records
from merge_gui.training.scope.in_progress import ScopePlay
from merge_gui.training.scoring.debrief import debrief
from merge_gui.views.train.debrief.earlier import debrief_under_its_rules
from tests.compatibility.records import RELEASES, restore_records
from tests.data import RELEASE_1_1_FILES

ATTEMPTS = RELEASE_1_1_FILES / "attempts.json"
EXERCISES = ["timeline-exercise.json", "scope-exercise.json"]


def leaves(value, path=()):
    """Every number, text, flag and null in a JSON value, with its path."""
    if isinstance(value, dict):
        children = value.items()
    elif isinstance(value, list | tuple):
        children = enumerate(value)
    else:
        return {(path, value)}
    return {leaf for key, child in children for leaf in leaves(child, (*path, key))}


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


def lost_from(path, rewritten):
    """The values of a stored file that are missing or changed when it is written again."""
    return {leaf for leaf in leaves(read(path)) - leaves(rewritten) if "version" not in leaf[0]}


@pytest.fixture(params=RELEASES[1:], ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.mark.parametrize(
    "path",
    [path for folder in RELEASES[1:] for path in sorted(folder.glob("*scenario.json"))],
    ids=lambda path: f"{path.parent.name}/{path.name}",
)
def test_a_scenario_keeps_every_value(path):
    opened = open_scenario(path)
    assert opened.notes == ()
    assert lost_from(path, scenario_to_dict(opened.scenario)) == set()


@pytest.mark.parametrize("name", EXERCISES)
def test_an_exercise_keeps_every_value(release, name):
    assert lost_from(release / name, exercise_to_dict(open_exercise(release / name))) == set()


def test_attempts_keep_every_value(release, tmp_path):
    attempts = open_attempts(release / "attempts.json")
    save_attempts(attempts, tmp_path / "again.json")
    assert lost_from(release / "attempts.json", read(tmp_path / "again.json")) == set()
    assert open_attempts(tmp_path / "again.json") == attempts


def test_the_records_hold_the_same_attempts_and_exercises(release, tmp_path):
    records = restore_records(Records(tmp_path / "training.sqlite"), release)
    contents = records.read()
    assert contents.complaints == []
    assert contents.attempts == open_attempts(release / "attempts.json")
    assert contents.opened == [open_exercise(release / name) for name in EXERCISES]
    records.set_opened(contents.opened[0], False)
    migrated = records.read()
    assert (migrated.attempts, migrated.opened) == (contents.attempts, contents.opened[1:])


@pytest.mark.parametrize(("number", "points"), [(0, 73), (1, 0), (2, 88), (3, 0)])
def test_a_finished_attempt_is_debriefed_with_the_score_that_it_was_given(number, points):
    attempt = open_attempts(ATTEMPTS)[number]
    shown = debrief_under_its_rules(attempt, TrainingPlanner())
    assert (shown.attempt, shown.marks) == (attempt, f"{points} / 100")
    assert shown.score.under_earlier_rules


@pytest.mark.parametrize(("number", "points"), [(0, 73), (1, 0)])
def test_a_timeline_attempt_still_earns_the_score_that_it_was_given(number, points):
    attempt = open_attempts(ATTEMPTS)[number]
    stored, again = attempt.score, debrief(attempt.replace(score=None), TrainingPlanner()).score
    assert again.points == stored.points == points
    assert (again.cost, again.target) == pytest.approx((stored.cost, stored.target))
    assert [(each.points, each.moment) for each in again.deductions] == [
        (each.points, each.moment) for each in stored.deductions
    ]


def test_attempts_in_progress_resume_where_they_stood():
    *_, on_timeline, on_scope = sorted(open_attempts(ATTEMPTS), key=lambda each: each.started)
    situation, picture = Play(on_timeline).situation, ScopePlay(on_scope).picture
    assert (situation.now, situation.flights["B"].time) == (650, 1100)
    assert picture.now == 20
    assert [(each.callsign, each.instruction.order) for each in picture.radio] == [
        ("BRV47", "resume"),
        ("BRV47", "extend"),
    ]
