"""The figures that the studies show of a schedule."""

from typing import NamedTuple

from merge_gui.wording import format_cost
from solvers import Figures


class Figure(NamedTuple):
    field: str
    title: str
    unit: str
    explanation: str

    @property
    def heading(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title

    def of(self, figures: Figures) -> float:
        return float(getattr(figures, self.field))

    def written(self, value: float) -> str:
        return f"{format_cost(round(value, 1))} {self.unit}" if self.unit else format_cost(value)


FIGURES = (
    Figure("cost", "Cost", "", "The sum of all aircraft's penalties."),
    Figure("mean_delay", "Mean delay", "s", "Over all aircraft; a gain counts as no delay."),
    Figure("largest_delay", "Largest delay", "s", "The most that any one aircraft loses."),
    Figure(
        "small_corrections",
        "Small corrections",
        "",
        "Aircraft moved by more than η and less than δ. Criteria other than the ravine borrow "
        "its default η and δ.",
    ),
    Figure("overtakes", "Overtakes", "", "Pairs that pass against their nominal order."),
)
