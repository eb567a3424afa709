"""The lessons that come with the program."""

from functools import cache

from merge_gui.locations import RESOURCES
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.exercise_file import open_exercise


@cache
def lessons() -> tuple[Exercise, ...]:
    """Return the lessons in the order of their file names, which is that of rising difficulty."""
    return tuple(open_exercise(path) for path in sorted((RESOURCES / "lessons").glob("*.json")))


def lesson_after(exercise: Exercise) -> Exercise | None:
    """Return the next lesson, or None if the exercise is the last lesson or not a lesson."""
    series = lessons()
    return series[series.index(exercise) + 1] if exercise in series[:-1] else None
