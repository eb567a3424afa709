"""Ways of flying an exercise on the scope."""

from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.aids.targets import targets
from merge_gui.training.scope.commands import parse
from merge_gui.training.scope.in_progress import ScopePlay
from merge_gui.training.scoring.debrief import debrief
from tests.merge_gui.training.plays import lesson

SPEED, TROMBONE, POINT_MERGE = "First on the scope", "The trombone", "Point merge"
STACK, WIND, RUSH = "The stack", "Two merge points in wind", "A rush on two runways"


def on_duty(exercise, until=0):
    exercise = lesson(exercise) if isinstance(exercise, str) else exercise
    return wait(ScopePlay(Attempt.begin(exercise, "Trainee")), until)


def wait(play, until):
    while play.picture.now < until and not play.picture.over:
        play.run(until)
    return play


def say(play, text):
    """The pilot's last answer."""
    return [play.instruct(each) for each in parse(play.picture, text)][-1].answer


def target(play, callsign, sequence=None):
    return next(each for each in targets(play.picture, sequence) if each.callsign == callsign)


def marked(attempt):
    return debrief(attempt, TrainingPlanner())


def first_of(title, count):
    """A lesson with only its first aircraft, and no events."""
    exercise = lesson(title)
    return exercise.replace(scenario=exercise.scenario.subset(list(range(count))), events=())
