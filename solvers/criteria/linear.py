"""The piecewise-linear criteria, formulas (2) to (5) in the paper by Spiridonov and Kumkov."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from solvers.arrays import Floats
from solvers.criteria.base import Criterion, Handle, Zones
from solvers.parameters import Parameter

_SLOPE_RANGE = (0, 10)
# How far along a straight piece its handle sits.
_HANDLE_OFFSET_S = 60
_K_MINUS = Parameter(
    "k_minus",
    "K₋",
    2,
    "Cost of each second gained.",
    _SLOPE_RANGE,
    0.1,
    "/s",
    title="Speed-up cost",
)
_K_PLUS = Parameter(
    "k_plus", "K₊", 1, "Cost of each second of delay.", _SLOPE_RANGE, 0.1, "/s", title="Delay cost"
)
_K_PLUS1 = Parameter(
    "k_plus1",
    "K₊¹",
    1,
    "Cost of each second of delay by speed alone.",
    _SLOPE_RANGE,
    0.1,
    "/s",
    title="Short delay cost",
)
_K_PLUS2 = Parameter(
    "k_plus2",
    "K₊²",
    3,
    "Cost of each further second, in a delay scheme.",
    _SLOPE_RANGE,
    0.1,
    "/s",
    title="Long delay cost",
)
_DELTA = Parameter(
    "delta",
    "δ",
    120,
    "The most delay that slowing down can absorb.",
    (0, 600),
    1,
    "s",
    title="Slowing limit",
)


@dataclass(frozen=True)
class PiecewiseLinear(Criterion):
    """Base class of penalties with one slope for gains and up to two for delays."""

    @abstractmethod
    def zones(self) -> Zones:
        """Return the slopes, from which `value` and `slope` are computed."""

    def value(self, x: Floats) -> Floats:
        """Return the penalty for each deviation in `x`, in seconds."""
        k_minus, k_plus1, k_plus2, delta = self.zones()
        late = k_plus1 * np.minimum(x, delta) + k_plus2 * np.maximum(x - delta, 0)
        return np.where(x < 0, -k_minus * x, late)

    def slope(self, x: Floats) -> Floats:
        """Return f′(x). At x = 0 it is the value nearest to 0 between the two slopes."""
        k_minus, k_plus1, k_plus2, delta = self.zones()
        late = np.where(x < delta, k_plus1, k_plus2)
        at_nominal = np.minimum(max(0.0, -k_minus), late)
        return np.where(x < 0, -k_minus, np.where(x > 0, late, at_nominal))


@dataclass(frozen=True)
class Earliest(PiecewiseLinear):
    """The penalty f(x) = x, which rewards every second gained. It has no parameters."""

    kind = "earliest"
    title = "Earliest"
    summary = "Everyone passes as early as possible: a second gained is a reward."
    paper = "(2)"

    def zones(self) -> Zones:
        """Return a cost of −1 for each second gained and of 1 for each second of delay."""
        return Zones(-1.0, 1.0, 1.0, 0.0)


@dataclass(frozen=True)
class Absolute(PiecewiseLinear):
    """The penalty f(x) = |x|: one unit for each second early or late. It has no parameters."""

    kind = "absolute"
    title = "Absolute"
    summary = "Every second off the nominal time costs the same, early or late."
    paper = "(3)"

    def zones(self) -> Zones:
        """Return a cost of 1 a second in every zone."""
        return Zones(1.0, 1.0, 1.0, 0.0)


@dataclass(frozen=True)
class Asymmetric(PiecewiseLinear):
    """The penalty f(x) = K₋·|x| for an early aircraft, and K₊·x for a late one.

    Parameters
    ----------
    k_minus
        K₋, the cost of each second gained; 0 or more.
    k_plus
        K₊, the cost of each second of delay; 0 or more.
    """

    kind = "asymmetric"
    title = "Asymmetric"
    summary = "Gaining and losing time have different prices."
    paper = "(4)"
    parameters = (_K_MINUS, _K_PLUS)

    k_minus: float = _K_MINUS.default
    k_plus: float = _K_PLUS.default

    def zones(self) -> Zones:
        """Return K₋ for gains, and K₊ for both zones of delay."""
        return Zones(self.k_minus, self.k_plus, self.k_plus, 0.0)

    def handles(self) -> tuple[Handle, ...]:
        """Return a handle for each of the two slopes."""
        return Handle(-_HANDLE_OFFSET_S, upward="k_minus"), Handle(
            2 * _HANDLE_OFFSET_S, upward="k_plus"
        )


@dataclass(frozen=True)
class ThreeZone(PiecewiseLinear):
    """A penalty with separate prices for speeding up, slowing down and flying a delay scheme.

    Parameters
    ----------
    k_minus
        K₋, the cost of each second gained; 0 or more.
    k_plus1
        K₊¹, the cost of each second of delay up to `delta`; 0 or more.
    k_plus2
        K₊², the cost of each second of delay beyond `delta`; 0 or more.
    delta
        δ, the seconds of delay that slowing down can absorb; 0 or more.
    """

    kind = "three-zone"
    title = "Three-zone"
    summary = "Speeding up, slowing down and flying a delay scheme each have a price."
    paper = "(5)"
    parameters = (_K_MINUS, _K_PLUS1, _K_PLUS2, _DELTA)

    k_minus: float = _K_MINUS.default
    k_plus1: float = _K_PLUS1.default
    k_plus2: float = _K_PLUS2.default
    delta: float = _DELTA.default

    def zones(self) -> Zones:
        """Return the four parameters as zones."""
        return Zones(self.k_minus, self.k_plus1, self.k_plus2, self.delta)

    def handles(self) -> tuple[Handle, ...]:
        """Return a handle for each slope. The middle one also moves δ."""
        return (
            Handle(-_HANDLE_OFFSET_S, upward="k_minus"),
            Handle(self.delta, sideways="delta", upward="k_plus1"),
            Handle(self.delta + 2 * _HANDLE_OFFSET_S, upward="k_plus2"),
        )
