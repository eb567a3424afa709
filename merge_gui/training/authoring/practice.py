"""Practice exercises for the timeline, generated from a difficulty and a seed."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

from merge_gui.training.authoring.dice import Dice
from merge_gui.training.authoring.vetting import vet
from merge_gui.training.exercises.events import (
    ClosureEvent,
    Event,
    GoAround,
    NewEstimate,
    NewSeparation,
    Priority,
)
from merge_gui.training.exercises.exercise import PRACTICE_TITLE, Exercise
from merge_gui.training.exercises.horizons import LiveTiming
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.reference import Unsolvable
from solvers import (
    Aircraft,
    Asymmetric,
    ClassSeparation,
    Hold,
    Route,
    Scenario,
    Stretch,
    UniformSeparation,
)


@dataclass(frozen=True)
class Difficulty:
    """The size and kind of traffic at one level of timeline practice."""

    name: str
    summary: str
    aircraft: int
    mean_interval_s: int
    wakes: str
    """The wake classes to draw from, a letter each; empty for one interval between all aircraft."""
    schemes: tuple[Stretch | Hold, ...]
    events: int
    """The number of events in a live exercise."""


DIFFICULTIES = (
    Difficulty("Easy", "5 aircraft, one interval for all", 5, 95, "", (Stretch(120),), 0),
    Difficulty("Medium", "8 aircraft, two wake classes", 8, 105, "HMM", (Stretch(210),), 1),
    Difficulty(
        "Hard", "12 aircraft, three wakes, holds", 12, 105, "HHMMML", (Stretch(90), Hold(240, 2)), 2
    ),
    Difficulty(
        "Expert", "16 aircraft, dense, wide gaps", 16, 98, "HHMMML", (Stretch(30), Hold(240, 3)), 3
    ),
)

_WAKE_TABLE = ClassSeparation(("H", "M", "L"), ((96, 157, 196), (60, 69, 131), (60, 69, 82)))
_ROUTES = ("WEST", "NORTH", "EAST")
_TIMING = LiveTiming(horizon=780, freeze=120)
_FIRST_NOMINAL_S = 900
_EVENT_KINDS = 5
_EVENT_NOTICE_S = 420
"""How long before an aircraft's nominal time an event about it is announced."""


def practice(
    difficulty: Difficulty, seed: int, *, live: bool, planner: TrainingPlanner
) -> Exercise:
    """Return the timeline exercise for this difficulty and seed. In a `live` one, a clock runs.

    It is the first draw that has a proved optimum, and is unsafe if left alone.
    """
    dice = Dice(f"{difficulty.name} {seed}")
    while True:
        exercise = _draw_exercise(difficulty, seed, live, dice)
        try:
            report = vet(exercise, planner)
        except Unsolvable:
            continue
        if not report.idle_is_safe and not report.warnings:
            return exercise


def _draw_exercise(difficulty: Difficulty, seed: int, live: bool, dice: Dice) -> Exercise:
    aircraft = dice.traffic(
        difficulty.aircraft, difficulty.mean_interval_s, _FIRST_NOMINAL_S, _ROUTES, difficulty.wakes
    )
    scenario = Scenario(
        tuple(aircraft),
        _WAKE_TABLE if difficulty.wakes else UniformSeparation(90),
        Asymmetric(),
        routes=tuple(Route(name, 30, 90, difficulty.schemes) for name in _ROUTES),
        start=datetime(2026, 6, 1, 8, tzinfo=UTC),
    )
    return Exercise(
        f"{PRACTICE_TITLE}{difficulty.name.lower()}, {'live' if live else 'planning'}, seed {seed}",
        scenario,
        summary=f"{difficulty.summary}.",
        briefing=(
            "Make this traffic safe at the least cost. It has been checked that it can be done."
            f"\n\nThe same difficulty, kind and seed ({seed}) give everyone this traffic."
        ),
        timing=_TIMING if live else None,
        events=_draw_events(aircraft, difficulty.events, dice) if live else (),
    )


def _draw_events(aircraft: Sequence[Aircraft], count: int, dice: Dice) -> tuple[Event, ...]:
    """Draw `count` events, each of a different kind."""
    subjects = list(aircraft[2:-1])
    kinds = list(range(_EVENT_KINDS))
    events = []
    for _ in range(count):
        subject = dice.pick(subjects)
        kind = dice.pick(kinds)
        subjects.remove(subject)
        kinds.remove(kind)
        at = subject.nominal - _EVENT_NOTICE_S
        # Every choice draws its numbers. Drawing fewer would change the exercise that a seed gives.
        choices: tuple[Event, ...] = (
            ClosureEvent(at, subject.nominal - 20, subject.nominal + dice.between(10, 18) * 10),
            GoAround(aircraft[dice.between(0, 2)].id, dice.between(40, 54) * 10),
            Priority(at, subject.id, dice.between(3, 6)),
            NewEstimate(at, subject.id, dice.pick((-90, -60, 60, 120))),
            NewSeparation(at, dice.pick((15, 20, 30))),
        )
        events.append(choices[kind])
    return tuple(events)
