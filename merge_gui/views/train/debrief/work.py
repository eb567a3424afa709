"""The background task that scores a submitted attempt and builds its debrief."""

from merge_gui.state.tasks import Task
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.records.sittings import with_precedents
from merge_gui.training.scoring.debrief import Debrief
from merge_gui.views.train.archive import Snapshot
from merge_gui.views.train.debrief.earlier import EarlierDebrief, debrief_under_its_rules
from merge_gui.views.train.planner_work import planner_work


def work_out_debrief(attempt: Attempt, known: Snapshot, task: Task) -> object:
    """Return the attempt's debrief, or else what `planner_work` returns for a failure or a stop.

    An attempt that is scored now first notes its precedents. For an exam the records are read
    again, since another window may have shown its traffic in the meantime.
    """

    def job(planner: TrainingPlanner) -> Debrief | EarlierDebrief:
        if attempt.closed or attempt.rehearsal:
            return debrief_under_its_rules(attempt, planner)
        latest = known.refreshed(task.stopped) if attempt.exercise.exam else known
        noted = with_precedents(attempt, latest.attempts, latest.viewings)
        return debrief_under_its_rules(noted, planner)

    return planner_work(job)(task)
