"""Replays an attempt of either kind, timeline or scope, to its present state."""

from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.situation import Situation
from merge_gui.training.scope.picture import TrafficPicture


def current_state(attempt: Attempt) -> Situation | TrafficPicture:
    """Return the attempt's state at its clock. Raises `MoveRefused` for an invalid log."""
    return TrafficPicture.of(attempt) if attempt.exercise.scope else attempt.situation()
