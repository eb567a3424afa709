"""Criteria that the user saves with a scenario under a name, to compare them later."""

from dataclasses import dataclass

from solvers import validation
from solvers.criteria.base import Criterion
from solvers.validation import ScenarioError, quote

MAX_KEPT = 50


@dataclass(frozen=True)
class NamedCriterion:
    """A `criterion` saved under a `name`, as an entry of `Scenario.kept_criteria`.

    Building one raises `ScenarioError` if the name is blank or `criterion` is not a `Criterion`.
    """

    name: str
    criterion: Criterion

    def __post_init__(self) -> None:
        validation.name(self.name, "the name of a kept criterion")
        if not isinstance(self.criterion, Criterion):
            raise ScenarioError(
                f"{quote(self.name)} must be a Criterion, not {quote(self.criterion)}"
            )


def check_kept(kept: tuple[NamedCriterion, ...]) -> None:
    """Raise `ScenarioError` if `kept` has more than `MAX_KEPT` criteria or repeats a name."""
    if len(kept) > MAX_KEPT:
        raise ScenarioError(f"{len(kept):,} kept criteria are over the limit of {MAX_KEPT}")
    validation.require_distinct([each.name for each in kept], "kept criterion")
