"""The chart's tables of its wind, minima and transition altitude, and of its assumptions."""

from typing import NamedTuple

from merge_gui.state.editing.chart.charting import chart_of
from merge_gui.state.editing.chart.selection import SelectedPart
from merge_gui.views.editors.chart.sheet import Sheet, SheetColumn, SheetCommand, number_cell
from merge_gui.views.editors.grid.model import Cell, ColumnHeading, editable
from merge_gui.views.editors.grid.parsing import parse_number
from solvers import Scenario
from solvers.airspace import Chart


class _Setting(NamedTuple):
    """One row of the first table, which shows the value `chart.<part>.<field>`."""

    part: str | None
    """None for a field of the chart itself."""
    field: str
    title: str
    unit: str


_SETTINGS = (
    _Setting("wind", "direction", "Wind from", "° true"),
    _Setting("wind", "speed", "Wind speed", "kt, at all heights"),
    _Setting("minima", "miles", "In flight, keep", "NM"),
    _Setting("minima", "feet", "or else", "ft"),
    _Setting(None, "transition_altitude", "Transition altitude", "ft; flight levels above it"),
)


def _setting_cell(chart: Chart, setting: _Setting) -> Cell:
    owner = chart if setting.part is None else getattr(chart, setting.part)
    return number_cell(getattr(owner, setting.field))


def _edit_setting(chart: Chart, setting: _Setting, text: str) -> Chart:
    change = {setting.field: parse_number(text)}
    if setting.part is None:
        return chart.replace(**change)
    return chart.replace(**{setting.part: getattr(chart, setting.part).replace(**change)})


WIND_AND_MINIMA = Sheet[_Setting](
    "Wind, minima",
    lambda _: _SETTINGS,
    (
        SheetColumn(
            ColumnHeading("Setting", sample="Transition altitude"), lambda _, each: Cell(each.title)
        ),
        SheetColumn(
            ColumnHeading("Value", numeric=True),
            _setting_cell,
            _edit_setting,
        ),
        SheetColumn(ColumnHeading("Unit"), lambda _, each: Cell(each.unit)),
    ),
)


def _set_assumption(chart: Chart, index: int, text: str = "") -> Chart:
    """Replace an assumption, or append one if `index` is past the end. Empty text removes it."""
    assumptions = list(chart.assumptions)
    assumptions[index : index + 1] = [text] if text else []
    return chart.replace(assumptions=assumptions)


def _add_assumption(scenario: Scenario, chosen: SelectedPart | None) -> Chart:
    chart = chart_of(scenario)
    return _set_assumption(chart, len(chart.assumptions), "Type what was assumed.")


ASSUMPTIONS = Sheet[int](
    "Assumptions",
    lambda chart: range(len(chart.assumptions)),
    (
        SheetColumn(
            ColumnHeading("These are notes for the report. The figures are in the other tables."),
            lambda chart, index: editable(chart.assumptions[index]),
            _set_assumption,
        ),
    ),
    (
        SheetCommand("Add", "Add a note", adding=_add_assumption),
        SheetCommand("Remove", "Remove the note", _set_assumption),
    ),
    guidance="None. An imported airport lists here what its file did not say.",
)
