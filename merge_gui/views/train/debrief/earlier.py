"""The debrief of an attempt that was scored under earlier rules, which today's do not judge."""

from contextlib import suppress
from dataclasses import dataclass

from merge_gui.training.exercises.scoring_rules import FULL_MARKS
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.planner import TrainingPlanner, excess
from merge_gui.training.play.reference import Unsolvable
from merge_gui.training.play.situation import MoveRefused
from merge_gui.training.play.stored_score import AttemptMoment, Score
from merge_gui.training.records.earlier_logs import FittedLog, entry_text, fitted_log
from merge_gui.training.scope.in_progress import ScopePlay
from merge_gui.training.scoring.debrief import Debrief, Note, circumstances, debrief
from merge_gui.training.scoring.scope.replay import ScopeAttemptReplay
from merge_gui.training.scoring.timeline.replay_frames import TimelineAttemptReplay
from merge_gui.wording import format_cost, format_count
from solvers import ScenarioError
from solvers.airspace import Unable

LOG_HEADERS = ("Clock", "What was done")


@dataclass(frozen=True)
class EarlierDebrief:
    """A stored score with its deductions and its log. Its texts are named as a `Debrief`'s are."""

    attempt: Attempt
    score: Score
    fitted: FittedLog
    replay: ScopeAttemptReplay | TimelineAttemptReplay | None
    """The log as it is flown today, or None if it cannot be."""

    @property
    def marks(self) -> str:
        return f"{self.score.points} / {FULL_MARKS}"

    @property
    def passed(self) -> bool:
        return self.attempt.passed

    @property
    def headline(self) -> str:
        if not self.score.safe:
            return "Unsafe, by the rules of its time"
        if not self.passed:
            return f"Under the pass mark of {self.attempt.exercise.pass_mark}"
        return "Passed, by the rules of its time"

    @property
    def summary(self) -> str:
        score = self.score
        text = "It broke a rule of safety as it then stood, and so scored nothing."
        if score.safe:
            costs = f"{format_cost(score.cost)} against a target of {format_cost(score.target)}"
            text = f"It was judged safe, at a cost of {costs}."
        return " ".join([text, *circumstances(self.attempt)])

    @property
    def notes(self) -> list[tuple[str, list[Note]]]:
        """The sections, each a heading with its lines: lost points, and the lesson."""
        lost = [
            Note(f"−{each.points}", each.reason, self._in_replay(each.moment), each.ids)
            for each in self.score.deductions
        ]
        sections = [("Points lost", lost or [Note("", "None.")])]
        if takeaway := self.attempt.exercise.takeaway:
            sections.append(("Remember", [Note("", takeaway)]))
        return sections

    @property
    def log(self) -> list[tuple[str, str]]:
        """A row under `LOG_HEADERS` for each entry of the stored log."""
        exercise = self.attempt.exercise
        clock = exercise.scenario.clock
        return [
            (clock(each.at) if exercise.live else "", entry_text(each, exercise))
            for each in self.attempt.log
        ]

    @property
    def replay_caveat(self) -> str:
        """How far the replay can be trusted."""
        if self.replay is None:
            return "This log cannot be replayed today. Its score stands as it was given."
        text = "The replay flies the log as aircraft fly today, and may differ from what was seen."
        if count := len(self.fitted.left_out):
            text += f" It leaves out {format_count(count, 'instruction')} that cannot be followed."
        return f"{text} The score stands as it was given."

    def _in_replay(self, moment: AttemptMoment | None) -> AttemptMoment | None:
        if moment is None or self.replay is None:
            return None
        skipped = sum(place < moment.step for place in self.fitted.left_out)
        return AttemptMoment(moment.at, moment.step - skipped)


def debrief_under_its_rules(attempt: Attempt, planner: TrainingPlanner) -> Debrief | EarlierDebrief:
    """Return the debrief of any submitted attempt, scoring it first if it has no score.

    A timeline attempt of an earlier release keeps its comparisons if they agree with its score.
    Raises `Unsolvable` only for an attempt that falls under today's rules.
    """
    score = attempt.score
    if score is None or not score.under_earlier_rules:
        return debrief(attempt, planner)
    if attempt.exercise.scope is None:
        with suppress(MoveRefused, Unsolvable):
            full = debrief(attempt, planner)
            if full.attempt == attempt and _agrees_with_its_score(full):
                return full
    try:
        fitted = fitted_log(attempt)
        return EarlierDebrief(attempt, score, fitted, _replay_of(fitted.attempt))
    except (MoveRefused, ScenarioError, Unable):
        return EarlierDebrief(attempt, score, FittedLog(attempt), None)


def _agrees_with_its_score(shown: Debrief) -> bool:
    score = shown.score
    today = shown.review.assessment
    pairs = ((score.cost, today.cost), (score.target, today.target))
    figures_differ = any(excess(one, other) or excess(other, one) for one, other in pairs)
    return not figures_differ and score.safe == (not today.breaches)


def _replay_of(attempt: Attempt) -> ScopeAttemptReplay | TimelineAttemptReplay:
    if attempt.exercise.scope:
        return ScopeAttemptReplay(ScopePlay(attempt).finish())
    return TimelineAttemptReplay(attempt)
