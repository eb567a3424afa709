"""The written criterion: a formula in x, in which every other name is a parameter."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from solvers import validation
from solvers.arrays import Floats
from solvers.criteria.formula import machine
from solvers.criteria.formula.parser import (
    FUNCTIONS,
    VARIABLES,
    formula_error,
    parameter_names,
    parse,
)
from solvers.criteria.user_defined import UserCriterion, clip_to_finite
from solvers.parameters import Parameter
from solvers.rounding import round_up
from solvers.validation import MAX_COEFFICIENT, ScenarioError, quote

MAX_PARAMETERS = 20
_MAX_SYMBOL_LENGTH = 16
_PARAMETER_RANGE = (-MAX_COEFFICIENT, MAX_COEFFICIENT)
# A new parameter starts at 1, which changes nothing as a factor, a divisor or a power.
_NEW_PARAMETER_VALUE = 1.0


@dataclass(frozen=True, init=False)
class Formula(UserCriterion):
    """A penalty written as a formula, such as `where(x < 0, 2*u, min(u, d))`.

    The text is parsed and is never run as Python. The manual lists its operators and
    functions.

    Parameters
    ----------
    text
        The formula, of at most 1,000 characters. `x` is the deviation in seconds and `u` is |x|.
    parameters
        A value for every other name in the text; at most 20.

    Attributes
    ----------
    settings
        The parameters as pairs of name and value, in the order of their first use in the text.

    Raises
    ------
    ScenarioError
        If the text cannot be parsed or uses a name that has no value, or a parameter is invalid.
    """

    kind = "formula"
    title = "Written"

    text: str
    settings: tuple[tuple[str, float], ...]

    def __init__(self, text: str, parameters: Mapping[str, float] | None = None) -> None:
        used = parameter_names(validation.text(text, "criterion formula: text"))
        given = _checked_parameters({} if parameters is None else parameters)
        for name, position in used.items():
            if name not in given:
                known = ", ".join([*VARIABLES, *given])
                raise formula_error(f"unknown name {quote(name)}: the names are {known}", position)
        names = dict.fromkeys([*used, *sorted(given)])
        validation.set_fields(
            self, text=text, settings=tuple((name, given[name]) for name in names)
        )

    @property
    def summary(self) -> str:  # type: ignore[override]
        """A sentence that gives the user the formula and the values of its parameters."""
        where = "x is the delay in seconds"
        if any(step.text == "u" for step in parse(self.text)):
            where += ", u = |x|"
        values = "".join(f", {name} = {value:g}" for name, value in self.settings)
        return f"The cost is {' '.join(self.text.split())}, where {where}{values}."

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:  # type: ignore[override]
        """A description of each parameter, with a slider range that suits its present value."""
        return tuple(_describe_parameter(name, value) for name, value in self.settings)

    def raw(self, x: Floats) -> Floats:
        """Evaluate the formula at each deviation in `x`. The result may be NaN or infinite."""
        return machine.values(parse(self.text), self.values(), x)

    def slope(self, x: Floats) -> Floats:
        """Return f′(x) by the chain rule, or 0 where that is undefined."""
        return clip_to_finite(machine.derivatives(parse(self.text), self.values(), x).slope)

    def curvature(self, x: Floats) -> Floats:
        """Return f″(x) by the chain rule, or 0 where that is undefined."""
        return clip_to_finite(machine.derivatives(parse(self.text), self.values(), x).curvature)

    def cause_at(self, x: float) -> str:
        """Return a clause that names the operation which is not finite at `x`, if any is."""
        step = machine.first_non_finite_step(parse(self.text), self.values(), x)
        return f", from {step.operation!r} at character {step.position + 1}" if step else ""

    def values(self) -> dict[str, float]:
        """Return the value of each parameter, by name."""
        return dict(self.settings)

    def replace(self, /, **changes: float) -> Self:
        """Return the same text with the given parameters changed, or raise `ScenarioError`."""
        for name in changes:
            self.parameter(name)
        return type(self)(self.text, self.values() | changes)

    def rewritten(self, text: str) -> Self:
        """Return a formula with another `text`, keeping the values of the names that remain.

        A new name becomes a parameter with the value 1. Raises `ScenarioError` if the text is
        invalid.
        """
        values = self.values()
        return type(self)(
            text, {n: values.get(n, _NEW_PARAMETER_VALUE) for n in parameter_names(text)}
        )


def _checked_parameters(given: object) -> dict[str, float]:
    owner = "criterion formula"
    if not isinstance(given, Mapping):
        raise ScenarioError(f"{owner}: parameters must be names with values, not {quote(given)}")
    if len(given) > MAX_PARAMETERS:
        raise ScenarioError(
            f"{owner}: {len(given):,} parameters are over the limit of {MAX_PARAMETERS}"
        )
    for name in given:
        if not isinstance(name, str) or not name.isidentifier() or name in (*VARIABLES, *FUNCTIONS):
            raise ScenarioError(f"{owner}: {quote(name)} cannot be the name of a parameter")
    return {
        n: validation.number(value, f"{owner}: {n}", *_PARAMETER_RANGE)
        for n, value in given.items()
    }


def _describe_parameter(name: str, value: float) -> Parameter:
    """Describe a parameter whose slider reaches a round number at least three times `value`."""
    least = max(3 * abs(value), 1e-6) if value else 10
    top = min(round_up(least), MAX_COEFFICIENT)
    step = 10.0 ** math.floor(math.log10(top / 99))
    symbol = name if len(name) <= _MAX_SYMBOL_LENGTH else f"{name[: _MAX_SYMBOL_LENGTH - 1]}…"
    return Parameter(
        name, symbol, value, "", (-top if value < 0 else 0, top), step, allowed=_PARAMETER_RANGE
    )
