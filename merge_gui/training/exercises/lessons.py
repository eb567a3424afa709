"""The lessons that come with the program."""

from functools import cache, lru_cache

from merge_gui.locations import RESOURCES
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.exercise_file import open_exercise
from solvers.airspace.spacing import with_wake_covered


@cache
def lessons() -> tuple[Exercise, ...]:
    """Return the lessons in the order of their file names, which is that of rising difficulty."""
    return tuple(open_exercise(path) for path in sorted((RESOURCES / "lessons").glob("*.json")))


def lesson_after(exercise: Exercise) -> Exercise | None:
    """Return the next lesson, or None if the exercise is the last lesson or not a lesson."""
    series = lessons()
    return series[series.index(exercise) + 1] if exercise in series[:-1] else None


@lru_cache(maxsize=128)
def task_of(exercise: Exercise) -> Exercise:
    """Return the task under which attempts at `exercise` are grouped.

    A lesson that was played on an earlier edition of its tracks, or before its intervals covered
    the wake distances, counts as today's lesson, so that correcting a chart resets nobody's marks.
    """
    played = exercise.scenario
    for lesson in lessons():
        current = lesson.scenario
        if lesson.title != exercise.title or current.chart is None or played.chart is None:
            continue
        same_traffic = (played.aircraft, played.criterion) == (current.aircraft, current.criterion)
        if not same_traffic:
            continue
        same_points = (
            current.points == played.points or current.points == with_wake_covered(played).points
        )
        if same_points and exercise.task.replace(scenario=current) == lesson.task:
            return lesson.task
    return exercise.task
