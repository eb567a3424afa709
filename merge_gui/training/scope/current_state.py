"""Replays an attempt of either kind, timeline or scope, to its present state, and judges that."""

from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.situation import Situation
from merge_gui.training.scope.picture import TrafficPicture


def current_state(attempt: Attempt) -> Situation | TrafficPicture:
    """Return the attempt's state at its clock. Raises `MoveRefused` for an invalid log."""
    return TrafficPicture.of(attempt) if attempt.exercise.scope else attempt.situation()


def is_safe_state(state: Situation | TrafficPicture) -> bool:
    """Whether a state is safe if nothing more is done. A missed interval on the scope is safe."""
    if isinstance(state, TrafficPicture):
        return not state.sky.losses
    return not state.violations
