"""The Qt model of the table of merge points."""

from collections.abc import Sequence

from merge_gui.state.editing import edits, point_edits
from merge_gui.views.editors.chart_locks import chart_lock_reason, spacing_lock_reason
from merge_gui.views.editors.grid.model import Cell, ColumnHeading, GridModel, editable
from merge_gui.views.editors.grid.parsing import parse_duration
from merge_gui.views.editors.routes.geometry import stretched_to
from merge_gui.views.widgets.theme import themes
from solvers import ClassSeparation, Leg, Point, Scenario, Stretch, UniformSeparation

FINAL = "(final)"
_NAME_COLUMN = 0
_LEADS_TO_COLUMN = 1
_LEG_FIELDS_BY_COLUMN = {2: "seconds", 3: "accelerate", 4: "slow_down"}
_STRETCH_COLUMN = 5
_SEPARATION_COLUMN = 6
_HEADINGS = (
    ColumnHeading("Point", sample="ALPHA"),
    ColumnHeading("Leads to", "The next point. One that leads nowhere is final, as a runway is."),
    ColumnHeading("Leg, s", "The time to the next point with no instructions.", numeric=True),
    ColumnHeading("Gain, s", "The most time gained on the leg by speeding up.", numeric=True),
    ColumnHeading("Slow, s", "The most time lost on the leg by slowing down.", numeric=True),
    ColumnHeading("Stretch, s", "The most time lost on the leg by a longer path.", numeric=True),
    ColumnHeading(
        "Separation", "Type an interval, or clear it to follow the scenario.", "scenario's"
    ),
)


class PointsModel(GridModel):
    """Shows each point with the leg that leaves it, and the point's own separation."""

    def shape(self, scenario: Scenario) -> tuple[int, Sequence[ColumnHeading]]:
        return len(scenario.points), _HEADINGS

    def make_cell(self, row: int, column: int) -> Cell:
        point = self.scenario.points[row]
        if column == _NAME_COLUMN:
            return editable(point.name)
        if column == _LEADS_TO_COLUMN:
            others = (each.name for each in self.scenario.points if each is not point)
            return editable(point.leg.to if point.leg else FINAL)._replace(choices=(*others, FINAL))
        if column == _SEPARATION_COLUMN:
            return _separation_cell(point)
        if point.leg is None:
            return Cell("")
        if column == _STRETCH_COLUMN:
            return editable(sum(each.up_to for each in point.leg.schemes))
        return editable(getattr(point.leg, _LEG_FIELDS_BY_COLUMN[column]))

    def lock_reason(self, row: int, column: int) -> str:
        if column == _SEPARATION_COLUMN:
            return spacing_lock_reason(self.scenario, self.scenario.points[row].name)
        if column in (_NAME_COLUMN, _LEADS_TO_COLUMN):
            return chart_lock_reason(self.scenario, "Points")
        return chart_lock_reason(
            self.scenario, "Schemes" if column == _STRETCH_COLUMN else "Heights"
        )

    def apply_edit(self, scenario: Scenario, row: int, column: int, text: str) -> Scenario:
        name = scenario.points[row].name
        leg = scenario.points[row].leg
        if column == _NAME_COLUMN:
            return point_edits.rename_point(scenario, name, text)
        if column == _LEADS_TO_COLUMN:
            return point_edits.lead_to(scenario, name, None if text == FINAL else text)
        if column == _SEPARATION_COLUMN or leg is None:
            separation = UniformSeparation(parse_duration(text)) if text else None
            return edits.change_point(scenario, name, separation=separation)
        if column == _STRETCH_COLUMN:
            leg = _with_total_stretch(leg, parse_duration(text or "0"))
        else:
            leg = leg.replace(**{_LEG_FIELDS_BY_COLUMN[column]: parse_duration(text)})
        return edits.change_point(scenario, name, leg=leg)

    def undo_label(self, row: int, column: int) -> str:
        return "edit point"


def _separation_cell(point: Point) -> Cell:
    if point.separation is None:
        return Cell("scenario's", "", colour=themes.current.muted)
    if isinstance(point.separation, UniformSeparation):
        return Cell(f"{point.separation.seconds} s", str(point.separation.seconds))
    form = "by class" if isinstance(point.separation, ClassSeparation) else "by pair"
    return Cell(form, form, tip="The matrix is under Separation. Clear it to follow the scenario.")


def _with_total_stretch(leg: Leg, seconds: int) -> Leg:
    """Return the leg with stretches that add up to `seconds`.

    The existing stretches are filled in order, and the last takes the rest. Empty ones are dropped.
    """
    stretches = leg.schemes or (Stretch(0),)
    schemes = []
    for number, old in enumerate(stretches, 1):
        is_last = number == len(stretches)
        share = seconds if is_last else min(seconds, old.up_to)
        if share > 0:
            schemes.append(stretched_to(old, share))
        seconds -= share
    return leg.replace(schemes=schemes)
