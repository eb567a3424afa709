"""Practice exercises for the radar scope: seeded traffic in the charted areas of the lessons."""

from dataclasses import dataclass

from merge_gui.training.authoring.dice import Dice
from merge_gui.training.authoring.scope_traffic import (
    TRAFFIC_DIFFICULTIES,
    TrafficDifficulty,
    make_traffic,
)
from merge_gui.training.exercises.events import ClosureEvent, Event, NewSeparation, Priority
from merge_gui.training.exercises.exercise import PRACTICE_TITLE, Exercise
from merge_gui.training.exercises.lessons import lessons
from merge_gui.training.exercises.scope import Scope, entry_of
from merge_gui.training.play.planner import TrainingPlanner
from solvers import Scenario


@dataclass(frozen=True)
class ScopeDifficulty:
    """The area and the traffic at one level of scope practice."""

    name: str
    traffic: TrafficDifficulty
    summary: str
    lesson: str
    """The title of the lesson whose chart, routes and mix of wake classes are used."""
    aircraft: int
    drift: int
    """The largest error of a first estimate, in seconds."""
    event: bool = False
    """Whether the exercise has a scripted event."""


_EASY, _MEDIUM, _HARD, _EXPERT = TRAFFIC_DIFFICULTIES
SCOPE_DIFFICULTIES = (
    ScopeDifficulty("Easy", _EASY, "5 aircraft on two trombones", "The trombone", 5, 5),
    ScopeDifficulty("Medium", _MEDIUM, "8 aircraft on a point merge", "Point merge", 8, 10),
    ScopeDifficulty(
        "Hard", _HARD, "10 aircraft, two merges", "Two merge points in wind", 10, 15, True
    ),
    ScopeDifficulty("Expert", _EXPERT, "14 aircraft, two stacks", "The stack", 14, 15, True),
    ScopeDifficulty(
        "Two runways", _MEDIUM, "10 aircraft, medium delay", "A rush on two runways", 10, 15
    ),
)
_EVENT_BEFORE_ENTRY_S = 30


def scope_practice(difficulty: ScopeDifficulty, seed: int, planner: TrainingPlanner) -> Exercise:
    """Return the scope exercise for this difficulty and seed. Raises `DifficultyUnavailable`."""
    level = difficulty.traffic
    dice = Dice(f"scope event {difficulty.name} {seed}")
    area = next(each for each in lessons() if each.title == difficulty.lesson).scenario

    def exercise_with(traffic: Scenario) -> Exercise:
        return Exercise(
            f"{PRACTICE_TITLE}{difficulty.name.lower()}, scope, seed {seed}",
            traffic,
            summary=f"{difficulty.summary}.",
            briefing=(
                f"Bring this traffic in safely and with little delay, as in “{difficulty.lesson}”. "
                "It has been checked that it can be done."
                f"\n\nThe same difficulty, kind and seed ({seed}) give everyone this traffic."
            ),
            scope=Scope(drift=difficulty.drift, seed=seed),
            events=(_draw_event(traffic, dice),) if difficulty.event else (),
        )

    return make_traffic(area, level, difficulty.aircraft, seed, exercise_with, planner).exercise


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
