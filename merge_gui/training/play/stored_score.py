"""The score that is stored with a finished attempt. The `scoring` package works it out.

The field names are keys in the attempts file and in the records.
"""

from dataclasses import dataclass

from merge_gui.training.exercises.scoring_rules import FULL_MARKS

CURRENT_RULES = 3
"""The edition of the rules of flight and scoring. Raise it whenever a log could score otherwise."""
UNNUMBERED_RULES = 2
"""The edition of whatever releases 1.0.0 and 1.1.0 stored, which did not record one."""


@dataclass(frozen=True, order=True)
class AttemptMoment:
    """A place in an attempt: the clock time `at`, after `step` entries of the log."""

    at: int
    step: int


@dataclass(frozen=True)
class Deduction:
    """Points lost, and why."""

    points: int
    reason: str
    moment: AttemptMoment | None = None
    """The moment just before the decision that lost the points. Scores of version 1 have none."""
    ids: tuple[str, ...] = ()
    """The aircraft concerned. The one whose handling lost the points comes first."""


@dataclass(frozen=True)
class Score:
    """The result of an attempt: full marks, less the deductions."""

    safe: bool
    cost: float
    target: float
    """The greatest cost that earns full marks."""
    proved: bool
    """Whether every solve behind `target` ended with a proof."""
    deductions: tuple[Deduction, ...] = ()
    rules: int = CURRENT_RULES
    """The edition of the rules under which the score was given."""

    @property
    def under_earlier_rules(self) -> bool:
        """Whether the score stands as it was given, since today's rules cannot confirm it."""
        return self.rules < CURRENT_RULES

    @property
    def points(self) -> int:
        return FULL_MARKS - sum(each.points for each in self.deductions)
