"""The Compare tab: a table of all methods, and plots of the chosen one beside the optimum."""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSplitter, QVBoxLayout, QWidget

from merge_gui.files.results.study_tables import ExportTable, schedules_table
from merge_gui.state.document import Document
from merge_gui.views.methods.convergence import ConvergencePlot
from merge_gui.views.methods.finding import finding_text
from merge_gui.views.methods.form_switch import FormSwitch
from merge_gui.views.methods.race import Race, RaceInputs
from merge_gui.views.methods.race_tables import convergence_numbers, results_numbers
from merge_gui.views.methods.results_table import ResultsTable
from merge_gui.views.methods.scrubber import Scrubber
from merge_gui.views.methods.shortfall_note import ShortfallNote
from merge_gui.views.plots.data_export import DataExportEntry
from merge_gui.views.plots.landscape.panel import LandscapePanel
from merge_gui.views.traffic.timeline import Mode, Timeline
from merge_gui.views.widgets.fields import NumberField
from merge_gui.views.widgets.progress import TaskBar
from merge_gui.views.widgets.text import plain_label
from merge_gui.views.widgets.theme import themes
from solvers import METHODS, Result
from solvers.arrays import Floats
from solvers.classic.descent.options import CONSTRAINTS
from solvers.studies.comparison import Entrant

_RERUN_DELAY_MS = 400
_PLOT_DELAY_MS = 15
_DEFAULT_TIME_LIMIT_S = 5
_DEFAULT_METHOD = "newton"
_DEFAULT_METHOD_FOR_SEVERAL_POINTS = "greedy"


class ComparisonPanel(QWidget):
    """Runs every method on the scenario, and again after each change while it is visible."""

    chosen_changed = Signal()

    def __init__(self, document: Document, options: Callable[[], Mapping[str, Any]]) -> None:
        super().__init__()
        self._document, self._options = document, options
        self._automatic_selection: tuple[str, ...] = ()
        self._landscape_result: Result | None = None
        self.race = Race(self)
        self.run = QPushButton("Run all methods")
        self.time_limit = NumberField("Time limit for each method", 0.1, 600, "s", decimals=1)
        self.time_limit.show_value(_DEFAULT_TIME_LIMIT_S)
        self.form = FormSwitch()
        self.finding = plain_label(wrap=True, bold=True)
        self.task_bar = TaskBar(self.race.runner)
        self.table, self.verdict = ResultsTable(), plain_label(wrap=True)
        self.note = ShortfallNote(document)
        self.timeline, self.scrubber = Timeline(Mode.READ_ONLY), Scrubber()
        self.landscape = LandscapePanel(document, starts_descents=True)
        self.convergence = ConvergencePlot()
        self._rerun_timer = QTimer(self, singleShot=True, interval=_RERUN_DELAY_MS)
        # The plots are updated in a later event than the table, to keep the window responsive.
        self._plot_timer = QTimer(self, singleShot=True, interval=_PLOT_DELAY_MS)
        self._plot_timer.timeout.connect(self._show_chosen)
        self._shown_step: tuple[object, ...] = ()
        self._lay_out()
        self.table.show_race(self.race, stale=False)
        self._select_method(_DEFAULT_METHOD)
        self.run.clicked.connect(self._start)
        self._rerun_timer.timeout.connect(self._start)
        self.time_limit.valueChanged.connect(self.restart_if_changed)
        self.form.currentIndexChanged.connect(self.restart_if_changed)
        self.race.changed.connect(self._show_results)
        self.table.itemSelectionChanged.connect(self._show_chosen)
        self.scrubber.moved.connect(self._show_step)
        self.timeline.selection_requested.connect(document.select)
        document.selection_changed.connect(self._show_step)
        document.scenario_changed.connect(self.restart_if_changed)
        themes.changed.connect(self._show_results)
        self.convergence.restyled.connect(self._show_convergence)
        self.landscape.start_chosen.connect(self._descend_from)
        self.race.started_from.connect(self._select_row)
        DataExportEntry(self.table, "Methods", self._results_table)
        DataExportEntry(self.convergence, "Convergence", self._convergence_table)
        DataExportEntry(self.timeline, "Schedules", self._schedules_table)

    @property
    def stale(self) -> bool:
        """Whether the results belong to an earlier scenario or to other settings."""
        terms = self.race.terms
        return (
            terms is None
            or terms.scenario is not self._document.scenario
            or terms != self._current_inputs()
        )

    @property
    def chosen(self) -> Result | None:
        """The result of the selected row, or None if that method has not run yet."""
        row = self.table.currentRow()
        return self.race.results[row] if 0 <= row < len(self.race.results) else None

    def restart_if_changed(self) -> None:
        """Call this after a change of the scenario or the settings, to run the methods again."""
        self.landscape.objective.set_options(self._options())
        if self.stale:
            self.race.runner.cancel()
            if self.isVisible():
                self._rerun_timer.start()
        self._show_results()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.restart_if_changed()

    def _current_inputs(self) -> RaceInputs:
        options = {**self._options(), CONSTRAINTS.name: self.form.currentData()}
        return RaceInputs(self._document.scenario, options, self.time_limit.value())

    def _start(self) -> None:
        self._rerun_timer.stop()
        if not self.isVisible():
            return
        before, scenario = self.race.terms, self._document.scenario
        # The row of a descent from the user's own start is about to disappear.
        if self.table.currentRow() >= 0 and "start" in self._chosen_entrant.options:
            self._select_method(self._chosen_entrant.method)
        self.race.start(self._current_inputs())
        # The methods that have steps to show support only one merge point.
        several = len(scenario.points) > 1
        for view in (self.convergence, self.scrubber):
            view.setVisible(not several)
        if several and (before is None or len(before.scenario.points) <= 1):
            self._select_method(_DEFAULT_METHOD_FOR_SEVERAL_POINTS)

    @property
    def _chosen_entrant(self) -> Entrant:
        return self.race.entrants[self.table.currentRow()]

    def _descend_from(self, times: tuple[int, ...]) -> None:
        entrant = self._chosen_entrant
        if "start" not in METHODS[entrant.method].program_options:
            entrant = next(each for each in self.race.entrants if each.method == _DEFAULT_METHOD)
        if objection := METHODS[entrant.method].objection(self._document.scenario):
            self._document.edit_refused.emit(f"No descent can start here. {objection}")
            return
        if self.stale:
            self._start()
        # The user has now chosen the pair, so the selection must not change automatically.
        self._automatic_selection = ()
        self.race.start_from(entrant, times)

    def _select_row(self, row: int) -> None:
        self.table.selectRow(row)

    def _results_table(self) -> ExportTable | None:
        return None if self.stale else results_numbers(self.race)

    def _convergence_table(self) -> ExportTable | None:
        return None if self.stale else convergence_numbers(self.race)

    def _schedules_table(self) -> ExportTable | None:
        titles = (each.title for each in self.race.entrants)
        return None if self.stale else schedules_table(zip(titles, self.race.results, strict=False))

    def _select_method(self, method: str) -> None:
        self.table.selectRow([each.method for each in self.race.entrants].index(method))

    def _show_results(self) -> None:
        if not self.isVisible():
            return
        race = self.race
        self.task_bar.set_progress(race.share_done or None)
        self.run.setEnabled(bool(self._document.scenario.aircraft))
        self.table.show_race(race, stale=self.stale)
        self.finding.setText("" if self.stale else finding_text(race))
        self._update_verdict()
        self._plot_timer.start()

    def _show_convergence(self) -> None:
        self.convergence.show_race(self.race, self.table.currentRow(), stale=self.stale)

    def _show_chosen(self) -> None:
        result = self.chosen
        self._show_convergence()
        self.scrubber.offer(result.iterates if result else ())
        self._update_verdict()
        if result is not self._landscape_result:
            self._focus_landscape(result)
        self._show_step()

    def _update_verdict(self) -> None:
        result = self.chosen
        if not self._document.scenario.aircraft:
            self.verdict.setText("There is nothing to compare. Add aircraft in Plan.")
        elif self.stale and result is not None:
            self.verdict.setText("Out of date: the scenario or the settings have changed.")
        elif result is None:
            self.verdict.setText("Choose a method that has run.")
        else:
            remark = self.race.remark_on(result)
            self.verdict.setText(f"{METHODS[result.method].title}: {remark}" if remark else "")
        self.note.explain(None if self.stale else result, self.race.optimum)
        self.chosen_changed.emit()

    def _focus_landscape(self, result: Result | None) -> None:
        """Show the aircraft on which this method loses most, unless the user selected others."""
        previous = self._landscape_result
        self._landscape_result = result
        self.landscape.show_result(result if result and result.times else None, soon=True)
        if result is None:
            return
        optimum = self.race.optimum
        user_has_selected = self._document.selection not in ((), self._automatic_selection)
        if result.times and optimum and optimum.times and not user_has_selected:
            losses = result.scenario.costs(result.times) - result.scenario.costs(optimum.times)
            self._automatic_selection = (result.scenario.ids[int(np.argmax(losses))],)
            self._document.select(self._automatic_selection)
        if previous is None or result.scenario is not previous.scenario:
            self._show_step()
            self.timeline.fit()

    def _show_step(self) -> None:
        """Draw the chosen method at the replay slider's step, over the exact method's schedule."""
        if not self.isVisible():
            return
        result, scenario, iterate = self.chosen, self._document.scenario, self.scrubber.iterate
        exact = self.race.results[0] if self.race.results else None
        step = result, exact, scenario, iterate, self._document.selection
        if len(self._shown_step) == len(step) and all(map(operator.is_, step, self._shown_step)):
            return
        self._shown_step = step
        current = result is not None and result.scenario is scenario
        if exact is not None and exact.times and exact.scenario is scenario:
            label = "Optimum" if self.race.optimum else "Best found"
            self.timeline.show_schedule(scenario, exact.times, label=label, passes=exact.passes)
        else:
            self.timeline.show_result(scenario, exact)
        times: Sequence[int] | Floats | None = None
        if result is not None:
            times = result.times if iterate is None else iterate.times
        if result is not None and current and result is not exact and times is not None:
            title = self._chosen_entrant.title.partition(",")[0]
            self.timeline.set_overlays({title: times}, {title: result.passes})
        else:
            self.timeline.set_overlays({})
        self.timeline.set_selection(self._document.selection)
        self.landscape.show_path(
            result.iterates if result and current else (), self.scrubber.slider.value()
        )
        self.convergence.mark(iterate)

    def _lay_out(self) -> None:
        bar = QHBoxLayout()
        bar.setSpacing(8)
        for widget in (
            self.run,
            plain_label("Constraints"),
            self.form,
            plain_label("Time limit"),
            self.time_limit,
        ):
            bar.addWidget(widget)
        bar.addWidget(self.task_bar, 1)
        bar.addStretch()
        left = _stacked(
            _column(bar, self.table, self.finding, self.verdict, self.note),
            _column(None, self.timeline, self.scrubber),
            52,
        )
        right = _stacked(self.landscape, self.convergence, 62)
        columns = QSplitter(handleWidth=6)
        columns.addWidget(left)
        columns.addWidget(right)
        columns.setSizes([6300, 3700])
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 4, 0, 0)
        row.addWidget(columns)


def _column(top: QHBoxLayout | None, middle: QWidget, *below: QWidget) -> QWidget:
    widget = QWidget()
    column = QVBoxLayout(widget)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(3)
    if top is not None:
        column.addLayout(top)
    column.addWidget(middle, 1)
    for each in below:
        column.addWidget(each)
    return widget


def _stacked(upper: QWidget, lower: QWidget, upper_percent: int) -> QSplitter:
    splitter = QSplitter(Qt.Orientation.Vertical, handleWidth=6)
    splitter.addWidget(upper)
    splitter.addWidget(lower)
    splitter.setSizes([100 * upper_percent, 100 * (100 - upper_percent)])
    return splitter
