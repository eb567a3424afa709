"""The debrief of a timeline or scope attempt: its score, and the texts that explain the score."""

from dataclasses import dataclass
from typing import NamedTuple

from merge_gui.training.exercises.scoring_rules import FULL_MARKS
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.planner import TrainingPlanner, excess
from merge_gui.training.play.stored_score import AttemptMoment, Score
from merge_gui.training.scope.worked_part import WorkedPart, worked_part
from merge_gui.training.scoring.marking import less_unworked_share, score_of
from merge_gui.training.scoring.scope.review import ScopeReview
from merge_gui.training.scoring.scope.review import review as scope_review
from merge_gui.training.scoring.timeline.review import TimelineReview, review
from merge_gui.wording import format_cost


class Note(NamedTuple):
    """One line of a debrief. `marker` is the points lost, the line's number, or empty."""

    marker: str
    text: str
    moment: AttemptMoment | None = None
    ids: tuple[str, ...] = ()
    """The aircraft concerned. The one to select in the replay comes first."""


@dataclass(frozen=True)
class Debrief:
    """A scored attempt with its review, and the texts to show about it."""

    attempt: Attempt
    score: Score
    review: TimelineReview | ScopeReview
    worked: WorkedPart | None = None
    """The part that was reviewed, if time ran out before all the traffic had been seen."""

    @property
    def marks(self) -> str:
        return "Not scored" if self.attempt.rehearsal else f"{self.score.points} / {FULL_MARKS}"

    @property
    def passed(self) -> bool:
        """Whether the pass mark was reached. A rehearsal passes if it is safe."""
        if self.attempt.rehearsal:
            return self.score.safe
        return self.score.points >= self.attempt.exercise.pass_mark

    @property
    def headline(self) -> str:
        score, exercise = self.score, self.attempt.exercise
        if not score.safe:
            return "Unsafe as it stood when time ran out" if self.worked else "Unsafe"
        if isinstance(self.review, ScopeReview) and self.review.own.outcome.sky.troubles:
            trouble = self.review.own.outcome.sky.troubles[0]
            return f"Separation kept, but {trouble.message}"
        if self.worked and self.worked.danger:
            return "Time ran out with the traffic not yet made safe"
        if self.worked:
            return "Safe until time ran out"
        if not self.passed:
            return f"Safe, but under the pass mark of {exercise.pass_mark}"
        if exercise.scope:
            return "Safe, with room to improve" if score.deductions else "Safe and efficient"
        if excess(score.cost, score.target):
            return "Safe, with room to improve"
        if exercise.tolerance:
            return "Safe and efficient"
        if not score.proved:
            return "Safe, and as good as the best plan found"
        return "Safe and optimal on what you knew" if exercise.live else "Safe and optimal"

    @property
    def summary(self) -> str:
        """A comparison of the trainee's result with the target, and any special circumstances."""
        if isinstance(self.review, ScopeReview):
            sentences = self._scope_summary(self.review)
        else:
            sentences = [self._timeline_summary()]
        sentences += circumstances(self.attempt)
        if self.worked:
            sentences.append(self.worked.text)
            if self.worked.danger:
                sentences.append(self.worked.danger.text)
        return " ".join(each for each in sentences if each)

    @property
    def notes(self) -> list[tuple[str, list[Note]]]:
        """The sections, each a heading with its lines: lost points, advice, and the lesson."""
        sections = []
        if not self.attempt.rehearsal:
            lost = [
                Note(f"−{each.points}", each.reason, each.moment, each.ids)
                for each in self.score.deductions
            ]
            sections.append(("Points lost", lost or [Note("", "None.")]))
        advice = [Note(f"{number}.", text) for number, text in enumerate(self.review.advice, 1)]
        if advice:
            sections.append((self._advice_heading(), advice))
        if takeaway := self.attempt.exercise.takeaway:
            sections.append(("Remember", [Note("", takeaway)]))
        return sections

    def rehearsal_from(self, moment: AttemptMoment) -> Attempt:
        """Return a rehearsal from a moment of the replay.

        On the scope it has all the traffic, even if time ran out and the replay shows only a part.
        """
        if self.worked is None or self.attempt.exercise.scope is None:
            return self.review.attempt.rehearsed_from(moment)
        step = sum(each.at < moment.at for each in self.attempt.log)
        return self.attempt.rehearsed_from(AttemptMoment(moment.at, step))

    def _scope_summary(self, review: ScopeReview) -> list[str]:
        if not self.score.safe:
            return ["Safety comes first: a loss of separation, or a closure broken, scores 0."]
        return [review.delay_text, review.advantage_text]

    def _timeline_summary(self) -> str:
        score, exercise = self.score, self.attempt.exercise
        if not score.safe:
            return "Safety is pass or fail: a plan that breaks a rule scores nothing."
        basis = "the best play" if score.proved else "the best play found (not proved)"
        if exercise.live:
            basis += " on what you knew"
        if exercise.tolerance:
            basis += f", with {exercise.tolerance} s margins"
        if self.review.assessment.luck:
            basis += ", allowing for bad luck"
        return (
            f"Your plan costs {format_cost(score.cost)}; "
            f"the target is {format_cost(score.target)}: {basis}."
        )

    def _advice_heading(self) -> str:
        exercise, score = self.attempt.exercise, self.score
        if exercise.scope:
            return "What the optimal controller said"
        if not score.safe:
            heading = "What would have made it safe"
        elif excess(score.cost, score.target):
            heading = "What would have gained most"
        else:
            heading = "Cheaper still, for no more points"
        return f"{heading}, with hindsight" if exercise.live else heading


def debrief(attempt: Attempt, planner: TrainingPlanner) -> Debrief:
    """Finish, review and score an attempt. An attempt that has a score already keeps it.

    Raises `Unsolvable` if there is no safe reference play to compare with.
    """
    review_of = scope_review if attempt.exercise.scope else review
    if (worked := worked_part(attempt)) is not None:
        reviewed = review_of(worked.attempt, planner)
        earned = less_unworked_share(score_of(reviewed.attempt, reviewed.assessment), worked)
        score = attempt.score or earned
        # The attempt keeps its clock, which says where the time ran out.
        return Debrief(attempt.replace(submitted=True, score=score), score, reviewed, worked)
    reviewed = review_of(attempt, planner)
    score = attempt.score or score_of(reviewed.attempt, reviewed.assessment)
    return Debrief(reviewed.attempt.replace(score=score), score, reviewed)


def circumstances(attempt: Attempt) -> list[str]:
    """Return sentences on anything unusual about an attempt. None reveals the solution."""
    sentences = []
    if attempt.timed_out:
        sentences.append("Time ran out, and the plan was handed in as it stood.")
    if attempt.interruptions:
        how_often = "once" if attempt.interruptions == 1 else f"{attempt.interruptions} times"
        sentences.append(f"The exam was interrupted {how_often}.")
    return sentences
