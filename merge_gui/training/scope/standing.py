"""Replays an attempt of either kind, timeline or scope, to its present state."""

from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.situation import Situation
from merge_gui.training.scope.picture import Picture


def standing_of(attempt: Attempt) -> Situation | Picture:
    """Return the attempt's state at its clock. Raises `MoveRefused` for an invalid log."""
    return Picture.of(attempt) if attempt.exercise.scope else attempt.situation()
