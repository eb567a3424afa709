"""The Qt models of the table of routes, and of the table of one route's delay schemes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from merge_gui.state.document import Document
from merge_gui.state.editing.route_edits import change_route, set_scheme
from merge_gui.views.editors.chart_locks import chart_lock_reason
from merge_gui.views.editors.grid.model import Cell, ColumnHeading, GridModel, editable
from merge_gui.views.editors.grid.parsing import parse_duration, parse_number
from merge_gui.views.editors.routes.geometry import stretched_to, with_lap
from merge_gui.views.traffic.colours import action_colour
from merge_gui.views.widgets.theme import themes
from solvers import Action, Hold, Scenario, Stretch
from solvers.model.clock import format_duration
from solvers.validation import allowance

_MAX_GAPS_LISTED = 3
_ROUTE_NAME_COLUMN = 0
_SCHEME_NAME_COLUMN = 1
_SCHEME_TIME_COLUMN = 2
_ROUTE_FIELDS = ("name", "accelerate", "slow_down")
_ROUTE_HEADINGS = (
    ColumnHeading("Name", sample="NORTHWEST"),
    ColumnHeading(
        "Gain, s", "The most time gained by speeding up: t acc in the paper.", numeric=True
    ),
    ColumnHeading("Slow, s", "The most time lost by slowing down alone.", numeric=True),
    ColumnHeading(
        "Most delay",
        "With speed and every scheme, in minutes and seconds: t dec in the paper.",
        numeric=True,
    ),
    ColumnHeading("Aircraft", "How many fly this route.", numeric=True),
    ColumnHeading("Gaps", "Delays that cannot be flown, because a hold takes whole laps."),
)
_SCHEME_HEADINGS = (
    ColumnHeading(
        "Kind", "A stretch gives any delay up to its limit; a hold, whole laps.", "■ point-merge"
    ),
    ColumnHeading("Name", "What the advice calls it.", "point-merge leg"),
    ColumnHeading("Time, s", "The most delay of a stretch, or one lap of a hold.", numeric=True),
    ColumnHeading("Laps", "The most laps of a hold.", numeric=True),
    ColumnHeading("Size", "The dimensions, where they were given.", "00.0 NM at 000 kt"),
)


class RoutesModel(GridModel):
    """Shows each route's editable limits, followed by figures that are derived from them."""

    def shape(self, scenario: Scenario) -> tuple[int, Sequence[ColumnHeading]]:
        return len(scenario.routes), _ROUTE_HEADINGS

    def prepare_cells(self) -> None:
        self._aircraft_counts = Counter(each.route for each in self.scenario.aircraft)

    def make_cell(self, row: int, column: int) -> Cell:
        route = self.scenario.routes[row]
        if column < len(_ROUTE_FIELDS):
            return editable(getattr(route, _ROUTE_FIELDS[column]))
        gaps = ["–".join(map(format_duration, gap)) for gap in route.gaps[:_MAX_GAPS_LISTED]]
        if len(route.gaps) > _MAX_GAPS_LISTED:
            gaps.append("…")
        derived = (
            format_duration(route.decelerate),
            str(self._aircraft_counts[route.name]),
            ", ".join(gaps) or "none",
        )
        return Cell(derived[column - len(_ROUTE_FIELDS)], colour=themes.current.muted)

    def lock_reason(self, row: int, column: int) -> str:
        return chart_lock_reason(
            self.scenario, "Tracks" if column == _ROUTE_NAME_COLUMN else "Heights"
        )

    def apply_edit(self, scenario: Scenario, row: int, column: int, text: str) -> Scenario:
        value = text if column == _ROUTE_NAME_COLUMN else parse_duration(text)
        return change_route(scenario, row, **{_ROUTE_FIELDS[column]: value})

    def undo_label(self, row: int, column: int) -> str:
        return "edit route"


class SchemesModel(GridModel):
    """Shows the stretches and the hold of the route that `route` selects."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.route: int | None = None
        """The route's index in the scenario, or None to show nothing."""
        self.schemes: tuple[Stretch | Hold, ...] = ()

    def shape(self, scenario: Scenario) -> tuple[int, Sequence[ColumnHeading]]:
        return len(self._schemes_in(scenario)), _SCHEME_HEADINGS

    def prepare_cells(self) -> None:
        self.schemes = self._schemes_in(self.scenario)

    def make_cell(self, row: int, column: int) -> Cell:
        scheme = self.schemes[row]
        if isinstance(scheme, Hold):
            action = Action.HOLD
            numbers = (editable(scheme.lap), editable(scheme.laps))
        else:
            action = Action.STRETCH
            numbers = (editable(scheme.up_to), Cell(""))
        shape = scheme.shape if isinstance(scheme, Stretch) else None
        kind = Cell(shape or action.value, swatch=action_colour(themes.current, action))
        size = Cell(_size_text(scheme), colour=themes.current.muted)
        cells = (kind, editable(scheme.name), *numbers, size)
        return cells[column]

    def row_name(self, row: int) -> str:
        return self.schemes[row].name or super().row_name(row)

    def lock_reason(self, row: int, column: int) -> str:
        return chart_lock_reason(self.scenario, "Schemes or Holds")

    def apply_edit(self, scenario: Scenario, row: int, column: int, text: str) -> Scenario:
        scheme = self.schemes[row]
        if column == _SCHEME_NAME_COLUMN:
            scheme = replace(scheme, name=text)
        elif isinstance(scheme, Stretch):
            scheme = stretched_to(scheme, parse_duration(text))
        elif column == _SCHEME_TIME_COLUMN:
            scheme = with_lap(scheme, parse_duration(text))
        else:
            scheme = replace(scheme, laps=allowance(parse_number(text), "the number of laps"))
        return scenario if self.route is None else set_scheme(scenario, self.route, row, scheme)

    def undo_label(self, row: int, column: int) -> str:
        return "edit scheme"

    def _schemes_in(self, scenario: Scenario) -> tuple[Stretch | Hold, ...]:
        return () if self.route is None else scenario.routes[self.route].schemes


def _size_text(scheme: Stretch | Hold) -> str:
    length = scheme.leg_seconds if isinstance(scheme, Hold) else scheme.miles
    if length is None:
        return ""
    text = f"{length:g} s legs" if isinstance(scheme, Hold) else f"{length:g} NM"
    return f"{text} at {scheme.knots:g} kt" if scheme.knots else text
