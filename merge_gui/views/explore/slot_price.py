"""The Price of a slot tab.

For each second of one aircraft's window, it shows the best total cost if that aircraft passes at
that second and all the others are optimised again.
"""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QMenu,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from merge_gui.files.results.study_tables import ExportTable
from merge_gui.state.document import Document
from merge_gui.state.editing import edits
from merge_gui.views.explore.slot_plot import SlotPlot
from merge_gui.views.panels.study_panel import Study, StudyPanel
from merge_gui.views.plots.data_export import DataExportEntry
from merge_gui.views.widgets.buttons import push_button
from merge_gui.views.widgets.read_out import ReadOut
from merge_gui.views.widgets.text import plain_label, tooltip
from merge_gui.wording import format_cost
from solvers import Scenario
from solvers.studies.slot_price import SlotPrices, price_slots

_HINT = "Point at a time to read its price. Click to mark it for pinning."


class SlotQuestion(NamedTuple):
    """The input of the study: a scenario, and the aircraft whose times are priced."""

    scenario: Scenario
    """The scenario without that aircraft's pin, so that pinning it leaves the prices valid."""
    place: int
    """The aircraft's index in the scenario."""


class SlotPricePanel(StudyPanel[SlotQuestion, SlotPrices]):
    """Prices the times of the selected aircraft, or of the costliest one if none is selected."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.prices: SlotPrices | None = None
        self._listed_ids: tuple[str, ...] = ()
        self._priced_id: str | None = None
        self.aircraft = QComboBox(minimumContentsLength=10, maxVisibleItems=20)
        self.aircraft.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.aircraft.setAccessibleName("Aircraft to price")
        self.pin = push_button("Pin here", "Click a time on the plot, then fix the aircraft there.")
        self.unpin = QPushButton("Unpin")
        self.plot = SlotPlot()
        self.read_out = ReadOut("Price under the pointer")
        self.logarithmic = QCheckBox("Magnify low costs")
        self.logarithmic.setToolTip(tooltip("Make the cost axis logarithmic above the cheapest."))
        self.logarithmic.toggled.connect(self.plot.set_logarithmic)
        self.logarithmic.setChecked(True)
        self._lay_out()
        self.aircraft.activated.connect(self._select)
        self.pin.clicked.connect(self._pin)
        self.unpin.clicked.connect(self._unpin)
        self.plot.pointed.connect(self._update_read_out)
        self.plot.chosen.connect(self._mark)
        self.plot.menu_opening.connect(self._fill_menu)
        DataExportEntry(self.plot, "Price of a slot", self._table)
        document.selection_changed.connect(self.restart_if_changed)
        document.result_changed.connect(self.restart_if_changed)
        document.loaded.connect(self._forget_priced_aircraft)

    def question(self) -> SlotQuestion | None:
        scenario = self.document.scenario
        if len(scenario) == 0:
            return None
        if self.document.selection:
            self._priced_id = self.document.selection[-1]
        if self._priced_id is None or self._priced_id not in scenario.index_of:
            result = self.document.current_result
            costs = [0.0] if result is None or not result.times else scenario.costs(result.times)
            self._priced_id = scenario.ids[int(np.argmax(costs))]
        index = scenario.index_of[self._priced_id]
        return SlotQuestion(scenario.replace_aircraft(index, pinned=None), index)

    def begin(self, question: SlotQuestion | None) -> Study[SlotPrices] | None:
        self.prices = None
        self.plot.mark(None)
        return None if question is None else lambda stop: price_slots(*question, stop=stop)

    def take(self, news: SlotPrices) -> None:
        self.prices = news

    def progress(self) -> tuple[float, str]:
        if (prices := self.prices) is None or self.asked is None:
            return 0, "Nothing is priced yet."
        proved, total = np.count_nonzero(prices.proved & prices.reachable), prices.reachable.sum()
        found = np.isfinite(prices.cost).any()
        if proved == total and not found:
            return 1, "Proved: no safe schedule exists, wherever this aircraft passes."
        extent = f"All {total}" if proved == total else f"{proved} of {total}"
        sentence = f"{extent} possible times have a proved price."
        if found:
            time = self.asked.scenario.clock(prices.seconds[prices.cost.argmin()])
            cheapest = "Cheapest" if proved == total else "Cheapest so far"
            sentence += f" {cheapest}: {time}, at a total cost of {format_cost(prices.cost.min())}."
        return prices.proved_share, sentence

    def describe_study(self) -> str:
        return (
            "The least total cost for each time of one aircraft, with all others solved again.\n"
            f"{super().describe_study()}"
        )

    def draw(self) -> None:
        scenario, result = self.document.scenario, self.document.current_result
        if scenario.ids != self._listed_ids:
            self._listed_ids = scenario.ids
            self.aircraft.clear()
            self.aircraft.addItems(scenario.ids)
        index = scenario.index_of.get(self._priced_id or "", -1)
        self.aircraft.setCurrentIndex(index)
        self.unpin.setEnabled(index >= 0 and scenario.aircraft[index].pinned is not None)
        if self.asked is not None:
            times = result.times if result and result.safe and not self.stale else None
            self.plot.show_aircraft(*self.asked, times[self.asked.place] if times else None)
        self.plot.show_prices(self.prices, stale=self.stale)
        self.plot.set_message("" if len(scenario) else "Add aircraft in Plan to price their slots.")
        self._update_read_out()

    def _lay_out(self) -> None:
        header = QHBoxLayout()
        header.addWidget(plain_label("Aircraft"))
        header.addWidget(self.aircraft)
        header.addWidget(self.pin)
        header.addWidget(self.unpin)
        header.addStretch()
        header.addWidget(self.logarithmic)
        column = QVBoxLayout(self)
        column.addLayout(header)
        column.addWidget(self.plot, 1)
        column.addWidget(self.read_out)
        column.addLayout(self.footer)

    def _update_read_out(self) -> None:
        plot, prices = self.plot, self.prices
        time = plot.marked if plot.time is None else plot.time
        self.pin.setEnabled(plot.marked is not None and not self.stale)
        if time is None or prices is None or self.asked is None or self.stale:
            self.read_out.setText(_HINT)
        else:
            self.read_out.setText(_describe_price(self.asked, prices, time))

    def _table(self) -> ExportTable | None:
        if (prices := self.prices) is None or self.asked is None or self.stale:
            return None
        scenario, place = self.asked
        found = np.isfinite(prices.cost)
        statuses = np.select(
            [~prices.reachable, prices.proved & found, prices.proved, found],
            ["out of reach", "optimal", "infeasible", "feasible"],
            "not known",
        )
        columns = prices.seconds, prices.seconds - scenario.nominal[place], statuses, prices.cost
        headers = f"Time of {scenario.ids[place]} (s)", "Deviation (s)", "Status", "Best total cost"
        return ExportTable(headers, zip(*(each.tolist() for each in columns), strict=True))

    def _mark(self) -> None:
        time, prices = self.plot.time, self.prices
        if time is None or prices is None or self.asked is None or self.stale:
            return
        name, place = self.asked.scenario.ids[self.asked.place], time - prices.seconds[0]
        if prices.proved[place] and math.isinf(prices.cost[place]):
            clock = self.asked.scenario.clock(time)
            self.document.edit_refused.emit(f"No safe schedule has {name} at {clock}.")
        else:
            self.plot.mark(None if time == self.plot.marked else time)

    def _pin(self) -> None:
        if (time := self.plot.marked) is not None and self.asked is not None and not self.stale:
            name = self.asked.scenario.ids[self.asked.place]
            self.plot.mark(None)
            self.document.edit(f"Pin {name}", lambda was: edits.pin(was, {name: time}))

    def _unpin(self) -> None:
        name = self.aircraft.currentText()
        self.document.edit(f"Unpin {name}", lambda was: edits.unpin(was, [name]))

    def _select(self, index: int) -> None:
        self.document.select([self._listed_ids[index]])

    def _forget_priced_aircraft(self) -> None:
        self._priced_id = None

    def _fill_menu(self, menu: QMenu) -> None:
        menu.addAction("Reset the zoom", self.plot.fit)


def _describe_price(slot: SlotQuestion, prices: SlotPrices, time: int) -> str:
    scenario, place = slot.scenario, time - prices.seconds[0]
    when = f"{scenario.clock(time)} ({time - scenario.nominal[slot.place]:+} s)"
    cost, proved = prices.cost[place], prices.proved[place]
    if not prices.reachable[place] and scenario.points:
        return f"{when}: no branch reaches that time, given the gaps and closures"
    if not prices.reachable[place]:
        return f"{when}: in a gap of the route or in a closure"
    if math.isinf(cost):
        return f"{when}: {'no safe schedule exists' if proved else 'not known yet'}"
    if not proved:
        return f"{when}: at most {format_cost(cost)}, not proved yet"
    own = float(scenario.cost_of(slot.place, time))
    return (
        f"{when}: {format_cost(cost)}, proved · {format_cost(cost - prices.cost.min())} above the "
        f"cheapest · {format_cost(own)} for this aircraft, "
        f"{format_cost(cost - own)} for the others"
    )
