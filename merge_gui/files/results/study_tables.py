"""The metrics that summarise a schedule, and tables of sweeps and schedules for export."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from merge_gui.wording import format_cost
from solvers import Figures, Result
from solvers.model.figures import SmallCorrection
from solvers.studies.sweeps import Axis, Sample, values_at


class ExportTable(NamedTuple):
    """The headers and rows of a table that is to be exported."""

    headers: Sequence[str]
    rows: Iterable[Sequence[object]]
    """The cells; None is an empty one. It may be a generator, which runs in the writer's thread."""


class ScheduleMetric(NamedTuple):
    """One metric of a schedule, such as its total delay, and how it is shown.

    Attributes
    ----------
    field : str
        The attribute of `solvers.Figures` that holds its value.
    title, explanation : str
        Its name and a description, for the user.
    unit : str
        "s" for seconds, or "" for a cost or a count.
    """

    field: str
    title: str
    unit: str
    explanation: str

    @property
    def heading(self) -> str:
        """The title with the unit, for a column or an axis."""
        return f"{self.title} ({self.unit})" if self.unit else self.title

    def heading_with(self, small: SmallCorrection) -> str:
        """Return the heading, which for small corrections names their limits `small`."""
        return f"{self.title} ({small})" if self is SMALL_CORRECTIONS else self.heading

    def value_in(self, figures: Figures) -> float:
        """Return this metric's value among the `figures` of a schedule, in its unit."""
        return float(getattr(figures, self.field))

    def format_value(self, value: float) -> str:
        """Return `value` as text for the user, with the unit if there is one."""
        return f"{format_cost(round(value, 1))} {self.unit}" if self.unit else format_cost(value)


COST = ScheduleMetric("cost", "Cost", "", "The sum of all aircraft's penalties.")
TOTAL_DELAY = ScheduleMetric("total_delay", "Total delay", "s", "A gain counts as no delay.")
MEAN_DELAY = ScheduleMetric(
    "mean_delay", "Mean delay", "s", "Over all aircraft; a gain counts as no delay."
)
LARGEST_DELAY = ScheduleMetric(
    "largest_delay", "Largest delay", "s", "The most that any one aircraft loses."
)
MOVED = ScheduleMetric(
    "moved", "Aircraft moved", "", "Those that do not pass at their nominal time."
)
SMALL_CORRECTIONS = ScheduleMetric(
    "small_corrections",
    "Small corrections",
    "",
    "Aircraft moved by more than η and less than δ of the current criterion. A criterion other "
    "than the ravine borrows its default η and δ.",
)
OVERTAKES = ScheduleMetric(
    "overtakes", "Overtakes", "", "Pairs that pass against their nominal order."
)
FIGURES = (COST, TOTAL_DELAY, MEAN_DELAY, LARGEST_DELAY, MOVED, SMALL_CORRECTIONS, OVERTAKES)
TRADE_OFF_METRICS = (TOTAL_DELAY, LARGEST_DELAY, MOVED, SMALL_CORRECTIONS, OVERTAKES)
"""The metrics that do not depend on the criterion, so that criteria can be compared by them."""
HEADINGS = tuple(each.heading for each in FIGURES)
INVALID = "invalid"
"""The status of a sweep's sample whose parameter values do not make a valid criterion."""


def figure_cells(figures: Figures | None) -> list[float | None]:
    """Return the values of `figures` in the order of `HEADINGS`, or empty cells if it is None."""
    return [None if figures is None else getattr(figures, each.field) for each in FIGURES]


def sample_status(sample: Sample) -> str:
    """Return the solver's status for a sweep's `sample`, or `INVALID` if it has no criterion."""
    return INVALID if sample.criterion is None else sample.status.value


def sweep_table(axes: Sequence[Axis], samples: Iterable[Sample]) -> ExportTable:
    """Return a table with a row for each of `samples`: its values on `axes`, status and metrics."""
    rows = (
        [*values_at(axes, each.place).values(), sample_status(each), *figure_cells(each.figures)]
        for each in sorted(samples, key=lambda each: each.place)
    )
    return ExportTable([*(axis.parameter.name for axis in axes), "Status", *HEADINGS], rows)


def schedules_table(results: Iterable[tuple[str, Result | None]]) -> ExportTable | None:
    """Return a table with a row for each aircraft of each named result, with times in seconds.

    `results` are pairs of a name and a result. Returns None if none of them has a schedule.
    """
    scheduled = [(name, result) for name, result in results if result is not None and result.times]
    if not scheduled:
        return None
    headers = (
        "Schedule",
        "Status",
        "Aircraft",
        "Final point",
        "Nominal (s)",
        "Assigned (s)",
        "Deviation (s)",
        "Cost",
    )
    return ExportTable(
        headers, (row for name, result in scheduled for row in _rows_of(name, result))
    )


def _rows_of(name: str, result: Result) -> Iterator[Sequence[object]]:
    scenario = result.scenario
    times = result.times or ()
    costs = scenario.costs(times).tolist()
    finals = set(scenario.finals)
    for index, (aircraft, time) in enumerate(zip(scenario.aircraft, times, strict=True)):
        final = None
        if result.passes:
            final = next((point for point in result.passes[index] if point in finals), None)
        timing = (aircraft.nominal, time, time - aircraft.nominal)
        yield (name, result.status.value, aircraft.id, final, *timing, costs[index])
