from functools import cache

import pytest

from merge_gui.training.authoring.practice import DIFFICULTIES, practice
from merge_gui.training.exercises.events import EVENTS
from merge_gui.training.exercises.lessons import lesson_after, lessons
from merge_gui.training.play.hints import find_hint
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.reference import reference_play
from merge_gui.training.scoring.debrief import debrief
from tests.merge_gui.training.plays import (
    begin,
    ditheringly,
    lesson,
    optimally,
    planning,
    played,
    reviewed,
    wastefully,
    with_margins,
)

on_the_timeline = [each for each in lessons() if each.scope is None]
every_lesson = pytest.mark.parametrize("exercise", on_the_timeline, ids=lambda each: each.title)


@cache
def first_reference_play(exercise, margin):
    return reference_play(exercise, TrainingPlanner(), margin)


@pytest.fixture
def shared_references(monkeypatch):
    """Every debrief of a lesson compares with the same reference plays, so they are played once."""

    def shared(exercise, planner, margin=0):
        return first_reference_play(exercise, margin)

    for module in ("play.reference", "scoring.timeline.review"):
        monkeypatch.setattr(f"merge_gui.training.{module}.reference_play", shared)


@every_lesson
@pytest.mark.usefixtures("shared_references")
def test_best_play_earns_full_marks_idling_fails_and_waste_lands_between(exercise):
    best = debrief(reference_play(exercise, TrainingPlanner()).attempt, TrainingPlanner()).score
    idle = reviewed(begin(exercise)).score
    wasteful = reviewed(played(exercise, wastefully)).score
    assert (best.points, best.safe, best.proved, best.deductions) == (100, True, True, ())
    assert (idle.points, idle.safe) == (0, False)
    assert wasteful.safe
    assert 0 < wasteful.points < 100


@every_lesson
@pytest.mark.usefixtures("shared_references")
def test_margins_of_8_s_earn_full_marks_and_dithering_costs_points(exercise):
    careful = reviewed(played(exercise, with_margins(8))).score
    decisive = reviewed(played(exercise, optimally)).score
    dithering = reviewed(played(exercise, ditheringly)).score
    assert (careful.points, decisive.points) == (100, 100)
    assert careful.cost > decisive.cost == dithering.cost
    assert 0 < dithering.points <= 94
    assert all(each.reason.startswith("Revised") for each in dithering.deductions)


@every_lesson
@pytest.mark.usefixtures("shared_references")
def test_following_the_hints_costs_the_hints_and_nothing_else(exercise):
    def follow(play, planner):
        for _ in range(40):
            if not (hint := find_hint(play.situation, planner)).moves:
                return
            play.take_hint(3, hint.texts[2], hint.named_at(3))
            for move in hint.moves:
                play.move(*move)
        pytest.fail("the hints go round in circles")

    score = reviewed(played(exercise, follow)).score
    assert score.cost <= score.target
    assert {each.reason.split()[0] for each in score.deductions} == {"Hint"}


def test_the_course_is_briefed_and_meets_every_kind_of_event():
    assert len(lessons()) >= 10
    assert all(each.summary and each.briefing and each.takeaway for each in lessons())
    assert {event.kind for each in lessons() for event in each.events} == set(EVENTS)
    assert lesson_after(lessons()[0]) == lessons()[1]
    assert lesson_after(lessons()[-1]) is None
    assert lesson_after(planning(0, 10)) is None


@pytest.mark.parametrize(
    ("title", "deviations"),
    [
        ("Gaining time", {"ALF12": -80, "FOX63": 0}),
        ("Stretches", {"BRV47": 150, "CHA30": 40}),
        ("Avoiding small corrections", {"ALF12": -4, "BRV47": 4}),
        ("Wake order", {"ALF12": 149, "BRV47": 0}),
        ("Holding gaps", {"BRV47": 240, "CHA30": 20}),
        ("A closure", {"CHA30": -20, "DLT85": 150}),
        ("A changing picture", {"DLT85": 0}),
    ],
)
@pytest.mark.usefixtures("shared_references")
def test_a_lessons_optimum_shows_what_it_teaches_and_first_come_does_worse(title, deviations):
    outcome = first_reference_play(lesson(title), 0).outcome
    found = dict(zip(outcome.traffic.ids, outcome.times - outcome.traffic.nominal, strict=True))
    assert {name: found[name] for name in deviations} == deviations
    idle = reviewed(begin(lesson(title)))
    first_come = idle.review.schedules[1]
    assert not first_come.safe or first_come.scenario.cost(first_come.times) > idle.score.target


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize("difficulty", DIFFICULTIES, ids=lambda each: each.name)
def test_practice_is_shared_by_seed_solvable_and_never_solved_already(difficulty, live):
    made = [
        practice(difficulty, seed, live=live, planner=TrainingPlanner()) for seed in (1, 2, 3, 1)
    ]
    assert made[0] == made[3]
    assert len({each.scenario for each in made}) == 3
    for exercise in made[:3]:
        assert not reference_play(exercise, TrainingPlanner()).outcome.violations
        assert not reviewed(begin(exercise)).score.safe


def test_the_same_seed_and_moves_give_the_same_score():
    first, second = (
        reviewed(
            played(practice(DIFFICULTIES[2], 7, live=True, planner=TrainingPlanner()), wastefully)
        )
        for _ in range(2)
    )
    assert first.attempt.log == second.attempt.log
    assert first.score == second.score
    assert first.score.deductions
