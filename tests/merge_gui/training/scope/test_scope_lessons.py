import pytest

from merge_gui.files import open_scenario
from merge_gui.training.authoring.scope_practice import SCOPE_DIFFICULTIES, scope_practice
from merge_gui.training.authoring.vetting import vet
from merge_gui.training.exercises.events import EVENTS
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.lessons import lessons
from merge_gui.training.exercises.scope import Scope
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.reference import Unsolvable
from merge_gui.training.scope.aids.advice import advised_sequence
from merge_gui.training.scope.aids.targets import targets
from merge_gui.training.scope.optimal.reference import fly_reference, references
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
    on_duty,
    say,
    wait,
)

ON_THE_SCOPE = [each for each in lessons() if each.scope]


@pytest.mark.parametrize("exercise", ON_THE_SCOPE, ids=lambda each: each.title)
def test_best_and_careful_play_earn_full_marks(exercise):
    best = references(exercise, TrainingPlanner()).best
    decisive = marked(best.attempt).score
    assert (decisive.points, decisive.proved) == (100, True)
    assert all(each.taken for each in best.outcome.radio)
    assert all(each.sent == each.at for each in best.outcome.calls)

    careful = fly_reference(exercise, TrainingPlanner(), 8)
    assert careful.attempt.log != best.attempt.log
    assert marked(careful.attempt).score.points == 100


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


@pytest.mark.parametrize("title", [TROMBONE, POINT_MERGE])
def test_doing_as_the_data_blocks_say_earns_full_marks(title):
    play, sequence = on_duty(title), None
    while not play.picture.over:
        if play.picture.now % 60 == 0:
            sequence = advised_sequence(play.picture, sequence, TrainingPlanner())
        shown = [each for each in targets(play.picture, sequence) if each.advice]
        for each in shown:
            if each.advice.text == "turn now":
                assert each.mark is not None
                assert not each.too_close
                say(play, f"{each.callsign} T")
            elif each.advice.text.startswith("lose") and not each.doing:
                say(play, f"{each.callsign} E")
        close = any(each.doing and each.advice.to_lose < 25 for each in shown)
        wait(play, play.picture.now + (2 if close or play.picture.now % 10 else 10))
    assert marked(play.attempt).score.deductions == ()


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
