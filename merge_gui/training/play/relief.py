"""Gives options back to the trainee when news would otherwise leave no safe plan."""

from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.situation import Relief, Situation
from solvers import Status
from solvers.validation import MAX_WINDOW

_EXTRA_DELAYS_S = (0, 300, 900, 3600, MAX_WINDOW)


def relief_for(before: Situation, after: Situation, planner: TrainingPlanner) -> Relief | None:
    """Return the smallest relief that restores a safe plan, given the situations around news.

    Return None if no relief is needed or none helps. A trainee who had already let a conflict
    become unavoidable before the news gets none either.
    """
    if _has_safe_plan(after, planner):
        return None
    if before.violations and planner.any_safe(before.scenario).status is Status.INFEASIBLE:
        return None
    candidates = [Relief(after.now, extra) for extra in _EXTRA_DELAYS_S]
    if after.world.order != "free":
        candidates += [Relief(after.now, extra, free_order=True) for extra in _EXTRA_DELAYS_S]
    return next(
        (each for each in candidates if _has_safe_plan(after.relieved(each), planner)), None
    )


def _has_safe_plan(situation: Situation, planner: TrainingPlanner) -> bool:
    return not situation.violations or planner.any_safe(situation.scenario).safe
