"""Plan's chart panel, where the user draws the airspace and watches the schedule being flown."""

from functools import partial

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QToolBar, QVBoxLayout

from merge_gui.state.document import Document
from merge_gui.state.editing.chart.charting import redraw
from merge_gui.state.editing.chart.selection import ChartSelection
from merge_gui.views.panels.document_view import DocumentView
from merge_gui.views.traffic.chart.design.tool import Tool
from merge_gui.views.traffic.chart.design.widget import ChartDesigner
from merge_gui.views.traffic.map.player import MapPlayer
from merge_gui.views.widgets.fields import NumberField, ParameterSlider
from merge_gui.views.widgets.read_out import ReadOut
from merge_gui.views.widgets.text import plain_label, tooltip
from solvers import Scenario
from solvers.airspace import Loss
from solvers.parameters import Parameter

_WIND = Parameter("speed", "Wind", 0, "One wind at all heights.", (0, 80), 1, "kt", (0, 150))
_FIRST_HINT = "Choose Route, and click from far out to the runway."
_LOSS_ZOOM_PX_PER_NM = 12


class ChartPanel(DocumentView):
    """The editable chart, with its drawing tools and wind controls above and a player below."""

    def __init__(self, document: Document, selection: ChartSelection) -> None:
        super().__init__(document)
        self.view = ChartDesigner(document, selection)
        self.player = MapPlayer(view=self.view)
        self.hint = ReadOut("How to use the tool", muted=True)
        self.size_field = NumberField("Size of the next scheme", 0.1, 600, decimals=1)
        self.wind_speed = ParameterSlider(_WIND)
        self.wind_speed.explanation.hide()
        self.wind_from = NumberField("Wind direction", 0, 360, "°")
        self.wind_from.setToolTip("Where the wind blows from")
        self.wind_from.setSuffix("°")
        self.wind_from.setSingleStep(10)
        self.wind_from.setWrapping(True)
        self._toolbar = QToolBar()
        self._tools = QActionGroup(self)
        for tool in self.view.tools:
            action = self._toolbar.addAction(tool.title, partial(self._use_tool, tool))
            action.setCheckable(True)
            action.setToolTip(tooltip(tool.hint))
            self._tools.addAction(action)
        # No taller than a button, or the chart would move whenever it appears.
        self.size_field.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Ignored)
        self._size_action = self._toolbar.addWidget(self.size_field)
        self._toolbar.addSeparator()
        self._toolbar.addAction("Fit", self.view.viewport.fit).setToolTip(
            "Show the terminal area (F)"
        )
        self._toolbar.addAction("All", self.view.viewport.show_all).setToolTip(
            "Show the whole chart (A)"
        )
        self._scenario_to_play: Scenario | None = None
        self._lay_out()
        document.monitor.changed.connect(self._play_if_asked)
        self.view.tool_changed.connect(self._follow_tool)
        self.size_field.valueChanged.connect(self._set_size)
        self.wind_speed.moved.connect(self._preview_wind)
        self.wind_speed.finished.connect(self._end_wind_drag)
        self.wind_speed.cancelled.connect(document.cancel_gesture)
        self.wind_from.valueChanged.connect(self._set_wind_direction)

    def refresh(self) -> None:
        if (chart := self.document.scenario.chart) is not None:
            self.wind_speed.set_value(chart.wind.speed)
            self.wind_from.show_value(chart.wind.direction)
        self._follow_tool()

    def play_once_flown(self) -> None:
        """Start playback when the flights have been computed, unless the scenario changes first."""
        self._scenario_to_play = self.document.scenario

    def show_loss(self, loss: Loss) -> None:
        """Pause at a loss of separation, zoom in on it, and select its aircraft."""
        self.player.play_button.setChecked(False)
        self.player.nominal_switch.setChecked(False)
        self.player.seek(loss.time)
        projection = self.view.viewport.projection
        zoom_factor = max(_LOSS_ZOOM_PX_PER_NM / projection.scale, 1)
        self.view.viewport.move_to(projection.zoomed(zoom_factor).centred(loss.place))
        self.document.select(loss.ids)

    def _play_if_asked(self) -> None:
        if (plan := self.document.monitor.plan) is None:
            return
        asked = self._scenario_to_play
        self._scenario_to_play = None
        if plan.scenario is asked and plan.flights and self.isVisible():
            # Start at the first landing, by when the chart has filled with aircraft.
            self.player.seek(min(flight.end for flight in plan.flights.values()))
            self.player.play_button.setChecked(True)

    def _lay_out(self) -> None:
        row = QHBoxLayout()
        row.setContentsMargins(4, 0, 0, 2)
        row.addWidget(self.hint, 1)
        row.addWidget(self.wind_speed)
        row.addWidget(plain_label(" from "))
        row.addWidget(self.wind_from)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self._toolbar)
        column.addLayout(row)
        column.addWidget(self.player, 1)

    def _use_tool(self, tool: Tool, *_: object) -> None:
        self.view.use(tool)
        self.view.setFocus()

    def _follow_tool(self) -> None:
        tool = self.view.tool
        chart = self.document.scenario.chart
        index = self.view.tools.index(tool)
        self._tools.actions()[index].setChecked(True)
        is_default_tool = index == 0
        has_no_routes = chart is not None and not chart.routes
        self.hint.setText(_FIRST_HINT if has_no_routes and is_default_tool else tool.hint)
        self._size_action.setVisible(tool.size is not None)
        if tool.size is not None:
            self.size_field.setSuffix(f" {tool.unit}")
            self.size_field.show_value(tool.size)

    def _set_size(self, size: float) -> None:
        if self.view.tool.size is not None:
            self.view.tool.size = size

    def _preview_wind(self, knots: float) -> None:
        self.document.preview(partial(_with_wind, speed=knots))

    def _end_wind_drag(self) -> None:
        self.document.end_gesture("change wind")
        self.refresh()

    def _set_wind_direction(self, degrees: float) -> None:
        self.document.edit("change wind", partial(_with_wind, direction=degrees))
        self.refresh()


def _with_wind(scenario: Scenario, **fields: float) -> Scenario:
    return redraw(scenario, lambda chart: chart.replace(wind=chart.wind.replace(**fields)))
