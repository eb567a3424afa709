import pytest

from merge_gui.files import open_scenario
from merge_gui.training.authoring.scope_practice import SCOPE_DIFFICULTIES, scope_practice
from merge_gui.training.authoring.vetting import vet
from merge_gui.training.exercises.events import EVENTS
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.lessons import lessons, task_of
from merge_gui.training.exercises.scope import Scope
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.reference import Unsolvable
from merge_gui.training.scope.optimal.reference import fly_reference, references
from solvers.airspace.spacing import points_short_of_wake, with_separation_at
from tests.data import ROOT
from tests.merge_gui.training.plays import lesson
from tests.merge_gui.training.scope.flying import (
    POINT_MERGE,
    RUSH,
    SPEED,
    STACK,
    TROMBONE,
    WIND,
    marked,
)
from tests.merge_gui.training.scope.following import following_the_aids

ON_THE_SCOPE = [each for each in lessons() if each.scope]


@pytest.mark.parametrize("exercise", ON_THE_SCOPE, ids=lambda each: each.title)
def test_the_best_play_earns_full_marks_and_never_waits_for_the_frequency(exercise):
    best = references(exercise, TrainingPlanner()).best
    decisive = marked(best.attempt).score
    uses_headings = any(each.order == "heading" for each in best.attempt.log)
    assert (decisive.points, decisive.proved) == (100, not uses_headings)
    assert all(each.taken for each in best.outcome.radio)
    assert all(each.sent == each.at for each in best.outcome.calls)


@pytest.mark.parametrize(
    ("title", "orders"),
    [
        (SPEED, {"reduce"}),
        (TROMBONE, {"extend", "turn base"}),
        (POINT_MERGE, {"extend", "direct"}),
        (STACK, {"hold", "turn base"}),
        (WIND, {"reduce", "direct", "turn base"}),
        (RUSH, {"route", "turn base"}),
    ],
)
def test_the_optimal_controller_uses_what_a_lesson_teaches(title, orders):
    said = references(lesson(title), TrainingPlanner()).best.attempt.log
    assert orders <= {each.order for each in said}


def test_the_lessons_on_the_scope_meet_every_kind_of_event():
    assert {event.kind for each in ON_THE_SCOPE for event in each.events} == set(EVENTS)


@pytest.mark.parametrize("title", [SPEED, TROMBONE, POINT_MERGE, STACK, WIND, RUSH, "On your own"])
def test_doing_as_the_aids_say_earns_full_marks(title):
    seen = []
    assert marked(following_the_aids(lesson(title), seen.extend).attempt).score.deductions == ()
    if title in (TROMBONE, POINT_MERGE):
        turning = [each for each in seen if each.advice.text == "turn now"]
        assert turning
        assert all(each.mark is not None and not each.too_close for each in turning)


@pytest.mark.parametrize("title", [WIND, RUSH, "On your own"])
def test_a_lesson_covers_wake_distances_and_still_counts_as_played_before_it_did(title):
    exercise = lesson(title)
    earlier = exercise.scenario
    assert not points_short_of_wake(earlier)
    for point in earlier.chart.points:
        earlier = with_separation_at(
            earlier, point.name, point.separation.replace(covers_wake=False)
        )
    assert points_short_of_wake(earlier)
    assert task_of(exercise.replace(scenario=earlier)) == exercise.task


def test_the_same_seed_and_clearances_give_the_same_score():
    first, second, other = (
        scope_practice(SCOPE_DIFFICULTIES[0], n, TrainingPlanner()) for n in (7, 7, 8)
    )
    assert first == second != other
    assert first.is_practice
    plays = [fly_reference(each, TrainingPlanner(), 30).attempt for each in (first, second)]
    assert plays[0].log == plays[1].log
    scores = [marked(each).score for each in plays]
    assert scores[0] == scores[1]
    assert 0 < scores[0].points < 100


def test_any_charted_scenario_makes_an_exercise():
    area = open_scenario(ROOT / "resources/areas/2-trombones.json").scenario.subset(range(4))
    verdict = vet(Exercise("Area", area, scope=Scope()), TrainingPlanner())
    assert (verdict.idle_is_safe, verdict.warnings) == (False, ())


def test_traffic_that_enters_together_is_refused_with_who_and_where():
    speed = lesson(SPEED)
    first = speed.scenario.aircraft[0]
    twins = speed.scenario.replace(
        aircraft=[first, first.replace(id="TWIN", nominal=first.nominal + 9)]
    )
    with pytest.raises(Unsolvable, match=r"ALF12 and TWIN|TWIN and ALF12"):
        vet(speed.replace(scenario=twins), TrainingPlanner())
