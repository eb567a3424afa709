"""The base class of all criteria, and the small types that its methods return."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Floats
from solvers.parameters import Parameter
from solvers.validation import ScenarioError, quote, set_fields


class Zones(NamedTuple):
    """A piecewise-linear penalty with three zones, as in Fig. 1 of Spiridonov and Kumkov.

    Attributes
    ----------
    k_minus
        The cost of each second gained.
    k_plus1
        The cost of each second of delay up to `delta`.
    k_plus2
        The cost of each second of delay beyond `delta`.
    delta
        The delay, in seconds, at which the slope changes.
    """

    k_minus: float
    k_plus1: float
    k_plus2: float
    delta: float


class Handle(NamedTuple):
    """A point on a criterion's curve that the user can drag to change the curve's shape."""

    x: float
    """The deviation at which the handle sits, in seconds."""
    sideways: str | None = None
    """The parameter that a sideways drag sets to the new `x`, if any."""
    upward: str | None = None
    """The parameter that a vertical drag changes, if any. f(x) must be linear in it."""


@dataclass(frozen=True)
class Criterion(ABC):
    """The penalty f(x) for a deviation of x seconds from the nominal time, before weights.

    x is negative when an aircraft is early. A subclass is a frozen dataclass with one field for
    each of its `parameters`. Building one raises `ScenarioError` if a parameter is outside its
    allowed range.

    Attributes
    ----------
    kind
        The name used in files and on the command line.
    title
        The name shown in the window.
    summary
        A sentence for the user on what the criterion favours.
    paper
        The formula or figure of Spiridonov and Kumkov's paper that defines it; or empty.
    parameters
        The descriptions of the numbers that the user may set.
    """

    kind: ClassVar[str]
    title: ClassVar[str]
    summary: ClassVar[str]
    paper: ClassVar[str]
    parameters: ClassVar[tuple[Parameter, ...]] = ()

    def __post_init__(self) -> None:
        owner = f"criterion {self.kind}"
        set_fields(
            self, **{p.name: p.checked(getattr(self, p.name), owner) for p in self.parameters}
        )

    @abstractmethod
    def value(self, x: Floats) -> Floats:
        """Return f(x) for an array of deviations `x`, in seconds."""

    @abstractmethod
    def slope(self, x: Floats) -> Floats:
        """Return f′(x) for an array of deviations `x`. At a kink the result is a subgradient."""

    def curvature(self, x: Floats) -> Floats:
        """Return f″(x) for an array of deviations `x`. The default, 0, suits straight lines."""
        return np.zeros_like(x)

    def zones(self) -> Zones | None:
        """Return the three zones of the penalty, or None if it does not have that form."""
        return None

    def handles(self) -> tuple[Handle, ...]:
        """Return the points at which a plot lets the user drag the curve."""
        return ()

    def detail(self) -> float | None:
        """Return the largest |x|, in seconds, that a plot should show at first.

        A wider plot would flatten the interesting part of the curve. None means that any width will
        do.
        """
        return None

    def __call__(self, x: ArrayLike) -> Floats:
        """Return f(x) for one deviation or for any array-like of deviations, in seconds."""
        return self.value(np.asarray(x, dtype=np.float64))

    def values(self) -> dict[str, float]:
        """Return the value of each parameter, by name."""
        return {p.name: getattr(self, p.name) for p in self.parameters}

    def parameter(self, name: str) -> Parameter:
        """Return the description of the parameter `name`, or raise `ScenarioError` if unknown."""
        for each in self.parameters:
            if each.name == name:
                return each
        known = f"it has {', '.join(self.values())}" if self.parameters else "it has none"
        raise ScenarioError(f"criterion {self.kind} has no parameter {quote(name)}: {known}")

    def replace(self, /, **changes: float) -> Self:
        """Return a copy with the given parameters changed.

        Raises `ScenarioError` if a name is unknown or a value is invalid.
        """
        for name in changes:
            self.parameter(name)
        return type(self)(**(self.values() | changes))

    def adjusted(self, name: str, value: float) -> Self:
        """Return a copy with the parameter `name` set to `value`.

        Unlike `replace`, this also moves any other parameter that would conflict with the new
        value. Raises `ScenarioError` if the name is unknown or the value is out of range.
        """
        return self.replace(**{name: value})

    def dragged(self, handle: Handle, x: float, height: float) -> Self:
        """Return a copy whose curve has been dragged by one of its handles.

        Parameters
        ----------
        handle
            One of `handles()`.
        x, height
            The target: a deviation in seconds, and a penalty. The handle comes as near to it as the
            steps and ranges of the parameters allow.
        """
        moved = self
        if handle.sideways is None:
            x = handle.x
        else:
            x = self._nearest_allowed_step(handle.sideways, x)
            moved = self.adjusted(handle.sideways, x)
        if handle.upward is not None:
            at_zero, at_one = (float(moved.adjusted(handle.upward, v)(x)) for v in (0, 1))
            if at_one != at_zero:
                value = (height - at_zero) / (at_one - at_zero)
                moved = moved.adjusted(
                    handle.upward, self._nearest_allowed_step(handle.upward, value)
                )
        return moved

    def _nearest_allowed_step(self, name: str, value: float) -> float:
        parameter = self.parameter(name)
        low, high = parameter.allowed
        steps = round(value / parameter.step)
        # Rounding to nine places turns 0.30000000000000004 into 0.3.
        stepped = round(steps * parameter.step, 9)
        return min(max(stepped, low), high)
