"""The criterion's controls, and the plot on which it is shaped or drawn."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QSignalBlocker, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QMenu, QVBoxLayout, QWidget

from merge_gui.files.results.study_tables import Table
from merge_gui.state.document import Document
from merge_gui.views.plots.criterion.convexity import convexity
from merge_gui.views.plots.criterion.dots import AircraftDots
from merge_gui.views.plots.criterion.drawing import MirrorBox
from merge_gui.views.plots.criterion.framing import heights_of, is_traced
from merge_gui.views.plots.criterion.kind_box import KindBox
from merge_gui.views.plots.criterion.plot import CriterionPlot
from merge_gui.views.plots.criterion.text_box import TextBox
from merge_gui.views.plots.data_export import DataExport
from merge_gui.views.widgets.fields import ParameterSlider
from merge_gui.views.widgets.read_out import ReadOut
from merge_gui.views.widgets.text import plain_label, tooltip
from solvers import Criterion, Parameter
from solvers.criteria import Drawn, Formula, Handle
from solvers.criteria.copies import written_copy

# With more sliders than this, the summary leaves its line to the plot and stays in a tooltip.
_MOST_WITH_SUMMARY = 2
_HINTS = {
    Drawn.kind: "Drag a point. Double-click to add one or delete one.",
    Formula.kind: "x is the deviation and u = |x|. A new name becomes a slider.",
}


class CriterionPanel(QWidget):
    """The choice of criterion, a slider for each of its parameters, and the plot of f."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._built_for: tuple[str, ...] = ()
        self._judged: object = None
        self._plotted: tuple[object, ...] = ()
        self.sliders: dict[str, ParameterSlider] = {}
        self.kind_box = KindBox(document)
        self.show_all = QCheckBox("Fit all aircraft")
        self.show_all.setToolTip(
            tooltip("Widen the plot to the largest deviation. Aircraft beyond it are triangles.")
        )
        self.summary = plain_label(wrap=True, muted=True)
        self.mirror, self.text_box = MirrorBox(document), TextBox(document)
        self.convexity = ReadOut("Convexity", muted=True)
        self.plot = CriterionPlot()
        self._after_the_frame = QTimer(self, singleShot=True, interval=0)
        self._after_the_frame.timeout.connect(self._judge_now)
        self._lay_out()
        self._refresh()
        self.show_all.toggled.connect(self.plot.set_show_all)
        self.plot.handle_moved.connect(self._drag)
        self.plot.handle_dropped.connect(partial(self._finish, "Shape the criterion"))
        self.plot.drag_cancelled.connect(self._cancel)
        self.plot.aircraft_clicked.connect(self._select)
        self.plot.point_added.connect(self._add_point)
        self.plot.point_removed.connect(self._remove_point)
        self.plot.menu_opening.connect(self._fill_menu)
        DataExport(self.plot, "Penalty curve", self._table)
        document.loaded.connect(self.plot.fit)
        for signal in (
            document.scenario_changed,
            document.result_changed,
            document.selection_changed,
        ):
            signal.connect(self._follow)

    def show_reference(self, criterion: Criterion | None) -> None:
        """Draw a second curve, dashed."""
        self.plot.reference = criterion
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        super().showEvent(event)

    def _lay_out(self) -> None:
        header = QHBoxLayout()
        header.addWidget(plain_label("Criterion", bold=True))
        header.addWidget(self.kind_box)
        header.addStretch()
        header.addWidget(self.mirror)
        header.addWidget(self.show_all)
        self._slider_rows = QVBoxLayout()
        self._slider_rows.setSpacing(0)
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 4, 6, 2)
        column.setSpacing(3)
        column.addLayout(header)
        column.addWidget(self.text_box)
        column.addWidget(self.summary)
        column.addLayout(self._slider_rows)
        column.addWidget(self.plot, 1)
        column.addWidget(self.convexity)

    def _follow(self) -> None:
        document = self._document
        if not self.isVisible():
            return
        if not document.in_gesture or self._plotted[:1] != (document.scenario.criterion,):
            self._refresh()
            return
        self._judge()
        # While an aircraft is dragged, the dots may be dimmed already.
        if self._plotted != self._subject():
            self._plot()

    def _subject(self) -> tuple[object, ...]:
        document = self._document
        stale = document.current_result is None
        return document.scenario.criterion, document.result, stale, document.selection

    def _refresh(self) -> None:
        document = self._document
        criterion = document.scenario.criterion
        if (criterion.kind, *criterion.values()) != self._built_for:
            self._build_controls(criterion)
        elif isinstance(criterion, Formula) and not document.in_gesture:
            for parameter in criterion.parameters:
                self._rescale(parameter)
        self.mirror.show_criterion(criterion)
        self.text_box.show_criterion(criterion)
        self._judge()
        for name, value in criterion.values().items():
            if self.sliders[name].value != value:
                self.sliders[name].set_value(value)
        shown = (criterion, self.plot.reference)
        self.show_all.setVisible(any(each and (each.detail() or is_traced(each)) for each in shown))
        self._plot()

    def _plot(self) -> None:
        document, self._plotted = self._document, self._subject()
        stale = document.current_result is None
        dots = AircraftDots(document.result, document.selection, stale=stale)
        self.plot.show_state(document.scenario.criterion, dots)

    def _judge(self) -> None:
        (self._after_the_frame.start if self._document.in_gesture else self._judge_now)()

    def _judge_now(self) -> None:
        if self._judged is not (scenario := self._document.scenario):
            self._judged = scenario
            self.convexity.setText(convexity(scenario))

    def _build_controls(self, criterion: Criterion) -> None:
        self._built_for = criterion.kind, *criterion.values()
        for slider in self.sliders.values():
            self._slider_rows.removeWidget(slider)
            slider.hide()
            slider.deleteLater()
        self.sliders = {each.name: ParameterSlider(each) for each in criterion.parameters}
        previous: QWidget = self.text_box.field
        for name, slider in self.sliders.items():
            self._slider_rows.addWidget(slider)
            slider.explanation.setVisible(bool(slider.parameter.explanation))
            slider.moved.connect(partial(self._slide, name))
            slider.finished.connect(partial(self._finish, f"Change {slider.parameter.symbol}"))
            slider.cancelled.connect(self._cancel)
            self.setTabOrder(previous, slider.slider)
            self.setTabOrder(slider.slider, slider.field)
            previous = slider.field
        symbols = [slider.symbol for slider in self.sliders.values()]
        widest = max((each.sizeHint().width() for each in symbols), default=0)
        for symbol in symbols if isinstance(criterion, Formula) else ():
            symbol.setMinimumWidth(widest)
        self.summary.setText(_HINTS.get(criterion.kind) or criterion.summary)
        self.summary.setVisible(len(self.sliders) <= _MOST_WITH_SUMMARY)

    def _rescale(self, parameter: Parameter) -> None:
        """Nothing says how large a formula's parameter is, so its slider follows its value."""
        slider, value = self.sliders[parameter.name], parameter.default
        (low, high), step = slider.parameter.usual, slider.parameter.step
        if value and not (low < value < high and abs(value) >= step):
            slider.parameter = parameter
            with QSignalBlocker(slider.slider):
                slider.slider.setMaximum(round(np.ptp(parameter.usual) / parameter.step))
            slider.slider.setPageStep(slider.slider.maximum() // 10)
            slider.field.setSingleStep(parameter.step)
            slider.set_value(value)

    def _slide(self, name: str, value: float) -> None:
        self._preview(lambda criterion: criterion.adjusted(name, value))

    def _drag(self, handle: Handle, x: float, height: float) -> None:
        self._preview(lambda criterion: self.mirror.dragged(criterion, handle, x, height))

    def _add_point(self, x: float, height: float) -> None:
        self._redraw("Add a point", lambda curve: self.mirror.with_point(curve, x, height))

    def _remove_point(self, x: float) -> None:
        self._redraw("Delete a point", lambda curve: self.mirror.without_point(curve, x))

    def _redraw(self, label: str, change: Callable[[Drawn], Drawn]) -> None:
        if isinstance(curve := self._document.scenario.criterion, Drawn):
            self._document.edit(label, lambda was: was.replace(criterion=change(curve)))

    def _fill_menu(self, menu: QMenu) -> None:
        criterion, plot, afresh = (
            self._document.scenario.criterion,
            self.plot,
            self.kind_box.start_afresh,
        )
        if not isinstance(criterion, Drawn):
            menu.addAction("Draw on a copy of this curve", partial(afresh, Drawn.kind))
        elif (handle := plot.handle_at(plot.pointer)) is not None:
            menu.addAction("Delete this point", partial(self._remove_point, handle.x))
        else:
            menu.addAction(
                "Add a point here", partial(self._add_point, *plot.point_at(plot.pointer))
            )
        if written_copy(criterion) not in (None, criterion):
            menu.addAction("Write this curve as a formula", partial(afresh, Formula.kind))
        menu.addAction("Reset the zoom", plot.fit)

    def _table(self) -> Table:
        scenario, reference = self._document.scenario, self.plot.reference
        low, high = scenario.deviation_span
        x = np.arange(low, high + 1)
        curves = {"Cost f(x)": scenario.criterion} | (
            {"Dashed curve": reference} if reference else {}
        )
        heights = (heights_of(each, x.astype(np.float64)).tolist() for each in curves.values())
        return Table(["Deviation (s)", *curves], zip(x.tolist(), *heights, strict=True))

    def _preview(self, change: Callable[[Criterion], Criterion]) -> None:
        self.plot.set_steady(True)
        self._document.preview(lambda was: was.replace(criterion=change(was.criterion)))

    def _finish(self, label: str, _value: float | None = None) -> None:
        self._document.end_gesture(label)
        self._settle()

    def _cancel(self) -> None:
        self._document.cancel_gesture()
        self._settle()

    def _settle(self) -> None:
        # A value that had to give way may differ from what its field was told.
        self.plot.set_steady(False)
        self._refresh()

    def _select(self, identity: str) -> None:
        self._document.select([identity])
