"""Descriptions of the settings of criteria and methods.

The window builds its controls from these descriptions, and the command line its options.
"""

from dataclasses import dataclass

from solvers import validation
from solvers.validation import MAX_COEFFICIENT, ScenarioError


@dataclass(frozen=True)
class Parameter:
    """The description of a number that the user may set.

    Attributes
    ----------
    name
        The keyword, and the key in files.
    symbol
        The short label that is shown beside its control.
    default
        The value that applies if none is given.
    explanation
        A sentence for the user on what the number does.
    usual
        The range (low, high) that a slider covers.
    step
        The step of the slider.
    unit
        The unit for display, such as "s"; it may be empty.
    allowed
        The range (low, high) outside which a value is refused.
    title
        Two or three words that are shown beside the symbol; it may be empty.
    """

    name: str
    symbol: str
    default: float
    explanation: str
    usual: tuple[float, float]
    step: float = 1
    unit: str = ""
    allowed: tuple[float, float] = (0, MAX_COEFFICIENT)
    title: str = ""

    def checked(self, value: object, owner: str) -> float:
        """Return `value` as a float, or raise `ScenarioError` if it is not a number in `allowed`.

        `owner` names the criterion or method in the error message.
        """
        return validation.number(value, f"{owner}: {self.name}", *self.allowed)


@dataclass(frozen=True)
class Choice:
    """The description of a setting for which the user picks one of the words in `values`."""

    name: str
    default: str
    explanation: str
    values: tuple[str, ...]

    def checked(self, value: object, owner: str) -> str:
        """Return `value`, or raise `ScenarioError`, naming `owner`, if it is not in `values`."""
        if not isinstance(value, str) or value not in self.values:
            raise ScenarioError(
                f"{owner}: {self.name} must be one of {', '.join(self.values)}, "
                f"not {validation.quote(value)}"
            )
        return value
