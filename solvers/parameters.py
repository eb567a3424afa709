"""Tunable values described as data, from which controls and command-line options follow."""

from dataclasses import dataclass

from solvers import validation
from solvers.validation import MAX_COEFFICIENT, ScenarioError


@dataclass(frozen=True)
class Parameter:
    """A number that the user may set."""

    name: str
    symbol: str
    default: float
    explanation: str
    usual: tuple[float, float]
    """The range that a slider covers; typed values may go on to `allowed`."""
    step: float = 1
    unit: str = ""
    allowed: tuple[float, float] = (0, MAX_COEFFICIENT)

    def checked(self, value: object, owner: str) -> float:
        return validation.number(value, f"{owner}: {self.name}", *self.allowed)


@dataclass(frozen=True)
class Choice:
    """One of several words that the user may pick."""

    name: str
    default: str
    explanation: str
    values: tuple[str, ...]

    def checked(self, value: object, owner: str) -> str:
        if not isinstance(value, str) or value not in self.values:
            raise ScenarioError(
                f"{owner}: {self.name} must be one of {', '.join(self.values)}, "
                f"not {validation.shown(value)}"
            )
        return value
