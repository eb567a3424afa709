"""Criteria: penalties f(x) for a deviation of x seconds from an aircraft's nominal time.

To add one, write a subclass of `Criterion` and list it in `CRITERIA`.
"""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

from solvers.criteria.base import Criterion, Handle
from solvers.criteria.drawn import Drawn
from solvers.criteria.formula.criterion import Formula
from solvers.criteria.linear import Absolute, Asymmetric, Earliest, ThreeZone
from solvers.criteria.named import NamedCriterion
from solvers.criteria.quadratic import Quadratic
from solvers.criteria.ravine import Ravine
from solvers.validation import ScenarioError, quote

CRITERIA: Mapping[str, type[Criterion]] = MappingProxyType(
    {each.kind: each for each in (Earliest, Absolute, Asymmetric, ThreeZone, Quadratic, Ravine)}
)
"""The classes of the built-in criteria, by kind. Each needs only numbers, which have defaults.

`Drawn` and `Formula` are not listed, because they need points or a text.
"""

USER_CRITERION_KEYS: Mapping[str, tuple[str, ...]] = MappingProxyType(
    {Drawn.kind: ("points",), Formula.kind: ("text", "parameters")}
)
"""The keywords that `make_criterion` takes for `Drawn` and `Formula`. The first is required."""


def make_criterion(kind: str, /, **values: Any) -> Criterion:
    """Build a criterion from the name of its kind.

    Parameters
    ----------
    kind
        A key of `CRITERIA`, or "drawn" or "formula".
    **values
        For a built-in kind, values of its parameters; the rest take their defaults. For "drawn",
        `points`. For "formula", `text` and optionally `parameters`.

    Returns
    -------
    Criterion
        The new criterion.

    Raises
    ------
    ScenarioError
        If the kind or a keyword is unknown, a required keyword is missing, or a value is invalid.
    """
    if not isinstance(kind, str) or kind not in (*CRITERIA, *USER_CRITERION_KEYS):
        kinds = ", ".join([*CRITERIA, *USER_CRITERION_KEYS])
        raise ScenarioError(f"unknown criterion {quote(kind)}: choose from {kinds}")
    if kind in CRITERIA:
        return CRITERIA[kind]().replace(**values)
    keys = USER_CRITERION_KEYS[kind]
    required_key = keys[0]
    unknown_keys = values.keys() - keys
    if required_key not in values or unknown_keys:
        raise ScenarioError(f"criterion {kind} is made from {' and '.join(keys)}")
    return Drawn(**values) if kind == Drawn.kind else Formula(**values)


__all__ = [
    "CRITERIA",
    "USER_CRITERION_KEYS",
    "Absolute",
    "Asymmetric",
    "Criterion",
    "Drawn",
    "Earliest",
    "Formula",
    "Handle",
    "NamedCriterion",
    "Quadratic",
    "Ravine",
    "ThreeZone",
    "make_criterion",
]
