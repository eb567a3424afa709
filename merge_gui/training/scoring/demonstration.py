"""A replay of the best play of a timeline or scope exercise, for a trainee to watch."""

from typing import NamedTuple

from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.reference import reference_play
from merge_gui.training.scope.optimal.reference import references
from merge_gui.training.scoring.scope.replay import ScopeAttemptReplay
from merge_gui.training.scoring.timeline.replay_frames import TimelineAttemptReplay


class Demonstration(NamedTuple):
    """The best play of an exercise. `player` is the name under which it is shown."""

    exercise: Exercise
    player: str
    replay: TimelineAttemptReplay | ScopeAttemptReplay


def demonstration(exercise: Exercise, planner: TrainingPlanner) -> Demonstration:
    """Work out the best play of an exercise. Raises `Unsolvable` if no safe play is found."""
    if exercise.scope:
        flown = references(exercise, planner).best.attempt
        return Demonstration(exercise, flown.trainee, ScopeAttemptReplay(flown))
    played = reference_play(exercise, planner)
    player = "Optimal planner" if played.proved else "Best planner found"
    return Demonstration(exercise, player, TimelineAttemptReplay(played.attempt))
