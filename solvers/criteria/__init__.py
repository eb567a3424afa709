"""The criteria. A new one is a subclass of `Criterion` and an entry in `CRITERIA`."""

from collections.abc import Mapping
from types import MappingProxyType

from solvers.criteria.base import Criterion, Handle
from solvers.criteria.linear import Absolute, Asymmetric, Earliest, ThreeZone
from solvers.criteria.quadratic import Quadratic
from solvers.criteria.ravine import Ravine
from solvers.validation import ScenarioError, shown

CRITERIA: Mapping[str, type[Criterion]] = MappingProxyType(
    {each.kind: each for each in (Earliest, Absolute, Asymmetric, ThreeZone, Quadratic, Ravine)}
)


def make_criterion(kind: str, /, **values: float) -> Criterion:
    """The criterion of this kind, with its defaults for the parameters left out."""
    if not isinstance(kind, str) or kind not in CRITERIA:
        raise ScenarioError(f"unknown criterion {shown(kind)}: choose from {', '.join(CRITERIA)}")
    return CRITERIA[kind]().replace(**values)


__all__ = [
    "CRITERIA",
    "Absolute",
    "Asymmetric",
    "Criterion",
    "Earliest",
    "Handle",
    "Quadratic",
    "Ravine",
    "ThreeZone",
    "make_criterion",
]
