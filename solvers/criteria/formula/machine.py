"""A stack machine that evaluates a parsed formula, and its derivatives by the chain rule."""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.criteria.formula.parser import FormulaStep

_StackItem = TypeVar("_StackItem")
_ZERO = np.zeros(())
_ONE = np.ones(())
_COMPARISONS: Mapping[str, np.ufunc] = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}
_OPERATIONS: Mapping[str, Callable[..., Floats]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "negate": np.negative,
    "abs": np.abs,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "log": np.log,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "where": lambda test, yes, no: np.where(np.isnan(test), np.nan, np.where(test != 0, yes, no)),
}


class Jet(NamedTuple):
    """A value with its first and second derivatives with respect to x."""

    value: Floats
    slope: Floats = _ZERO
    curvature: Floats = _ZERO


def values(steps: Sequence[FormulaStep], settings: Mapping[str, float], x: Floats) -> Floats:
    """Evaluate the formula `steps` at each deviation in `x`, with the parameters in `settings`.

    The result is NaN or infinite where the formula is undefined; nothing is raised.
    """
    names = _variables(settings, x)
    return _run(
        steps, lambda step, operands: _evaluate_step(step, operands, names)
    ) + np.zeros_like(x)


def derivatives(steps: Sequence[FormulaStep], settings: Mapping[str, float], x: Floats) -> Jet:
    """Evaluate the formula as `values` does, together with its first two derivatives."""
    names = _variables(settings, x)
    slopes = {"x": _ONE, "u": np.sign(x)}

    def evaluate(step: FormulaStep, operands: Sequence[Jet]) -> Jet:
        value = _evaluate_step(step, [each.value for each in operands], names)
        if step.operation in ("number", "name", "compare"):
            return Jet(value, slopes.get(step.text, _ZERO))
        return Jet(value, *_chain_rule(step.operation, value, operands))

    return Jet(*(each + np.zeros_like(x) for each in _run(steps, evaluate)))


def first_non_finite_step(
    steps: Sequence[FormulaStep], settings: Mapping[str, float], x: float
) -> FormulaStep | None:
    """Return the step that makes the formula's value at `x` NaN or infinite, or None."""
    names = _variables(settings, np.asarray(x, dtype=np.float64))

    def evaluate(
        step: FormulaStep, operands: Sequence[tuple[Floats, FormulaStep | None]]
    ) -> tuple[Floats, FormulaStep | None]:
        value = _evaluate_step(step, [each for each, _ in operands], names)
        if step.operation == "where":
            # The alternative that is not chosen may be undefined without harm.
            test, if_true, if_false = operands
            test_value, _ = test
            operands = [test, if_true if test_value else if_false]
        earlier = (blamed for _, blamed in operands if blamed is not None)
        return value, None if np.isfinite(value) else next(earlier, step)

    return _run(steps, evaluate)[1]


def _run(
    steps: Sequence[FormulaStep],
    evaluate: Callable[[FormulaStep, Sequence[_StackItem]], _StackItem],
) -> _StackItem:
    stack: list[_StackItem] = []
    with np.errstate(all="ignore"):
        for step in steps:
            first = len(stack) - step.arity
            stack[first:] = [evaluate(step, stack[first:])]
    return stack[0]


def _variables(settings: Mapping[str, float], x: Floats) -> dict[str, Floats]:
    x = np.asarray(x, dtype=np.float64)
    return {name: np.asarray(value) for name, value in settings.items()} | {"x": x, "u": np.abs(x)}


def _evaluate_step(
    step: FormulaStep, operands: Sequence[Floats], names: Mapping[str, Floats]
) -> Floats:
    if step.operation == "number":
        return np.asarray(float(step.text))
    if step.operation == "name":
        return names[step.text]
    if step.operation != "compare":
        return _OPERATIONS[step.operation](*operands)
    holds = _ONE
    for sign, (left, right) in zip(step.text.split(), pairwise(operands), strict=True):
        undefined = np.isnan(left) | np.isnan(right)
        holds = holds * np.where(undefined, np.nan, _COMPARISONS[sign](left, right))
    return holds


def _chain_rule(operation: str, value: Floats, operands: Sequence[Jet]) -> tuple[Floats, Floats]:
    a, b = operands[0], operands[-1]
    match operation:
        case "+":
            return a.slope + b.slope, a.curvature + b.curvature
        case "-":
            return a.slope - b.slope, a.curvature - b.curvature
        case "*":
            second_derivative = (
                a.curvature * b.value + 2 * a.slope * b.slope + a.value * b.curvature
            )
            return a.slope * b.value + a.value * b.slope, second_derivative
        case "/":
            slope = (a.slope - value * b.slope) / b.value
            return slope, (a.curvature - 2 * slope * b.slope - value * b.curvature) / b.value
        case "^":
            return _power_derivatives(value, a, b)
        case "negate":
            return -a.slope, -a.curvature
        case "abs":
            return _composition_derivatives(a, np.sign(a.value), _ZERO)
        case "sqrt":
            return _composition_derivatives(a, 0.5 / value, -0.25 / value**3)
        case "exp":
            return _composition_derivatives(a, value, value)
        case "log":
            return _composition_derivatives(a, 1 / a.value, -1 / a.value**2)
        case "where":
            return _select(a.value != 0, operands[1], b)[1:]
        case _:
            # min or max: take the derivatives of the operand that gave the value.
            return reduce(lambda rest, each: _select(each.value == value, each, rest), operands)[1:]


def _power_derivatives(value: Floats, base: Jet, power: Jet) -> tuple[Floats, Floats]:
    a = base.value
    p = power.value
    slope, second_derivative = _composition_derivatives(
        base, _product_or_zero(p, a ** (p - 1)), _product_or_zero(p * (p - 1), a ** (p - 2))
    )
    # These terms vanish for a constant power, whose base may then be negative.
    log = np.log(a)
    by_power, by_power_twice = _composition_derivatives(power, value * log, value * log**2)
    mixed = _product_or_zero(2 * base.slope * power.slope, a ** (p - 1) * (1 + p * log))
    return slope + by_power, second_derivative + by_power_twice + mixed


def _composition_derivatives(inner: Jet, slope: Floats, curvature: Floats) -> tuple[Floats, Floats]:
    """Return the first two derivatives of g(inner), given the `slope` and `curvature` of g."""
    second_derivative = _product_or_zero(inner.slope**2, curvature) + _product_or_zero(
        inner.curvature, slope
    )
    return _product_or_zero(inner.slope, slope), second_derivative


def _product_or_zero(factor: Floats, other: Floats) -> Floats:
    """Multiply, taking 0 × infinity as 0: a term that does not vary adds no slope."""
    return np.where(factor == 0, 0, factor * other)


def _select(test: Bools, yes: Jet, no: Jet) -> Jet:
    return Jet(*(np.where(test, one, other) for one, other in zip(yes, no, strict=True)))
