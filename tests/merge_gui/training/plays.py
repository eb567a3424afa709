"""Small exercises, and ways of playing them."""

from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.horizons import LiveTiming
from merge_gui.training.exercises.lessons import lessons
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.in_progress import Play
from merge_gui.training.play.margins import best_with_margins
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scoring.debrief import debrief
from solvers import Absolute, Aircraft, Scenario, UniformSeparation


def traffic(*nominals, gain=0, loss=600, criterion=None, **rules):
    """Aircraft A, B, C… that need 90 s between them."""
    aircraft = [
        Aircraft(chr(ord("A") + at), nominal, accelerate=gain, decelerate=loss)
        for at, nominal in enumerate(nominals)
    ]
    return Scenario(aircraft, UniformSeparation(90), criterion or Absolute(), **rules)


def planning(*nominals, **rules):
    return Exercise("Planning", traffic(*nominals, **rules))


def live(*nominals, events=(), **rules):
    """The clock starts 360 s before the first nominal time."""
    return Exercise("Live", traffic(*nominals, **rules), timing=LiveTiming(600, 120), events=events)


def old_rules(exercise):
    return exercise.replace(scoring=None)


def lesson(title):
    return next(each for each in lessons() if each.title == title)


def begin(exercise, trainee="Trainee", **times):
    play = Play(Attempt.begin(exercise, trainee))
    for identity, time in times.items():
        play.move(identity, time)
    return play


def reviewed(play):
    return debrief(play.attempt, TrainingPlanner())


def played(exercise, policy):
    """`policy(play, planner)` acts at the start and after all news."""
    play, planner = begin(exercise), TrainingPlanner()
    policy(play, planner)
    while exercise.live and play.run_to_news(planner):
        policy(play, planner)
    return play


def adopt(play, result):
    for identity, time in result.schedule.items():
        if identity not in play.situation.frozen:
            play.move(identity, time)


def optimally(play, planner):
    adopt(play, planner.best(play.situation.scenario))


def with_margins(seconds):
    def policy(play, planner):
        adopt(play, best_with_margins(play.situation.scenario, seconds, planner))

    return policy


def ditheringly(play, planner):
    """Ends up with the best plan, after six contradictory times for the first aircraft."""
    if not play.attempt.log:
        name = play.situation.traffic.ids[0]
        time = play.situation.flights[name].time
        for delay in (50, 5, 40, 15, 55, 0):
            play.move(name, time + delay)
    optimally(play, planner)


def wastefully(play, planner):
    with_margins(30)(play, planner)
