"""The schedules, replay and advice in the debrief of a timeline attempt."""

from dataclasses import dataclass

from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.improvements import Change, best_changes
from merge_gui.training.play.in_progress import Play
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.reference import reference_play, reference_with_margin
from merge_gui.training.scoring.marking import Assessment
from merge_gui.training.scoring.timeline.assessment import assess
from merge_gui.training.scoring.timeline.figures import (
    ComparedSchedule,
    first_come_first_served,
    measure_schedule,
)
from merge_gui.training.scoring.timeline.replay_frames import TimelineAttemptReplay, TimelineFrame
from merge_gui.wording import format_cost, format_count
from solvers import Status


@dataclass(frozen=True)
class TimelineReview:
    """A finished timeline attempt, compared with other schedules for its traffic."""

    attempt: Attempt
    """The attempt, played to its end."""
    assessment: Assessment
    schedules: tuple[ComparedSchedule, ...]
    """The schedules to compare. The trainee's comes first."""
    changes: tuple[Change, ...]
    """The changes that would have improved the trainee's schedule most."""
    frames: tuple[TimelineFrame, ...]

    @property
    def overlay_schedules(self) -> list[ComparedSchedule]:
        """The other schedules for exactly the trainee's traffic, which can share its time axis."""
        return [each for each in self.schedules[1:] if each.label]

    @property
    def advice(self) -> list[str]:
        return [f"{change.text} {_benefit_text(change)}" for change in self.changes]


def review(attempt: Attempt, planner: TrainingPlanner) -> TimelineReview:
    """Play a timeline attempt to its end, and compare it with the reference plays.

    Raises `Unsolvable` if there is no safe reference play.
    """
    exercise = attempt.exercise
    play = Play(attempt)
    attempt = play.finish(planner)
    outcome = play.situation
    reference = reference_play(exercise, planner)
    with_margin = reference_with_margin(reference, planner)
    traffic = outcome.traffic
    first_come = first_come_first_served(traffic)
    schedules = [
        measure_schedule("You", traffic, outcome.times),
        measure_schedule("First come, first served", traffic, first_come, "First come"),
    ]
    if with_margin is not reference:
        name = f"With {exercise.tolerance} s margins"
        schedules.append(
            measure_schedule(name, with_margin.outcome.traffic, with_margin.outcome.times)
        )
    if exercise.live:
        name = "Optimal planner" if reference.proved else "Best planner found"
        schedules.append(measure_schedule(name, reference.outcome.traffic, reference.outcome.times))
    best = planner.best(traffic)
    changes = []
    if best.safe and best.times is not None:
        name = label = "Optimum" if best.status is Status.OPTIMAL else "Best found"
        if exercise.live:
            name, label = f"{name} with hindsight", "Hindsight"
        schedules.append(measure_schedule(name, traffic, best.times, label))
        changes = best_changes(traffic, outcome.times, best.times, planner)
    assessment = assess(attempt, reference, with_margin, planner)
    frames = tuple(TimelineAttemptReplay(attempt).frames)
    return TimelineReview(attempt, assessment, tuple(schedules), tuple(changes), frames)


def _benefit_text(change: Change) -> str:
    if change.mended:
        return f"This removes {format_count(change.mended, 'conflict')}."
    return f"This saves {format_cost(change.gain)}."
