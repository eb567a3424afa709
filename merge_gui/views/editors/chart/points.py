"""The chart's tables of merge points, and of their separations in NM."""

from typing import NamedTuple

import numpy as np

from merge_gui.state.editing.chart import charting, points
from merge_gui.state.editing.chart.rebuilding import fixes_of, points_at
from merge_gui.state.editing.chart.selection import SelectedPart
from merge_gui.views.editors.chart.sheet import (
    Sheet,
    SheetColumn,
    SheetCommand,
    choice_cell,
    derived_cell,
    number_cell,
)
from merge_gui.views.editors.grid.model import Cell, ColumnHeading, editable
from merge_gui.views.editors.grid.parsing import parse_number
from merge_gui.views.editors.points.points_model import FINAL
from solvers import Scenario, ScenarioError
from solvers.airspace import Chart, ChartPoint, Spacing
from solvers.airspace.derivation import derive

_ANY_CLASS = "any"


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


class _Pair(NamedTuple):
    """One row of the Spacing table: a point, and the indexes of two wake classes.

    A point whose spacing is not by class has a single row.
    """

    point: str
    leader: int = 0
    follower: int = 0


def _spacing(chart: Chart, pair: _Pair) -> Spacing | None:
    return chart.point_named[pair.point].separation


def _classes(chart: Chart, pair: _Pair) -> tuple[str, ...]:
    spacing = _spacing(chart, pair)
    return (spacing.classes if spacing else ()) or (_ANY_CLASS,)


def _pairs(chart: Chart) -> list[_Pair]:
    pairs = []
    for name in chart.point_named:
        indexes = range(len(_classes(chart, _Pair(name))))
        pairs += [_Pair(name, leader, follower) for leader in indexes for follower in indexes]
    return pairs


def _miles_cell(chart: Chart, pair: _Pair) -> Cell:
    if (spacing := _spacing(chart, pair)) is None:
        return number_cell(None)
    return number_cell(float(np.array(spacing.miles, ndmin=2)[pair.leader, pair.follower]))


def _edit_miles(chart: Chart, pair: _Pair, text: str) -> Chart:
    spacing = _spacing(chart, pair)
    if spacing is not None and spacing.classes:
        miles = np.array(spacing.miles)
        miles[pair.leader, pair.follower] = parse_number(text)
        return points.change_point(
            chart, pair.point, separation=spacing.replace(miles=miles.tolist())
        )
    return points.change_point(
        chart, pair.point, separation=Spacing(parse_number(text)) if text else None
    )


def _seconds_cell(chart: Chart, pair: _Pair) -> Cell:
    (point,) = (each for each in derive(chart).points if each.name == pair.point)
    if point.separation is None:
        return derived_cell("in seconds, under Separation")
    return derived_cell(f"{point.separation.table[pair.leader, pair.follower]} s")


def _edit_classes(chart: Chart, pair: _Pair, text: str) -> Chart:
    """Set a point's wake classes. Existing pairs keep their distance; new ones get the longest."""
    old_classes = _classes(chart, pair)
    spacing = _spacing(chart, pair) or points.USUAL_SPACING
    old_miles = np.array(spacing.miles, np.float64, ndmin=2)
    longest = float(old_miles.max())
    classes = tuple(text.replace(",", " ").split())
    if classes in ((), (_ANY_CLASS,)):
        return points.change_point(chart, pair.point, separation=Spacing(longest))

    def distance(leader: str, follower: str) -> float:
        if leader in old_classes and follower in old_classes:
            return float(old_miles[old_classes.index(leader), old_classes.index(follower)])
        return longest

    miles = tuple(tuple(distance(leader, follower) for follower in classes) for leader in classes)
    return points.change_point(chart, pair.point, separation=Spacing(miles, classes))


def _is_first_row_of_point(pair: _Pair) -> bool:
    return pair.leader == pair.follower == 0


SPACING = Sheet[_Pair](
    "Spacing",
    _pairs,
    (
        SheetColumn(
            ColumnHeading("Point", sample="WWWWW"),
            lambda _, pair: Cell(pair.point if _is_first_row_of_point(pair) else ""),
        ),
        SheetColumn(
            ColumnHeading(
                "Classes", "Type wake classes, such as H M L, for a distance for each pair."
            ),
            lambda chart, pair: (
                editable(" ".join(_classes(chart, pair)))
                if _is_first_row_of_point(pair)
                else Cell("")
            ),
            _edit_classes,
        ),
        SheetColumn(
            ColumnHeading("Leader"), lambda chart, pair: Cell(_classes(chart, pair)[pair.leader])
        ),
        SheetColumn(
            ColumnHeading("Follower"),
            lambda chart, pair: Cell(_classes(chart, pair)[pair.follower]),
        ),
        SheetColumn(
            ColumnHeading(
                "NM", "Clear a single distance to type the seconds instead.", "00.0", numeric=True
            ),
            _miles_cell,
            _edit_miles,
        ),
        SheetColumn(
            ColumnHeading(
                "Interval", "The longest time that this distance takes at the usual speeds."
            ),
            _seconds_cell,
        ),
    ),
    part=lambda chart, pair: SelectedPart("fix", chart.point_named[pair.point].at.fix),
)
