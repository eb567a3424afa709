"""Endless practice: exercises made from a seed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

from merge_gui.training.authoring.dice import Dice
from merge_gui.training.authoring.vetting import vet
from merge_gui.training.exercises.events import (
    Closure,
    Event,
    GoAround,
    NewEstimate,
    NewSeparation,
    Priority,
)
from merge_gui.training.exercises.exercise import PRACTICE_TITLE, Exercise
from merge_gui.training.exercises.horizons import Timing
from merge_gui.training.play.planner import Planner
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
    name: str
    summary: str
    aircraft: int
    mean_interval: int
    wakes: str
    """The classes to draw from; empty for one interval between any two aircraft."""
    schemes: tuple[Stretch | Hold, ...]
    events: int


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
_TIMING = Timing(horizon=780, freeze=120)
_FIRST_NOMINAL = 900
_NOTICE = 420


def practice(difficulty: Difficulty, seed: int, *, live: bool, planner: Planner) -> Exercise:
    dice = Dice(f"{difficulty.name} {seed}")
    return first_sound(lambda: _draw(difficulty, seed, live, dice), planner)


def first_sound(draw: Callable[[], Exercise], planner: Planner) -> Exercise:
    """The first draw that has a proved optimum and is unsafe if left alone."""
    while True:
        exercise = draw()
        try:
            verdict = vet(exercise, planner)
        except Unsolvable:
            continue
        if not verdict.idle_is_safe and not verdict.warnings:
            return exercise


def _draw(difficulty: Difficulty, seed: int, live: bool, dice: Dice) -> Exercise:
    aircraft = dice.traffic(
        difficulty.aircraft, difficulty.mean_interval, _FIRST_NOMINAL, _ROUTES, difficulty.wakes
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
        events=_events(aircraft, difficulty.events, dice) if live else (),
    )


def _events(aircraft: Sequence[Aircraft], count: int, dice: Dice) -> tuple[Event, ...]:
    """Events of different kinds, each about a different aircraft."""
    subjects, kinds, events = list(aircraft[2:-1]), list(range(5)), []
    for _ in range(count):
        subject, kind = dice.pick(subjects), dice.pick(kinds)
        subjects.remove(subject)
        kinds.remove(kind)
        at = subject.nominal - _NOTICE
        choices: tuple[Event, ...] = (
            Closure(at, subject.nominal - 20, subject.nominal + dice.between(10, 18) * 10),
            GoAround(aircraft[dice.between(0, 2)].id, dice.between(40, 54) * 10),
            Priority(at, subject.id, dice.between(3, 6)),
            NewEstimate(at, subject.id, dice.pick((-90, -60, 60, 120))),
            NewSeparation(at, dice.pick((15, 20, 30))),
        )
        events.append(choices[kind])
    return tuple(events)
