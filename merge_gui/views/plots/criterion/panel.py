"""The criterion panel: the choice of criterion, its sliders, and the plot of its penalty curve."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QSignalBlocker, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QMenu, QVBoxLayout, QWidget

from merge_gui.files.results.study_tables import ExportTable
from merge_gui.state.document import Document
from merge_gui.views.plots.criterion.convexity import describe_convexity
from merge_gui.views.plots.criterion.dots import AircraftDots
from merge_gui.views.plots.criterion.framing import heights_of
from merge_gui.views.plots.criterion.interval_slider import IntervalSlider
from merge_gui.views.plots.criterion.kind_box import CoefficientsButton, KindBox
from merge_gui.views.plots.criterion.mirror_box import MirrorBox
from merge_gui.views.plots.criterion.plot import CriterionPlot
from merge_gui.views.plots.criterion.text_box import TextBox
from merge_gui.views.plots.data_export import DataExportEntry
from merge_gui.views.widgets.fields import ParameterSlider
from merge_gui.views.widgets.read_out import ReadOut
from merge_gui.views.widgets.text import plain_label, tooltip
from solvers import Criterion, Parameter
from solvers.criteria import Drawn, Formula, Handle
from solvers.criteria.copies import written_copy

# With more sliders than this, the summary is hidden to leave room for the plot.
_MAX_SLIDERS_WITH_SUMMARY = 2
_HINTS = {
    Drawn.kind: "Drag a point. Double-click to add one or delete one.",
    Formula.kind: "x is the deviation and u = |x|. A new name becomes a slider.",
}


class CriterionPanel(QWidget):
    """The choice of criterion, a slider for each of its parameters and for τ, and the plot of f.

    With `compact`, the sliders' explanations are left to their tooltips.
    """

    def __init__(
        self, document: Document, parent: QWidget | None = None, *, compact: bool = False
    ) -> None:
        super().__init__(parent)
        self._compact = compact
        self._document = document
        self._controls_key: tuple[str, ...] = ()
        self._convexity_scenario: object = None
        self._plotted_state: tuple[object, ...] = ()
        self.sliders: dict[str, ParameterSlider] = {}
        self.kind_box = KindBox(document)
        self.coefficients = CoefficientsButton(self.kind_box)
        self.interval = IntervalSlider(document)
        self.show_all = QCheckBox("Zoom out")
        self.show_all.setToolTip(
            tooltip(
                "Widen the plot until it has a dot for every aircraft. "
                "Otherwise aircraft outside the plot are shown as triangles at its edge."
            )
        )
        self.summary = plain_label(wrap=True, muted=True)
        self.mirror, self.text_box = MirrorBox(document), TextBox(document)
        self.convexity = ReadOut("Convexity", muted=True)
        self.plot = CriterionPlot()
        self._convexity_timer = QTimer(self, singleShot=True, interval=0)
        self._convexity_timer.timeout.connect(self._update_convexity)
        self._lay_out()
        self._refresh()
        self.show_all.toggled.connect(self.plot.set_show_all)
        self.plot.handle_moved.connect(self._preview_handle)
        self.plot.handle_dropped.connect(partial(self._finish_gesture, "Shape the criterion"))
        self.plot.drag_cancelled.connect(self._cancel_gesture)
        self.plot.aircraft_clicked.connect(self._select_aircraft)
        self.plot.point_added.connect(self._add_point)
        self.plot.point_removed.connect(self._remove_point)
        self.plot.menu_opening.connect(self._fill_menu)
        DataExportEntry(self.plot, "Penalty curve", self._table)
        document.loaded.connect(self.plot.fit)
        for signal in (
            document.scenario_changed,
            document.result_changed,
            document.selection_changed,
        ):
            signal.connect(self._on_document_changed)

    def show_reference(self, criterion: Criterion | None) -> None:
        """Draw a second criterion as a dashed curve, or remove it with None."""
        self.plot.reference = criterion
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        super().showEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._align_sliders()
        super().changeEvent(event)

    def _lay_out(self) -> None:
        header = QHBoxLayout()
        header.addWidget(plain_label("Criterion", bold=True))
        header.addWidget(self.kind_box)
        header.addStretch()
        header.addWidget(self.mirror)
        header.addWidget(self.coefficients)
        # The line keeps its height as the check box comes and goes.
        self.convexity.setMinimumHeight(self.show_all.sizeHint().height())
        footer = QHBoxLayout()
        footer.addWidget(self.convexity, 1)
        footer.addWidget(self.show_all)
        self._slider_rows = QVBoxLayout()
        self._slider_rows.setSpacing(1)
        self._slider_rows.addWidget(self.interval)
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 4, 6, 2)
        column.setSpacing(3)
        column.addLayout(header)
        column.addWidget(self.text_box)
        column.addWidget(self.summary)
        column.addLayout(self._slider_rows)
        column.addWidget(self.plot, 1)
        column.addLayout(footer)

    def _on_document_changed(self) -> None:
        document = self._document
        if not self.isVisible():
            return
        self.interval.refresh()
        same_criterion = self._plotted_state[:1] == (document.scenario.criterion,)
        if not (document.in_gesture and same_criterion):
            self._refresh()
            return
        self._request_convexity_update()
        # An aircraft or τ is being dragged, so only the dots can change. They may be dim already.
        if self._plotted_state != self._plot_state():
            self._update_plot()

    def _plot_state(self) -> tuple[object, ...]:
        document = self._document
        stale = document.current_result is None
        return document.scenario.criterion, document.result, stale, document.selection

    def _refresh(self) -> None:
        document = self._document
        criterion = document.scenario.criterion
        if (criterion.kind, *criterion.values()) != self._controls_key:
            self._build_controls(criterion)
        elif isinstance(criterion, Formula) and not document.in_gesture:
            for parameter in criterion.parameters:
                self._rescale_slider(parameter)
        self.interval.refresh()
        self.mirror.show_criterion(criterion)
        self.text_box.show_criterion(criterion)
        self._request_convexity_update()
        for name, value in criterion.values().items():
            if self.sliders[name].value != value:
                self.sliders[name].set_value(value)
        self._update_plot()

    def _update_plot(self) -> None:
        document, self._plotted_state = self._document, self._plot_state()
        stale = document.current_result is None
        dots = AircraftDots(document.result, document.selection, stale=stale)
        self.plot.show_state(document.scenario.criterion, dots)
        frame = self.plot.limits
        some_are_outside = any((dots.deviations < frame.left) | (dots.deviations > frame.right))
        self.show_all.setVisible(some_are_outside or self.show_all.isChecked())

    def _request_convexity_update(self) -> None:
        if self._document.in_gesture:
            # During a drag, let the window paint first.
            self._convexity_timer.start()
        else:
            self._update_convexity()

    def _update_convexity(self) -> None:
        if self._convexity_scenario is not (scenario := self._document.scenario):
            self._convexity_scenario = scenario
            self.convexity.setText(describe_convexity(scenario))

    def _build_controls(self, criterion: Criterion) -> None:
        self._controls_key = criterion.kind, *criterion.values()
        for slider in self.sliders.values():
            self._slider_rows.removeWidget(slider)
            slider.hide()
            slider.deleteLater()
        self.sliders = {each.name: ParameterSlider(each) for each in criterion.parameters}
        previous: QWidget = self.text_box.field
        for name, slider in self.sliders.items():
            self._slider_rows.insertWidget(self._slider_rows.indexOf(self.interval), slider)
            slider.moved.connect(partial(self._preview_parameter, name))
            slider.finished.connect(
                partial(self._finish_gesture, f"Change {slider.parameter.symbol}")
            )
            slider.cancelled.connect(self._cancel_gesture)
            self.setTabOrder(previous, slider.slider)
            self.setTabOrder(slider.slider, slider.field)
            previous = slider.field
        self.setTabOrder(previous, self.interval.slider)
        self.setTabOrder(self.interval.slider, self.interval.field)
        rows = [*self.sliders.values(), self.interval]
        for row in rows:
            row.explanation.setVisible(bool(row.parameter.explanation) and not self._compact)
        self._align_sliders()
        self.summary.setText(_HINTS.get(criterion.kind) or criterion.summary)
        self.summary.setVisible(len(self.sliders) <= _MAX_SLIDERS_WITH_SUMMARY)

    def _align_sliders(self) -> None:
        """Start all sliders after the longest symbol and the longest title."""
        rows = [*self.sliders.values(), self.interval]
        for labels in ([row.symbol for row in rows], [row.title for row in rows]):
            widest = max(map(_text_width, labels))
            for label in labels:
                label.setMinimumWidth(widest)

    def _rescale_slider(self, parameter: Parameter) -> None:
        """Fit a slider's range to its value, because a formula's parameter has no natural range."""
        slider, value = self.sliders[parameter.name], parameter.default
        (low, high), step = slider.parameter.usual, slider.parameter.step
        if value and not (low < value < high and abs(value) >= step):
            slider.parameter = parameter
            with QSignalBlocker(slider.slider):
                slider.slider.setMaximum(round(np.ptp(parameter.usual) / parameter.step))
            slider.slider.setPageStep(slider.slider.maximum() // 10)
            slider.field.setSingleStep(parameter.step)
            slider.set_value(value)

    def _preview_parameter(self, name: str, value: float) -> None:
        self._preview(lambda criterion: criterion.adjusted(name, value))

    def _preview_handle(self, handle: Handle, x: float, height: float) -> None:
        self._preview(lambda criterion: self.mirror.dragged(criterion, handle, x, height))

    def _add_point(self, x: float, height: float) -> None:
        self._edit_drawn_curve(
            "Add a point", lambda curve: self.mirror.with_point(curve, x, height)
        )

    def _remove_point(self, x: float) -> None:
        self._edit_drawn_curve("Delete a point", lambda curve: self.mirror.without_point(curve, x))

    def _edit_drawn_curve(self, label: str, change: Callable[[Drawn], Drawn]) -> None:
        if isinstance(curve := self._document.scenario.criterion, Drawn):
            self._document.edit(label, lambda was: was.replace(criterion=change(curve)))

    def _fill_menu(self, menu: QMenu) -> None:
        criterion = self._document.scenario.criterion
        plot = self.plot
        switch_to = self.kind_box.start_afresh
        if not isinstance(criterion, Drawn):
            menu.addAction("Draw on a copy of this curve", partial(switch_to, Drawn.kind))
        elif (handle := plot.handle_at(plot.pointer)) is not None:
            menu.addAction(
                f"Delete the point at {handle.x:g} s", partial(self._remove_point, handle.x)
            )
        else:
            x, height = plot.point_at(plot.pointer)
            menu.addAction(f"Add a point at {x:g} s", partial(self._add_point, x, height))
        if written_copy(criterion) not in (None, criterion):
            menu.addAction("Write this curve as a formula", partial(switch_to, Formula.kind))
        menu.addAction("Reset the zoom", plot.fit)

    def _table(self) -> ExportTable:
        scenario, reference = self._document.scenario, self.plot.reference
        low, high = scenario.deviation_span
        x = np.arange(low, high + 1)
        curves = {"Cost f(x)": scenario.criterion}
        if reference:
            curves["Dashed curve"] = reference
        heights = (heights_of(each, x.astype(np.float64)).tolist() for each in curves.values())
        return ExportTable(["Deviation (s)", *curves], zip(x.tolist(), *heights, strict=True))

    def _preview(self, change: Callable[[Criterion], Criterion]) -> None:
        self.plot.set_steady(True)
        self._document.preview(lambda was: was.replace(criterion=change(was.criterion)))

    def _finish_gesture(self, label: str, _value: float | None = None) -> None:
        self._document.end_gesture(label)
        self._after_gesture()

    def _cancel_gesture(self) -> None:
        self._document.cancel_gesture()
        self._after_gesture()

    def _after_gesture(self) -> None:
        # The criterion may have adjusted a value to stay valid, so refresh the fields too.
        self.plot.set_steady(False)
        self._refresh()

    def _select_aircraft(self, identity: str) -> None:
        self._document.select([identity])


def _text_width(label: QLabel) -> int:
    return label.fontMetrics().horizontalAdvance(label.text()) + 2
