"""Runs a job that needs the training planner as a background task."""

from collections.abc import Callable

from merge_gui.state.tasks import Task, TaskFunction
from merge_gui.training.play.planner import TrainingPlanner, TrainingStopped
from merge_gui.training.play.reference import Unsolvable


def planner_work(job: Callable[[TrainingPlanner], object]) -> TaskFunction:
    """Wrap a job that needs a `TrainingPlanner` as work for a `TaskRunner`.

    The work returns the job's value, the `Unsolvable` error that the job raised, or None if the
    task was stopped.
    """

    def work(task: Task) -> object:
        try:
            return job(TrainingPlanner(task.stopped, task.report))
        except TrainingStopped:
            return None
        except Unsolvable as failure:
            return failure

    return work
