"""Practice exercises for the radar scope: seeded traffic in the charted areas of the lessons."""

from dataclasses import dataclass

from merge_gui.training.authoring.dice import Dice
from merge_gui.training.authoring.practice import first_usable_exercise
from merge_gui.training.exercises.events import ClosureEvent, Event, NewSeparation, Priority
from merge_gui.training.exercises.exercise import PRACTICE_TITLE, Exercise
from merge_gui.training.exercises.lessons import lessons
from merge_gui.training.exercises.scope import Scope, entry_of
from merge_gui.training.play.planner import TrainingPlanner
from solvers import Scenario
from solvers.airspace import spaced_at_entry


@dataclass(frozen=True)
class ScopeDifficulty:
    """The area and the traffic at one level of scope practice."""

    name: str
    summary: str
    lesson: str
    """The title of the lesson whose chart and routes are used."""
    aircraft: int
    mean_interval_s: int
    wakes: str
    """The wake classes to draw from, a letter each."""
    drift: int
    """The largest error of a first estimate, in seconds."""
    event: bool = False
    """Whether the exercise has a scripted event."""


SCOPE_DIFFICULTIES = (
    ScopeDifficulty("Easy", "5 aircraft on two trombones", "The trombone", 5, 95, "M", 5),
    ScopeDifficulty("Medium", "8 aircraft on a point merge", "Point merge", 8, 95, "HMMM", 10),
    ScopeDifficulty(
        "Hard", "10 aircraft, two merges", "Two merge points in wind", 10, 110, "HMMM", 15, True
    ),
    ScopeDifficulty(
        "Expert", "14 aircraft, two runways", "A rush on two runways", 14, 55, "HMM", 15, True
    ),
)
_FIRST_NOMINAL_S = 3000
_EVENT_BEFORE_ENTRY_S = 30


def scope_practice(difficulty: ScopeDifficulty, seed: int, planner: TrainingPlanner) -> Exercise:
    """Return the scope exercise for this difficulty and seed."""
    dice = Dice(f"scope {difficulty.name} {seed}")
    area = next(each for each in lessons() if each.title == difficulty.lesson).scenario
    return first_usable_exercise(lambda: _draw_exercise(difficulty, area, seed, dice), planner)


def _draw_exercise(difficulty: ScopeDifficulty, area: Scenario, seed: int, dice: Dice) -> Exercise:
    routes = [route.name for route in area.routes]
    aircraft = dice.traffic(
        difficulty.aircraft, difficulty.mean_interval_s, _FIRST_NOMINAL_S, routes, difficulty.wakes
    )
    scenario = spaced_at_entry(area.replace(aircraft=aircraft))
    return Exercise(
        f"{PRACTICE_TITLE}{difficulty.name.lower()}, scope, seed {seed}",
        scenario,
        summary=f"{difficulty.summary}.",
        briefing=(
            f"Bring this traffic in safely and with little delay, as in “{difficulty.lesson}”. "
            "It has been checked that it can be done."
            f"\n\nThe same difficulty, kind and seed ({seed}) give everyone this traffic."
        ),
        scope=Scope(drift=difficulty.drift, seed=seed),
        events=(_draw_event(scenario, dice),) if difficulty.event else (),
    )


def _draw_event(scenario: Scenario, dice: Dice) -> Event:
    index = dice.between(2, len(scenario) - 2)
    subject = scenario.aircraft[index]
    at = entry_of(scenario, index) - _EVENT_BEFORE_ENTRY_S
    choices: tuple[Event, ...] = (
        ClosureEvent(at, subject.nominal - 20, subject.nominal + dice.between(8, 14) * 10),
        Priority(at, subject.id, dice.between(3, 6)),
        NewSeparation(at, dice.pick((10, 15, 20))),
    )
    return dice.pick(choices)
