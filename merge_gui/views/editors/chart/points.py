"""The chart's table of merge points."""

from merge_gui.state.editing.chart import charting, points
from merge_gui.state.editing.chart.rebuilding import fixes_of, points_at
from merge_gui.state.editing.chart.selection import SelectedPart
from merge_gui.views.editors.chart.sheet import (
    Sheet,
    SheetColumn,
    SheetCommand,
    choice_cell,
)
from merge_gui.views.editors.grid.model import Cell, ColumnHeading, editable
from merge_gui.views.editors.points.points_model import FINAL
from solvers import Scenario, ScenarioError
from solvers.airspace import Chart, ChartPoint


def _add_point(scenario: Scenario, chosen: SelectedPart | None) -> Chart:
    chart = charting.chart_of(scenario)
    if chosen is None or chosen.name not in chart.fix_named or points_at(chart, chosen.name):
        raise ScenarioError("first choose the fix for the new point, on the chart or under Fixes")
    return points.make_point(chart, chosen.name)


def _fix_cell(chart: Chart, point: ChartPoint) -> Cell:
    used = {fix for key in chart.tracks for fix in fixes_of(chart, key)}
    free = (each for each in chart.fix_named if each not in used and not points_at(chart, each))
    return choice_cell(point.at.fix, [point.at.fix, *free])


def _leg_cell(chart: Chart, point: ChartPoint) -> Cell:
    others = (each for each in chart.point_named if each != point.name)
    return choice_cell(point.leg.to if point.leg else FINAL, (*others, FINAL))


POINTS = Sheet[ChartPoint](
    "Points",
    lambda chart: chart.points,
    (
        SheetColumn(
            ColumnHeading("Point", sample="WWWWWW"),
            lambda _, point: editable(point.name),
            change=lambda scenario, point, text: charting.rename_point(scenario, point.name, text),
        ),
        SheetColumn(
            ColumnHeading("At fix", sample="WWWWWW"),
            _fix_cell,
            lambda chart, point, text: points.change_point(
                chart, point.name, at=point.at.replace(fix=text)
            ),
        ),
        SheetColumn(
            ColumnHeading(
                "Leads to", "The next point. One that leads nowhere is final, as a runway is."
            ),
            _leg_cell,
            lambda chart, point, text: points.lead_to(
                chart, point.name, None if text == FINAL else text
            ),
        ),
    ),
    (
        SheetCommand("Add", "Make the fix that was chosen last a merge point", adding=_add_point),
        SheetCommand(
            "Remove",
            "Remove the point. Its tracks go on along its leg, or are removed if it is final",
            lambda chart, point: points.remove_point(chart, point.name),
        ),
    ),
    lambda _, point: SelectedPart("fix", point.at.fix),
)
