"""The ravine: the non-convex criterion of Fig. 2 in the paper by Spiridonov and Kumkov.

The paper gives the meaning of the four parameters but no formula, so this one is a reconstruction.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from solvers.arrays import Floats
from solvers.criteria.base import Criterion, Handle
from solvers.parameters import Parameter
from solvers.validation import ScenarioError

_ETA = Parameter(
    "eta", "η", 4, "A deviation this small is free.", (0, 30), 1, "s", title="Ignored change"
)
_DELTA = Parameter(
    "delta",
    "δ",
    35,
    "The least correction worth giving.",
    (1, 180),
    1,
    "s",
    title="Least correction",
)
_XI = Parameter(
    "xi",
    "Ξ",
    5000,
    "The cost of a change halfway from η to δ.",
    (0, 20_000),
    50,
    title="Ridge height",
)
_ALPHA = Parameter(
    "alpha",
    "α",
    0.2,
    "The cost at δ, as a share of the ridge height.",
    (0, 1),
    0.01,
    allowed=(0, 1),
    title="Dip height",
)


@dataclass(frozen=True)
class Ravine(Criterion):
    """A penalty under which a small correction costs more than none or than a clear one.

    As |x| grows it is 0 up to η, rises to a ridge of height Ξ, falls to αΞ at δ, and then grows
    quadratically.

    Parameters
    ----------
    eta
        η, the seconds of deviation that cost nothing.
    delta
        δ, the seconds of the smallest correction that is worth giving; more than `eta`.
    xi
        Ξ, the height of the ridge, which lies halfway between η and δ.
    alpha
        α, the cost at δ as a share of the ridge's height, from 0 to 1.

    Raises
    ------
    ScenarioError
        If a parameter is out of range, or `eta` is not less than `delta`.
    """

    kind = "ravine"
    title = "Ravine"
    summary = "Leave an aircraft alone or move it properly: small corrections cost most."
    paper = "Fig. 2"
    parameters = (_ETA, _DELTA, _XI, _ALPHA)

    eta: float = _ETA.default
    delta: float = _DELTA.default
    xi: float = _XI.default
    alpha: float = _ALPHA.default

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self._half_width > 0:
            raise ScenarioError(
                f"criterion ravine: eta ({self.eta:g}) must be less than delta ({self.delta:g})"
            )

    def value(self, x: Floats) -> Floats:
        """Return the penalty for each deviation in `x`, in seconds."""
        climb, descent, tail = self._stages(x)
        return self._ridge(_smoothstep(climb), _smoothstep(descent)) + tail**2

    def slope(self, x: Floats) -> Floats:
        """Return f′(x), which is continuous everywhere."""
        climb, descent, tail = self._stages(x)
        ridge = self._ridge(_smoothstep_slope(climb), _smoothstep_slope(descent)) / self._half_width
        slope: Floats = np.sign(x) * (ridge + 2 * tail)
        return slope

    def curvature(self, x: Floats) -> Floats:
        """Return f″(x), which is negative around the top of the ridge."""
        climb, descent, tail = self._stages(x)
        ridge = self._ridge(_smoothstep_curvature(climb), _smoothstep_curvature(descent))
        return ridge / self._half_width / self._half_width + np.where(tail > 0, 2.0, 0.0)

    def handles(self) -> tuple[Handle, ...]:
        """Return handles at η, at the top of the ridge and at δ."""
        return (
            Handle(self.eta, sideways="eta"),
            Handle(self.eta + self._half_width, upward="xi"),
            Handle(self.delta, sideways="delta", upward="alpha"),
        )

    def detail(self) -> float:
        """Return the |x| at which the tail is as high as the ridge, but at least 1.5·δ."""
        return self.delta + max(math.sqrt((1 - self.alpha) * self.xi), self.delta / 2)

    def adjusted(self, name: str, value: float) -> Self:
        """Return a copy with `name` set to `value`, moving η or δ if needed to keep η < δ."""
        if name == "eta" and value >= self.delta:
            delta = min(value + _DELTA.step, _DELTA.allowed[1])
            return self.replace(eta=delta - _DELTA.step, delta=delta)
        if name == "delta" and value <= self.eta:
            delta = value if value > 0 else _DELTA.step
            return self.replace(eta=max(delta - _ETA.step, 0), delta=delta)
        return super().adjusted(name, value)

    @property
    def _half_width(self) -> float:
        return (self.delta - self.eta) / 2

    def _stages(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the share of the climb and of the descent at |x|, and the seconds past δ."""
        size = np.abs(x)
        half = self._half_width
        climb = np.clip(size - self.eta, 0, half) / half
        descent = np.clip(size - self.eta - half, 0, half) / half
        return climb, descent, np.maximum(size - self.delta, 0)

    def _ridge(self, climb: Floats, descent: Floats) -> Floats:
        return self.xi * (climb - (1 - self.alpha) * descent)


def _smoothstep(v: Floats) -> Floats:
    return v * v * (3 - 2 * v)


def _smoothstep_slope(v: Floats) -> Floats:
    return 6 * v * (1 - v)


def _smoothstep_curvature(v: Floats) -> Floats:
    return np.where((v > 0) & (v < 1), 6 - 12 * v, 0.0)
