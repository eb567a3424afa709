"""Checks that an exercise can be solved, and is worth solving, before trainees are given it."""

from dataclasses import dataclass
from typing import NamedTuple

from merge_gui.training.authoring.workload import Workload, left_alone, workload_of
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.lessons import lessons
from merge_gui.training.exercises.running_time import time_limit_warning
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.in_progress import Play
from merge_gui.training.play.planner import TrainingPlanner, excess
from merge_gui.training.play.reference import Unsolvable, reference_play, reference_with_margin
from merge_gui.training.play.situation import Relief, Situation
from merge_gui.training.scope.current_state import is_safe_state
from merge_gui.training.scope.optimal.reference import references
from merge_gui.training.scope.picture import TrafficPicture
from solvers.explain.wording import join_names


@dataclass(frozen=True)
class VettingReport:
    """The findings of `vet` about an exercise that can be solved."""

    exercise: Exercise
    target: float
    """The greatest cost that earns full marks. On the scope, it is in seconds of delay."""
    idle_is_safe: bool
    """Whether the traffic is safe when the trainee does nothing."""
    warnings: tuple[str, ...]
    workload: Workload | None
    """How much work the traffic is; None on the timeline."""


class _Trial(NamedTuple):
    target: float
    proved: bool
    idle: Situation | TrafficPicture
    """The outcome when the trainee does nothing."""
    ends: int
    """The second at which the last aircraft passes in the optimal play."""
    workload: Workload | None = None


def vet(exercise: Exercise, planner: TrainingPlanner) -> VettingReport:
    """Play the exercise twice, optimally and without any action, and report on the two plays.

    Raises `Unsolvable` if no safe play is found.
    """
    run_trial = _scope_trial if exercise.scope else _timeline_trial
    target, proved, idle, ends, workload = run_trial(exercise, planner)
    warnings = []
    if not idle.violations and not excess(idle.cost, target):
        warnings.append("There is nothing to solve: doing nothing earns full marks.")
    elif workload and workload.points_if_idle >= exercise.pass_mark:
        warnings.append("There is little to solve: doing nothing passes.")
    if not proved:
        warnings.append(
            "The optimum could not be proved, so attempts are scored against the best plan found."
        )
    if exercise.exam and any(each.scenario == exercise.scenario for each in lessons()):
        warnings.append("A lesson has this very traffic, and its debrief shows the answer.")
    if exercise.exam and (aids := _aids_that_give_the_answer(exercise)):
        warnings.append(f"This exam allows {join_names(aids)}, which can give the answer away.")
    delay_s = max(ends - int(exercise.scenario.nominal.max()), 0)
    if too_short := time_limit_warning(exercise, exam=bool(exercise.exam), delay_s=delay_s):
        warnings.append(too_short)
    return VettingReport(exercise, target, is_safe_state(idle), tuple(warnings), workload)


def _aids_that_give_the_answer(exercise: Exercise) -> list[str]:
    aids = ["hints"] if exercise.aids.hints else []
    if exercise.scope and exercise.scope.time_to_lose:
        aids.append("the time to lose")
    return aids


def _scope_trial(exercise: Exercise, planner: TrainingPlanner) -> _Trial:
    found = references(exercise, planner)
    idle = left_alone(exercise)
    workload = workload_of(idle, planner)
    return _Trial(found.target, found.best.proved, idle.picture, found.best.outcome.end, workload)


def _timeline_trial(exercise: Exercise, planner: TrainingPlanner) -> _Trial:
    reference = reference_play(exercise, planner)
    for entry in reference.attempt.log:
        if isinstance(entry, Relief) and (entry.extra or entry.free_order):
            raise Unsolvable(
                f"At {exercise.scenario.clock(entry.at)} even an optimal planner is left with no "
                "safe plan. Lengthen the horizon, give more notice of events, or widen the windows."
            )
    idle = Play(Attempt.begin(exercise, "Idle"))
    idle.finish(planner)
    target = max(reference.outcome.cost, reference_with_margin(reference, planner).outcome.cost)
    return _Trial(target, reference.proved, idle.situation, max(reference.outcome.times))
