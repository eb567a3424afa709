"""The landscape panel: a map of the total cost as the times of two aircraft vary.

All other aircraft keep their times from the result. The pair follows the selection.
"""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QToolButton, QVBoxLayout, QWidget

from merge_gui.files.results.study_tables import ExportTable
from merge_gui.state.document import Document
from merge_gui.state.editing import edits
from merge_gui.views.plots.data_export import DataExportEntry
from merge_gui.views.plots.landscape import captions
from merge_gui.views.plots.landscape.objective_box import ObjectiveBox
from merge_gui.views.plots.landscape.pair_choice import (
    PairChoice,
    held_times,
    next_pair,
)
from merge_gui.views.plots.landscape.plot import LandscapePlot
from merge_gui.views.plots.landscape.table import landscape_table
from merge_gui.views.widgets.read_out import ReadOut
from merge_gui.views.widgets.text import plain_label, tooltip
from solvers import Iterate, Result
from solvers.studies.landscape.surface import Landscape

_TOOLTIP = (
    "The total cost as two aircraft move and all others stay where they are. Coloured places are "
    "safe, and bright is cheap.\nPale red: the two clash with each other. Grey: another aircraft, "
    "a gap or a closure is in the way.\nA local minimum is a place that no small move improves."
    "\nWith several points the axes are final times, and everyone keeps their branch."
    "\nSelect aircraft to choose the pair. Click to {}, scroll to zoom, drag to pan."
)
_PIN_TOOLTIP = (
    "Fix these two aircraft at the marked times, and solve the others again around them. "
    "That may cost more than the optimum. Unpin takes it back."
)


class LandscapePanel(QWidget):
    """The landscape plot with its buttons and captions. It does no work while it is hidden.

    A click on the plot marks a place, at which a button can then pin the pair. With
    `starts_descents`, a click emits `start_chosen` instead.
    """

    start_chosen = Signal(object)
    """A descent should start from these times: the pair's as clicked, and the others' unchanged."""

    def __init__(
        self, document: Document, parent: QWidget | None = None, *, starts_descents: bool = False
    ) -> None:
        super().__init__(parent)
        self._starts_descents = starts_descents
        self._document = document
        self._override: Result | None = None
        self._choice = PairChoice()
        self.objective = ObjectiveBox()
        self.plot = LandscapePlot()
        self.previous = _button("‹", "Previous pair", "The neighbours that pass one place earlier.")
        self.next = _button("›", "Next pair", "The neighbours that pass one place later.")
        self.unpin = _button("Unpin", "Unpin the pair", "Let the solver move these two again.")
        self.pin = _button("Pin here", "Pin the pair at the marked times", _PIN_TOOLTIP)
        self.whole = _button("All times", "All times", "Show every time that the two can reach.")
        self.whole.setCheckable(True)
        self.read_out = ReadOut("Landscape read-out", lines=2)
        self._lay_out()
        self._outdated = False
        self.objective.changed.connect(self._refresh)
        self.previous.clicked.connect(partial(self._step_pair, -1))
        self.next.clicked.connect(partial(self._step_pair, 1))
        self.pin.clicked.connect(self._pin)
        self.unpin.clicked.connect(self._unpin)
        self.whole.toggled.connect(self.plot.set_whole)
        self.plot.pointed.connect(self._update_captions)
        self.plot.chosen.connect(self._start_descent if starts_descents else self._mark)
        self.plot.menu_opening.connect(self._fill_menu)
        DataExportEntry(self.plot, "Landscape", self._table)
        document.scenario_changed.connect(self._on_scenario_changed)
        document.result_changed.connect(self._on_result_changed)
        document.pacer.plots_due.connect(self._refresh_if_outdated)
        document.selection_changed.connect(self._refresh)
        document.loaded.connect(self._reset)

    def show_result(self, result: Result | None, *, soon: bool = False) -> None:
        """Take the other aircraft's times from `result`. None goes back to the document's result.

        With `soon`, the redraw waits briefly, so that it also covers any change that follows.
        """
        if result is self._override:
            return
        self._override = result
        if soon:
            self._outdated = True
            self._document.pacer.redraw_plots_soon()
        else:
            self._refresh()

    def show_path(self, iterates: Sequence[Iterate], upto: int | None = None) -> None:
        """Draw a method's iterates up to number `upto`. An empty sequence removes the path."""
        self.plot.show_path(iterates, len(iterates) if upto is None else upto)

    def picture_caption(self) -> str:
        if (landscape := self.plot.landscape) is None:
            return ""
        return captions.picture_caption(landscape, self._result, self.objective.description())

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        super().showEvent(event)

    @property
    def _result(self) -> Result | None:
        return self._override or self._document.result

    def _lay_out(self) -> None:
        title = plain_label("Landscape", bold=True)
        click = "start a descent there" if self._starts_descents else "mark a place for pinning"
        title.setToolTip(tooltip(_TOOLTIP.format(click)))
        header = QHBoxLayout()
        header.setSpacing(2)
        header.addWidget(title)
        header.addSpacing(4)
        header.addWidget(self.objective)
        header.addStretch()
        for button in (self.pin, self.unpin, self.previous, self.next, self.whole):
            header.addWidget(button)
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 2, 6, 2)
        column.setSpacing(2)
        column.addLayout(header)
        column.addWidget(self.objective.stage_row)
        column.addWidget(self.plot, 1)
        column.addWidget(self.read_out)
        self.pin.hide()

    def _reset(self) -> None:
        self._override = None
        self._choice.forget()
        self.plot.show_path((), 0)
        self.plot.show_landscape(None)

    def _on_scenario_changed(self) -> None:
        self._outdated = True

    def _on_result_changed(self) -> None:
        if self._override is None:
            self._outdated = True

    def _refresh_if_outdated(self) -> None:
        if self._outdated:
            self._refresh()

    def _refresh(self) -> None:
        self._outdated = False
        if not self.isVisible():
            return
        scenario, result = self._document.scenario, self._result
        terms = self.objective.terms(scenario)
        selection, dragging = self._document.selection, self._document.in_gesture
        landscape = self._choice.choose(scenario, selection, result, terms, dragging=dragging)
        stale = result is not None and result.scenario is not scenario
        self.plot.show_landscape(landscape, safe=result is None or result.safe, stale=stale)
        for button in (self.previous, self.next):
            button.setEnabled(len(scenario) > 2)
        self.whole.setEnabled(landscape is not None)

    def _update_captions(self) -> None:
        plot, landscape = self.plot, self.plot.landscape
        self.pin.setVisible(plot.marked is not None)
        self.unpin.setVisible(plot.marked is None and self._pair_is_pinned())
        if landscape is None:
            plot.set_message("A landscape needs two aircraft. Add some on the timeline.")
            self.read_out.setText("")
            return
        if plot.ground.scale is not None:
            plot.set_message("")
        elif landscape.terms is None:
            plot.set_message("Nothing in this view is safe.")
        else:
            plot.set_message("Undefined here: the pair has no room strictly inside its limits.")
        if (point := plot.point or plot.marked) is not None:
            self.read_out.setText(captions.read_out(landscape, point, plot.minima or ()))
        else:
            situation = captions.situation(landscape.scenario, self._result)
            if situation is None:
                finding = captions.finding(landscape, plot.minima)
                situation = f"{finding} {self._click_hint(landscape)}".strip()
            self.read_out.setText(situation)

    def _click_hint(self, landscape: Landscape) -> str:
        if not self._starts_descents:
            return "Click to mark a place."
        return "Click to start a descent." if len(landscape.scenario.points) <= 1 else ""

    def _pair_is_pinned(self) -> bool:
        if (landscape := self.plot.landscape) is None:
            return False
        return any(landscape.scenario.aircraft[i].pinned is not None for i in landscape.pair)

    def _up_to_date_landscape(self) -> Landscape | None:
        """The landscape, first brought up to date if an edit is waiting to be drawn."""
        self._refresh_if_outdated()
        return self.plot.landscape

    def _table(self) -> ExportTable | None:
        landscape = self._up_to_date_landscape()
        return None if landscape is None else landscape_table(landscape, self.plot.view)

    def _start_descent(self) -> None:
        landscape = self._up_to_date_landscape()
        if landscape is not None and (point := self.plot.point) is not None:
            times = held_times(landscape.scenario, self._result)
            times[list(landscape.pair)] = point
            self._document.select(landscape.scenario.ids[index] for index in landscape.pair)
            self.start_chosen.emit(tuple(times.tolist()))

    def _mark(self) -> None:
        """Mark the clicked place, or the nearest one at which the two are clear of each other."""
        if (landscape := self._up_to_date_landscape()) is None or self.plot.point is None:
            return
        if (point := landscape.nearest_flyable(self.plot.point)) is None:
            first, second = (landscape.scenario.ids[index] for index in landscape.pair)
            self._document.edit_refused.emit(f"{first} and {second} clash at all of their times.")
        self.plot.mark(None if point == self.plot.marked else point)

    def _pin(self) -> None:
        if (landscape := self._up_to_date_landscape()) is None or self.plot.marked is None:
            return
        ids = [landscape.scenario.ids[index] for index in landscape.pair]
        times = dict(zip(ids, self.plot.marked, strict=True))
        self.plot.mark(None)
        self.plot.setFocus()
        self._document.select(ids)
        self._document.edit(f"Pin {' and '.join(ids)}", lambda scenario: edits.pin(scenario, times))

    def _unpin(self) -> None:
        if (landscape := self._up_to_date_landscape()) is not None:
            ids = [landscape.scenario.ids[index] for index in landscape.pair]
            self._document.edit("Unpin the pair", lambda scenario: edits.unpin(scenario, ids))

    def _step_pair(self, step: int) -> None:
        if (landscape := self._up_to_date_landscape()) is not None:
            pair = next_pair(held_times(landscape.scenario, self._result), landscape.pair, step)
            self._document.select(landscape.scenario.ids[index] for index in pair)

    def _show_clearest(self) -> None:
        self._choice.forget()
        self._document.select(())
        self._refresh()

    def _fill_menu(self, menu: QMenu) -> None:
        menu.addAction("Choose a pair for me", self._show_clearest)
        menu.addAction("Reset the zoom", self.plot.fit)


def _button(text: str, name: str, tip: str) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setAccessibleName(name)
    button.setToolTip(tooltip(tip))
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return button
