"""The Many starts tab: it runs one descent from many random starts, to find local minima."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtWidgets import QCheckBox, QComboBox

from merge_gui.files.results.study_tables import ExportTable
from merge_gui.state.document import Document
from merge_gui.state.settings import Settings
from merge_gui.views.methods.form_switch import FormSwitch
from merge_gui.views.methods.trials.contenders import update_stored_titles
from merge_gui.views.methods.trials.excess_plot import ExcessPlot, excess_to_x, format_excess
from merge_gui.views.methods.trials.panel import Trial, TrialPanel
from merge_gui.views.plots.data_export import DataExportEntry
from merge_gui.views.plots.sketch import Dots, SketchLine
from merge_gui.views.traffic.timeline import Mode, Timeline
from merge_gui.views.widgets.fields import NumberField
from merge_gui.views.widgets.remembering import remember
from merge_gui.views.widgets.text import plain_label, tooltip
from merge_gui.views.widgets.theme import STALE_OPACITY, themes
from merge_gui.wording import describe_problem, format_cost, format_count
from solvers import METHODS, Result, Scenario, ScenarioError, Status
from solvers.classic.descent.options import CONSTRAINTS
from solvers.classic.descent.terms import STRICT
from solvers.classic.one_point import one_point_outcome
from solvers.studies.comparison import (
    DEFAULT_TIME_LIMIT,
    MISS_PERCENT,
    Entrant,
    entrants,
    percent_over,
)
from solvers.studies.trials.runner import Runner
from solvers.studies.trials.starts import DescentOutcome, descend_from_many, distinct_minima

_INTRODUCTION = (
    "A descent improves a schedule step by step, until no small move lowers the cost. Where it "
    "stops is a local minimum, which depends on its start. Press Run to start one from many "
    "random schedules of this traffic, and see how many local minima it finds."
)
_KEY = "Click a local minimum to compare its schedule with the optimum."
_SETTINGS_GROUP = "methods/starts"
_DESCENT_KEY = f"{_SETTINGS_GROUP}/descent"
_DEFAULT_DESCENT = Entrant("newton", {CONSTRAINTS.name: STRICT})


class StartsInputs(NamedTuple):
    """Everything that a run of Many starts depends on."""

    scenario: Scenario
    entrant: Entrant
    number: int
    """The number of starts."""
    reorder: bool
    """Whether a start may have the aircraft in another order than the nominal one."""


class StartsPanel(TrialPanel[StartsInputs, DescentOutcome | Result]):
    """Plots the local minima that a descent reaches, and how many starts lead to each.

    `best` is the exact method's result. `minima` groups the ends of the descents by local minimum.
    """

    def __init__(
        self, document: Document, options: Callable[[], Mapping[str, Any]], stored: Settings
    ) -> None:
        super().__init__(document, options, _INTRODUCTION)
        self._stored = stored
        self.best: Result | None = None
        self.minima: list[list[DescentOutcome]] = []
        self._plotted_minima: list[tuple[list[DescentOutcome], float]] = []
        self._chosen: DescentOutcome | None = None
        self.method = QComboBox(minimumContentsLength=12)
        self.method.setAccessibleName("Descent")
        self.method.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        for name, method in METHODS.items():
            if "start" in method.program_options:
                self.method.addItem(method.title, name)
        self.form_switch = FormSwitch()
        self._restore_descent()
        self.count = NumberField("Starts", 2, 1000)
        self.count.show_value(40)
        self.reorder = QCheckBox("Start in other orders too")
        self.reorder.setToolTip(
            tooltip("Otherwise every start has the aircraft in their nominal order.")
        )
        self.plot = ExcessPlot("Local minima", "Starts that end there")
        self.timeline = Timeline(Mode.READ_ONLY)
        self._key = plain_label(_KEY, wrap=True, muted=True)
        self.form.addRow("Descent", self.method)
        self.form.addRow(self.form_switch)
        self.form.addRow("Starts", self.count)
        self.form.addRow(self.reorder)
        self.findings.addWidget(self.plot, 2)
        self.findings.addWidget(self._key)
        self.findings.addWidget(self.timeline, 3)
        remember(stored, _SETTINGS_GROUP, count=self.count, reorder=self.reorder)
        self.method.currentIndexChanged.connect(self._on_descent_changed)
        self.form_switch.currentIndexChanged.connect(self._on_descent_changed)
        self.count.valueChanged.connect(self.mark_outdated)
        self.reorder.toggled.connect(self.mark_outdated)
        self.plot.chosen.connect(self._choose)
        DataExportEntry(self.plot, "Each start", self._each_start_table)
        DataExportEntry(self.timeline, "Schedules of the minima", self._schedules_table)

    def terms(self) -> StartsInputs:
        entrant = self._descent()
        return StartsInputs(
            self.document.scenario, entrant, round(self.count.value()), self.reorder.isChecked()
        )

    def trial(self, terms: StartsInputs) -> tuple[Trial[DescentOutcome | Result], int]:
        self.best = self._chosen = None
        if not terms.scenario.aircraft:
            raise ScenarioError("there are no aircraft. Add some in Plan.")
        if objection := METHODS[terms.entrant.method].objection(terms.scenario):
            raise ScenarioError(objection[0].lower() + objection[1:])
        return partial(_run_descents, terms), terms.number

    def take(self, news: DescentOutcome | Result) -> None:
        if isinstance(news, Result):
            self.best = news
        else:
            self.found.append(news)

    def draw(self) -> str:
        self.minima = distinct_minima(self._ends)
        self._plotted_minima = []
        for group in self.minima:
            if (percent := self._excess_percent(group[0])) is not None:
                self._plotted_minima.append((group, percent))
        shown = self._shown_minimum()
        self._draw_plot(shown)
        self._show_schedules(shown)
        self._key.setVisible(bool(self._plotted_minima))
        self.plot.set_message("Press Run." if self.ran is None else "")
        return self._headline()

    def picture_caption(self) -> str:
        """Return the caption of a saved picture, which describes the study as it was run."""
        inputs = self.ran or self.terms()
        starts = format_count(len(self._ends), "start")
        return (
            f"{describe_problem(inputs.scenario)} Descent: {inputs.entrant.title}, from {starts}."
        )

    def _shown_minimum(self) -> DescentOutcome | None:
        """Return the minimum that the user clicked, or else the lowest."""
        for group in self.minima:
            if self._chosen in group:
                return group[0]
        return self.minima[0][0] if self.minima else None

    def _draw_plot(self, shown: DescentOutcome | None) -> None:
        theme = themes.current
        opacity = STALE_OPACITY if self.stale else 1
        plotted = self._plotted_minima
        tops = np.reshape(
            [(excess_to_x(percent), len(group)) for group, percent in plotted], (-1, 2)
        )
        stems = np.reshape([((x, 0), (x, y), (x, np.nan)) for x, y in tops.tolist()], (-1, 2))
        tips = [
            f"Cost {format_cost(group[0].cost or 0)}, {format_excess(percent)} above: "
            f"{format_count(len(group), 'start')}"
            for group, percent in plotted
        ]
        ringed = [index for index, (group, _) in enumerate(plotted) if group[0] is shown]
        strokes: dict[str, Dots | SketchLine] = {
            "Number of starts": SketchLine(stems, theme.series[0], 1.5, opacity=opacity),
            "Local minimum": Dots(tops, "o", 0.55, theme.series[0], theme.canvas, 0.7, opacity),
            "Chosen minimum": Dots(tops[ringed], "o", 1, None, theme.reference, 2, opacity),
        }
        self.plot.show_marks(tops, tips, strokes, (0, 1.12 * tops[:, 1].max(initial=5)))

    @property
    def _ends(self) -> list[DescentOutcome]:
        return [each for each in self.found if isinstance(each, DescentOutcome)]

    @property
    def _optimum(self) -> float | None:
        return self.best.cost if self.best and self.best.status is Status.OPTIMAL else None

    def _excess_percent(self, end: DescentOutcome) -> float | None:
        optimum = self._optimum
        if optimum is None or end.cost is None:
            return None
        return percent_over(max(end.cost - optimum, 0), optimum)

    def _descent(self) -> Entrant:
        options = {**self.options(), CONSTRAINTS.name: self.form_switch.currentData()}
        return next(each for each in entrants(options) if each.method == self.method.currentData())

    def _restore_descent(self) -> None:
        """Select the descent whose title is stored. The title names its method and its form."""
        update_stored_titles(self._stored, _DESCENT_KEY)
        by_title = {
            each.title: each
            for each in entrants({}, every_form=True)
            if self.method.findData(each.method) >= 0
        }
        descent = by_title.get(self._stored.get(_DESCENT_KEY, ""), _DEFAULT_DESCENT)
        self.method.setCurrentIndex(self.method.findData(descent.method))
        self.form_switch.show_form(descent.constraints or STRICT)
        self.form_switch.setEnabled(descent.constraints is not None)

    def _on_descent_changed(self) -> None:
        descent = self._descent()
        self._stored.set(_DESCENT_KEY, descent.title)
        self.form_switch.setEnabled(descent.constraints is not None)
        self.mark_outdated()

    def _show_schedules(self, end: DescentOutcome | None) -> None:
        best = self.best
        self.timeline.setVisible(self.ran is not None and best is not None and best.safe)
        if best is None or best.times is None:
            return
        scenario = best.scenario
        label = "Best found" if self._optimum is None else "Optimum"
        self.timeline.show_schedule(
            scenario, best.times, label=label, passes=best.passes, stale=self.stale
        )
        passes = None if end is None else one_point_outcome(scenario, end.times or ()).passes
        self.timeline.set_overlays(
            {"Local minimum": end.times} if end else {}, {"Local minimum": passes}
        )

    def _headline(self) -> str:
        ends, minima = self._ends, self.minima
        if self.best is not None and self.best.status is Status.INFEASIBLE:
            return "Proved: no safe schedule exists, so there is nowhere to start."
        noun = "minimum" if len(minima) == 1 else "minima"
        count = f"{len(minima):,} distinct local {noun}"
        sentence = f"{format_count(len(ends), 'start')} led to {count}."
        if minima:
            lowest, highest = minima[0][0], minima[-1][0]
            low, high = self._excess_percent(lowest), self._excess_percent(highest)
            costs = _range_text(format_cost(lowest.cost or 0), format_cost(highest.cost or 0))
            if self._optimum is None:
                sentence += f" Cost: {costs}; the optimum was not proved in time."
            elif low is None or high is None:
                sentence += f" Cost: {costs}, where the optimum is 0."
            else:
                hits = sum(
                    (self._excess_percent(end) or 0) <= MISS_PERCENT for g in minima for end in g
                )
                span = _range_text(format_excess(low), format_excess(high))
                sentence += (
                    f" Excess over the optimum: {span}; {format_count(hits, 'start')} reached it."
                )
        if lost := len(ends) - sum(map(len, minima)):
            sentence += f" {lost:,} found no room to start, ended unsafe or did not settle."
        return sentence

    def _choose(self, at: int) -> None:
        self._chosen = self._plotted_minima[at][0][0]
        self.mark_outdated()

    def _each_start_table(self) -> ExportTable | None:
        if self.stale or not self.found:
            return None
        number = {end.seed: at for at, group in enumerate(self.minima, start=1) for end in group}
        rows = [
            (e.seed, e.status.value, number.get(e.seed), e.cost, self._excess_percent(e))
            for e in self._ends
        ]
        return ExportTable(("Start", "Status", "Local minimum", "Cost", "Excess (%)"), sorted(rows))

    def _schedules_table(self) -> ExportTable | None:
        if self.ran is None or self.stale or not self.minima:
            return None
        columns = {
            f"Minimum {at} (s)": g[0].times or () for at, g in enumerate(self.minima, start=1)
        }
        if self.best is not None and self._optimum is not None:
            columns = {"Optimum (s)": self.best.times or ()} | columns
        scenario = self.ran.scenario
        rows = zip(scenario.ids, scenario.nominal.tolist(), *columns.values(), strict=True)
        return ExportTable(("Aircraft", "Nominal (s)", *columns), rows)


def _range_text(low: str, high: str) -> str:
    return low if low == high else f"{low} to {high}"


def _run_descents(terms: StartsInputs, **run_options: Any) -> Iterator[DescentOutcome | Result]:
    """Yield the exact method's result, and then the end of each descent."""
    scenario, entrant = terms.scenario, terms.entrant
    best = Runner(DEFAULT_TIME_LIMIT, run_options["solver"]).best(scenario, run_options["stop"])
    yield best
    if best.status is not Status.INFEASIBLE:
        seeds = range(1, terms.number + 1)
        yield from descend_from_many(
            scenario, entrant.method, seeds, reorder=terms.reorder, **run_options, **entrant.options
        )
