"""Checks that an exercise can be solved, and is worth solving, before trainees are given it."""

from dataclasses import dataclass
from typing import NamedTuple

from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.lessons import lessons
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.in_progress import Play
from merge_gui.training.play.planner import TrainingPlanner, excess
from merge_gui.training.play.reference import Unsolvable, reference_play, reference_with_margin
from merge_gui.training.play.situation import Relief, Situation
from merge_gui.training.scope.in_progress import ScopePlay
from merge_gui.training.scope.optimal.reference import references
from merge_gui.training.scope.picture import TrafficPicture


@dataclass(frozen=True)
class VettingReport:
    """The findings of `vet` about an exercise that can be solved."""

    exercise: Exercise
    target: float
    """The greatest cost that earns full marks."""
    idle_is_safe: bool
    """Whether the traffic is safe when the trainee does nothing."""
    warnings: tuple[str, ...]


class _Trial(NamedTuple):
    target: float
    proved: bool
    idle: Situation | TrafficPicture
    """The outcome when the trainee does nothing."""


def vet(exercise: Exercise, planner: TrainingPlanner) -> VettingReport:
    """Play the exercise twice, optimally and without any action, and report on the two plays.

    Raises `Unsolvable` if no safe play is found.
    """
    run_trial = _scope_trial if exercise.scope else _timeline_trial
    target, proved, idle = run_trial(exercise, planner)
    warnings = []
    if not idle.violations and not excess(idle.cost, target):
        warnings.append("There is nothing to solve: doing nothing earns full marks.")
    if not proved:
        warnings.append(
            "The optimum could not be proved, so attempts are scored against the best plan found."
        )
    if exercise.exam and any(each.scenario == exercise.scenario for each in lessons()):
        warnings.append("A lesson has this very traffic, and its debrief shows the answer.")
    return VettingReport(exercise, target, not idle.violations, tuple(warnings))


def _scope_trial(exercise: Exercise, planner: TrainingPlanner) -> _Trial:
    found = references(exercise, planner)
    idle = ScopePlay(Attempt.begin(exercise, "Idle"))
    idle.finish()
    target = max(found.best.outcome.cost, found.with_margin.outcome.cost)
    return _Trial(target, found.best.proved, idle.picture)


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
    return _Trial(target, reference.proved, idle.situation)
