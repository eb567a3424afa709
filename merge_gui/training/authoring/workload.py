"""Measures how much work the traffic of a scope exercise is, by flying it."""

from dataclasses import dataclass

from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.in_progress import ScopePlay
from merge_gui.training.scope.optimal.reference import references
from merge_gui.training.scoring.debrief import debrief

NOTABLE_DELAY_S = 15
"""An aircraft that is moved by no more than this is only being tidied up."""


@dataclass(frozen=True)
class Workload:
    """What the optimal controller has to do in an exercise, and what doing nothing gives."""

    aircraft: int
    cleared: int
    """The number of aircraft that need a clearance to lose or gain over `NOTABLE_DELAY_S`."""
    mean_delay_s: float
    """The mean of the seconds that it makes an aircraft lose or gain."""
    longest_delay_s: int
    unsafe_if_idle: int
    """The number of aircraft that lose separation or break a closure if nothing is said."""
    points_if_idle: int

    @property
    def share_cleared(self) -> float:
        return self.cleared / self.aircraft

    @property
    def text(self) -> str:
        if self.unsafe_if_idle:
            idle = f"leaves {self.unsafe_if_idle} of them unsafe"
        else:
            idle = f"is safe, and scores {self.points_if_idle}"
        return (
            f"In the best play, {self.cleared} of the {self.aircraft} aircraft must lose or gain "
            f"over {NOTABLE_DELAY_S} s. The mean for all is {self.mean_delay_s:.0f} s, and the "
            f"most is {self.longest_delay_s} s. Doing nothing {idle}."
        )


def workload_of(idle: ScopePlay, planner: TrainingPlanner) -> Workload:
    """Measure a scope exercise, given its play from `left_alone`.

    Raises `Unsolvable` if no safe play is found.
    """
    best = references(idle.attempt.exercise, planner).best.outcome.sky
    delays = [abs(best.times[each.id] - each.nominal) for each in best.traffic.aircraft]
    unsafe = {name for each in idle.picture.sky.losses for name in each.ids}
    return Workload(
        aircraft=len(delays),
        cleared=sum(each > NOTABLE_DELAY_S for each in delays),
        mean_delay_s=sum(delays) / len(delays),
        longest_delay_s=max(delays),
        unsafe_if_idle=len(unsafe),
        points_if_idle=0 if unsafe else debrief(idle.attempt, planner).score.points,
    )


def left_alone(exercise: Exercise) -> ScopePlay:
    """Return a finished play of a scope exercise in which nothing is said."""
    idle = ScopePlay(Attempt.begin(exercise, "Idle"))
    idle.finish()
    return idle
