"""Designs: named copies of the parts of a scenario that decide how much traffic it can carry."""

from dataclasses import dataclass
from typing import Any, TypeVar

from solvers import validation
from solvers.model.definition import ScenarioDefinition
from solvers.validation import ScenarioError, quote

PARTS = ("separation", "routes", "points", "between_finals", "order", "chart")
"""The fields of a scenario that belong to a design."""

_Scenario = TypeVar("_Scenario", bound=ScenarioDefinition)


@dataclass(frozen=True)
class Design:
    """A named airspace design, which a capacity study compares with others.

    Parameters
    ----------
    name
        A name that is unique among the study's designs.
    layout : Scenario
        The scenario to copy. Its routes, points, separations, order rule and chart are kept. Its
        aircraft, closures, criterion and study are dropped.

    Raises
    ------
    ScenarioError
        If the name is blank, or `layout` is not a scenario.
    """

    name: str
    # `Scenario` contains designs, so this module cannot name that class.
    layout: Any

    def __post_init__(self) -> None:
        validation.name(self.name, "a design's name")
        if not isinstance(self.layout, ScenarioDefinition):
            raise ScenarioError(f"a design needs a scenario, not {quote(self.layout)}")
        validation.set_fields(self, layout=layout_of(self.layout))


def layout_of(scenario: _Scenario) -> _Scenario:
    """Return a copy of `scenario` with only its `PARTS`, and no closures at its points."""
    parts = parts_of(scenario)
    parts["points"] = [point.replace(closures=()) for point in scenario.points]
    return type(scenario)((), **parts)


def parts_of(scenario: ScenarioDefinition) -> dict[str, Any]:
    """Return the fields of `scenario` that belong to a design, by name."""
    return {part: getattr(scenario, part) for part in PARTS}
