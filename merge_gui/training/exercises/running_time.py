"""How long the traffic of a live exercise runs, and whether it fits the time limit."""

import math

from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.scope import ANNOUNCEMENT_LEAD_S, entry_of
from solvers.model.intervals import union_of

SPEEDS = (1, 5, 10, 30, 60)
"""The speeds of the exercise's clock, in simulated seconds for each real second."""
DEFAULT_SPEED = 5
"""The speed to which a faster clock slows when something needs attention."""
REAL_TIME_SPEED = 1
"""The same in an exam, which also starts at this speed."""
_FASTEST_TO_FOLLOW = 10


def running_time_s(exercise: Exercise) -> int:
    """Return the simulated seconds that a live exercise takes if no aircraft is delayed.

    Periods with no aircraft in sight do not count, because the clock skips them.
    """
    world = exercise.world
    in_sight = []
    for index, each in enumerate(world.aircraft):
        if exercise.timing is None:
            appears = entry_of(world, index) - ANNOUNCEMENT_LEAD_S
        else:
            appears = each.nominal - exercise.timing.horizon
        passes = each.nominal if each.pinned is None else each.pinned
        in_sight.append((min(max(appears, exercise.opening), passes), passes))
    return sum(last - first for first, last in union_of(in_sight))


def running_time_text(exercise: Exercise) -> str:
    """Give the running time of a live exercise, and the clock speed that its time limit needs."""
    running_s = running_time_s(exercise)
    text = f"The traffic runs for about {_minutes(running_s)} at × 1"
    limit_s = exercise.time_limit
    if limit_s is None or limit_s >= running_s:
        return f"{text}, plus any delay. The clock can go up to × {SPEEDS[-1]}."
    if running_s > limit_s * SPEEDS[-1]:
        return f"{text}. Even at × {SPEEDS[-1]}, the time limit comes first."
    speed = _speed_text(running_s / limit_s)
    return f"{text}. To end within the time limit, the clock must average × {speed} or more."


def time_limit_warning(exercise: Exercise, *, exam: bool, delay_s: int = 0) -> str:
    """Return a warning if the time limit is too short for the traffic, or else an empty string.

    An `exam` cannot be paused, so it should fit in real time. Any other exercise should fit at a
    speed that can be followed. `delay_s` is the time by which a good play ends later than the
    undelayed traffic.
    """
    limit_s = exercise.time_limit
    if limit_s is None or not exercise.live:
        return ""
    running_s = running_time_s(exercise) + delay_s
    working_speed = REAL_TIME_SPEED if exam else _FASTEST_TO_FOLLOW
    if running_s <= limit_s * working_speed:
        return ""
    speed = _speed_text(running_s / limit_s)
    if running_s > limit_s * SPEEDS[-1]:
        problem = f"Nobody can reach its end, even with the clock at × {SPEEDS[-1]}."
    elif exam:
        problem = f"The clock must average × {speed}, but an exam starts at × 1 and cannot pause."
    else:
        problem = f"The clock must average × {speed}, which is too fast to follow."
    return (
        f"The time limit is too short for {_minutes(running_s)} of traffic. {problem} "
        f"Allow at least {_minutes(running_s / working_speed)}."
    )


def _minutes(seconds: float) -> str:
    return f"{math.ceil(seconds / 60)} min"


def _speed_text(speed: float) -> str:
    return f"{math.ceil(speed * 10) / 10:g}"
