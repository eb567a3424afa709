"""What every criterion provides."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Floats
from solvers.parameters import Parameter
from solvers.validation import ScenarioError, settle, shown


class Zones(NamedTuple):
    """A piecewise-linear penalty in the terms of the paper's Fig. 1."""

    k_minus: float
    k_plus1: float
    k_plus2: float
    delta: float


@dataclass(frozen=True)
class Criterion(ABC):
    """The penalty f(x) of a deviation x from the nominal time, before an aircraft's weights.

    A subclass is a frozen dataclass with one field for each of its `parameters`.
    """

    kind: ClassVar[str]
    title: ClassVar[str]
    summary: ClassVar[str]
    paper: ClassVar[str]
    parameters: ClassVar[tuple[Parameter, ...]] = ()

    def __post_init__(self) -> None:
        owner = f"criterion {self.kind}"
        settle(self, **{p.name: p.checked(getattr(self, p.name), owner) for p in self.parameters})

    @abstractmethod
    def value(self, x: Floats) -> Floats:
        """f(x)."""

    @abstractmethod
    def slope(self, x: Floats) -> Floats:
        """f′(x). At a kink it is a subgradient."""

    def curvature(self, x: Floats) -> Floats:
        """f″(x), which is zero between the kinks of a piecewise-linear penalty."""
        return np.zeros_like(x)

    def zones(self) -> Zones | None:
        """The slopes of a piecewise-linear penalty; None for any other."""
        return None

    def __call__(self, x: ArrayLike) -> Floats:
        return self.value(np.asarray(x, dtype=np.float64))

    def values(self) -> dict[str, float]:
        """The parameters by name."""
        return {p.name: getattr(self, p.name) for p in self.parameters}

    def replace(self, /, **changes: float) -> Self:
        """A copy with some parameters changed."""
        values = self.values()
        for name in changes:
            if name not in values:
                known = f"it has {', '.join(values)}" if values else "it has none"
                raise ScenarioError(
                    f"criterion {self.kind} has no parameter {shown(name)}: {known}"
                )
        return type(self)(**(values | changes))
