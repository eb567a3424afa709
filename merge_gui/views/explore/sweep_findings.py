"""The input of a parameter sweep, and its results as they arrive.

A place is a position in the sweep's grid: one index for each swept parameter.
"""

import math
from typing import NamedTuple

import numpy as np

from merge_gui.files.results.study_tables import FIGURES, TOTAL_DELAY, ScheduleMetric
from merge_gui.views.explore.trade_off import Candidate
from solvers import Scenario, Status
from solvers.arrays import Floats
from solvers.model.figures import SmallCorrection
from solvers.studies.sweeps import Axis, Place, Sample, neighbours, order_changes, values_at


class Sweep(NamedTuple):
    """Everything that a sweep depends on. If any of it changes, the sweep runs again."""

    traffic: Scenario
    """The scenario without its criteria, so that adopting values leaves the sweep valid."""
    shape: str
    """The kind of criterion, or the text of a formula."""
    held: dict[str, float]
    """The values of the parameters that are not swept."""
    axes: tuple[Axis, ...]


class SweepFindings:
    """The samples of a sweep so far, in the forms that the plots and the status line need."""

    def __init__(self, scenario: Scenario, axes: tuple[Axis, ...]) -> None:
        self._scenario, self.axes = scenario, axes
        self.shape = tuple(len(axis.values) for axis in axes)
        self.samples: dict[Place, Sample] = {}
        self.changes: set[tuple[Place, Place]] = set()
        """Neighbouring places, the lower first, whose optimal orders differ."""
        self.infeasible = False
        self.small = SmallCorrection.under(scenario.criterion)
        """The limits by which every sample counts its small corrections."""

    def count_as(self, scenario: Scenario) -> None:
        """Count small corrections as under the criterion of `scenario`, which has this traffic."""
        if (small := SmallCorrection.under(scenario.criterion)) != self.small:
            self.small = small
            self._scenario = scenario
            self.samples = {at: each.counted_as(scenario) for at, each in self.samples.items()}

    def add(self, sample: Sample) -> None:
        self.samples[sample.place] = sample.counted_as(self._scenario)
        self.infeasible |= sample.status is Status.INFEASIBLE
        for other in neighbours(self.samples, sample.place):
            if order_changes(self._scenario, sample, other):
                self.changes.add((min(sample.place, other.place), max(sample.place, other.place)))

    def table(self, figure: ScheduleMetric) -> Floats:
        """Return a grid of one figure's values, with NaN where there is no schedule."""
        table = np.full(self.shape, np.nan)
        for place, sample in self.samples.items():
            if sample.figures is not None:
                table[place] = figure.value_in(sample.figures)
        return table

    def unproved(self) -> list[Place]:
        """Return the places whose schedule is safe but not proved optimal."""
        return [place for place, each in self.samples.items() if each.status is Status.FEASIBLE]

    def candidates(self) -> list[Candidate]:
        """Return the solved places as points for the trade-off plot."""
        return [
            Candidate(self.label(place), each.criterion, each.figures, each.settled)
            for place, each in sorted(self.samples.items())
            if each.criterion is not None and each.figures is not None
        ]

    def progress(self) -> tuple[float, str]:
        """Return the fraction of places that are proved optimal, and a sentence about it."""
        if self.infeasible:
            return 1, "Proved: no safe schedule exists, whatever the criterion."
        invalid = sum(each.criterion is None for each in self.samples.values())
        proved = sum(each.status is Status.OPTIMAL for each in self.samples.values())
        total = math.prod(self.shape) - invalid
        sentence = f"{proved} of {total} schedules are proved optimal."
        if invalid:
            sentence += f" {invalid} more are blank: their values cannot be used."
        if total > 1 and proved == total and not self.changes:
            sentence += " The aircraft pass in the same order in all of them."
        return proved / total if total else 1, sentence

    def label(self, place: Place) -> str:
        """Return the parameter values at a place as text, such as `δ = 60 s`."""
        values = values_at(self.axes, place)
        return ", ".join(
            f"{each.symbol} = {values[each.name]:g} {each.unit}".strip() for each, _ in self.axes
        )

    def describe(self, place: Place) -> str:
        """Return the parameter values and the figures at a place, for the read-out."""
        if (sample := self.samples.get(place)) is None:
            return f"{self.label(place)}: not solved yet"
        if sample.figures is None:
            return f"{self.label(place)}: {sample.message or 'no schedule was found'}"
        plotted = (each for each in FIGURES if each is not TOTAL_DELAY)
        figures = (
            f"{f.title.lower()} {f.format_value(f.value_in(sample.figures))}" for f in plotted
        )
        doubt = "" if sample.settled else " (not proved optimal)"
        return f"{self.label(place)}{doubt}: {' · '.join(figures)}"
