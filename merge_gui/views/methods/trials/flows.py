"""The Many flows tab: it compares methods and criteria over random traffic like the scenario's.

A flow is one random sequence of arrivals, generated from a seed.
"""

import contextlib
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QSizePolicy

from merge_gui.files.results.study_tables import ExportTable
from merge_gui.state.document import Document
from merge_gui.state.settings import Settings
from merge_gui.state.tasks import Task
from merge_gui.views.methods.trials.contenders import ContenderList
from merge_gui.views.methods.trials.excess_plot import ExcessPlot, excess_to_x, format_excess
from merge_gui.views.methods.trials.panel import Trial, TrialPanel, solver_in
from merge_gui.views.methods.trials.run_preview import RepeatedRun, RunPreview
from merge_gui.views.plots.data_export import DataExportEntry
from merge_gui.views.plots.sketch import Dots, SketchLine
from merge_gui.views.widgets.fields import NumberField
from merge_gui.views.widgets.figures_table import FiguresTable
from merge_gui.views.widgets.remembering import remember, stored_number
from merge_gui.views.widgets.text import plain_label, shorten, tooltip
from merge_gui.views.widgets.theme import STALE_OPACITY, themes
from merge_gui.wording import describe_criterion, format_count
from solvers import Scenario, ScenarioError, Status
from solvers.classic.descent.stages import typical_interval
from solvers.studies import TrafficSource
from solvers.studies.comparison import DEFAULT_TIME_LIMIT, DOES_NOT_APPLY, MISS_PERCENT
from solvers.studies.shortfall import in_the_papers_setting
from solvers.studies.trials.flows import (
    Contender,
    ContenderSummary,
    RacedFlow,
    race_flows,
    run_contender,
)
from solvers.studies.trials.runner import Runner

_INTRODUCTION = (
    "A method may do well on one flow by luck. Tick some and press Run to compare them over random "
    "flows with this scenario's routes, mix and criterion. A ticked criterion is solved exactly, "
    "and its schedule is then costed under the current criterion."
)
_KEY = "Click a dot to see that run's schedule beside the optimum."
_COLUMN_TOOLTIPS = {
    "Flows": "The number of flows that have a proved optimum and that this row applies to.",
    "Missed": (
        f"Runs that ended unsafe, with no schedule, or over {MISS_PERCENT:g} % above the optimum."
    ),
    "Unsafe": "Runs that ended with a schedule that breaks a rule.",
    "Not found": "Runs that ended with no schedule.",
    "Median excess": "The median excess of the safe runs, on flows whose optimum is not 0.",
    "Worst excess": "The largest excess of the safe runs, on flows whose optimum is not 0.",
}
_GOLDEN_RATIO_FRACTION = 0.618034
_MAX_VISIBLE_ROWS = 8
_SETTINGS_GROUP = "methods/flows"


class FlowsInputs(NamedTuple):
    """Everything that a run of Many flows depends on."""

    scenario: Scenario
    contenders: Mapping[str, Contender]
    rate: float
    """The demand, in aircraft an hour."""
    duration: int
    """The length of each flow, in seconds."""
    seeds: range
    as_in_paper: bool

    @property
    def source(self) -> TrafficSource:
        """The generator of the flows."""
        scenario = self.scenario
        return TrafficSource.of(in_the_papers_setting(scenario) if self.as_in_paper else scenario)


class FlowsPanel(TrialPanel[FlowsInputs, RacedFlow]):
    """Runs the ticked contenders on each flow, and shows how far they are from its optimum."""

    open_in_plan = Signal(object)

    def __init__(
        self, document: Document, options: Callable[[], Mapping[str, Any]], stored: Settings
    ) -> None:
        super().__init__(document, options, _INTRODUCTION)
        self._stored = stored
        self._runs_shown: list[tuple[str, int]] = []
        """The contender's name and the flow's seed, for each dot of the plot."""
        self._previewed_run: tuple[str, int] | None = None
        self.preview = RunPreview()
        self._key = plain_label(_KEY, wrap=True, muted=True)
        self.count, self.seed = NumberField("Flows", 1, 1000), NumberField("First flow", 0, 10**6)
        self.seed.setToolTip(
            tooltip("The flows are numbered from here. A number always gives the same flow.")
        )
        self.rate = NumberField("Demand", 1, 500, "an hour")
        self.minutes = NumberField("Length", 5, 1440, "min")
        self.contenders = ContenderList(stored, f"{_SETTINGS_GROUP}/ticked")
        self.plot = ExcessPlot("Excess over many flows")
        self.table = FiguresTable("Many flows", _COLUMN_TOOLTIPS)
        self.table.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        for field, value in ((self.count, 20), (self.rate, 30), (self.minutes, 45), (self.seed, 1)):
            field.show_value(value)
            field.valueChanged.connect(self.mark_outdated)
            self.form.addRow(field.accessibleName(), field)
        self.as_in_paper = QCheckBox("In the paper's setting")
        self.as_in_paper.setToolTip(
            tooltip("Give each aircraft one unbroken window: replace holds with stretches.")
        )
        self.as_in_paper.toggled.connect(self.mark_outdated)
        self.form.addRow(self.as_in_paper)
        self.form.addRow(plain_label("Constraints of the descents"))
        self.form.addRow(self.contenders.form_switch)
        self.form.addRow(self.contenders)
        self.findings.addWidget(self.plot, 1)
        self.findings.addWidget(self._key)
        self.findings.addWidget(self.table)
        self.findings.addWidget(self.preview, 3)
        remember(
            stored,
            _SETTINGS_GROUP,
            count=self.count,
            seed=self.seed,
            rate=self.rate,
            minutes=self.minutes,
            as_in_paper=self.as_in_paper,
        )
        self._suggest_rate()
        self.contenders.changed.connect(self.mark_outdated)
        self.plot.chosen.connect(self._preview_run)
        self.preview.closed.connect(self._end_preview)
        self.preview.open_in_plan.connect(self.open_in_plan)
        document.loaded.connect(self._suggest_rate)
        DataExportEntry(self.plot, "Each flow", self._each_flow_table)
        DataExportEntry(self.table, "Summary of the flows", self._summary_table)

    def terms(self) -> FlowsInputs:
        scenario, first = self.document.scenario, round(self.seed.value())
        self.contenders.offer(scenario, self.options())
        seeds = range(first, first + round(self.count.value()))
        return FlowsInputs(
            scenario,
            self.contenders.chosen,
            self.rate.value(),
            round(60 * self.minutes.value()),
            seeds,
            self.as_in_paper.isChecked(),
        )

    def trial(self, terms: FlowsInputs) -> tuple[Trial[RacedFlow], int]:
        self.preview.leave()
        if not terms.contenders:
            raise ScenarioError("no method or criterion is ticked.")
        trial = partial(
            race_flows, terms.source, terms.contenders, terms.rate, terms.duration, terms.seeds
        )
        return trial, len(terms.seeds)

    def draw(self) -> str:
        inputs = self.ran or self.terms()
        records = {name: ContenderSummary.of(self.found, name) for name in inputs.contenders}
        self._draw_plot(records)
        any_finished = any(flow.finishes for flow in self.found)
        rows = [_table_row(name, record, any_finished) for name, record in records.items()]
        self.table.show_rows(("Method or criterion", *_COLUMN_TOOLTIPS), rows)
        lines = min(len(rows), _MAX_VISIBLE_ROWS) * self.table.verticalHeader().defaultSectionSize()
        self.table.setFixedHeight(self.table.horizontalHeader().sizeHint().height() + lines + 4)
        self.table.setEnabled(not self.stale)
        self.table.setVisible(self._previewed_run is None)
        self._key.setVisible(self._previewed_run is None and bool(self._runs_shown))
        return _headline(inputs, self.found)

    def picture_caption(self) -> str:
        """Return the caption of a saved plot, which describes the study as it was run."""
        inputs = self.ran or self.terms()
        criterion = describe_criterion(inputs.scenario.criterion)
        return f"{_headline(inputs, self.found)} Criterion: {criterion}."

    def _draw_plot(self, records: Mapping[str, ContenderSummary]) -> None:
        theme, opacity = themes.current, STALE_OPACITY if self.stale else 1
        points, tips, medians = [], [], []
        self._runs_shown = []
        for row, (name, record) in enumerate(records.items()):
            for flow in self.found:
                if flow.finishes and (percent := flow.finishes[name].percent) is not None:
                    # Spread the dots vertically, so that equal results do not hide each other.
                    offset = (flow.seed * _GOLDEN_RATIO_FRACTION) % 1 - 0.5
                    points.append((excess_to_x(percent), -row + 0.5 * offset))
                    tips.append(
                        f"Flow {flow.seed}, {flow.aircraft} aircraft: {format_excess(percent)}"
                    )
                    self._runs_shown.append((name, flow.seed))
            if record.median is not None:
                medians += [
                    (excess_to_x(record.median), -row + end) for end in (-0.36, 0.36, np.nan)
                ]
        dots = np.reshape(points, (-1, 2))
        ringed = [at for at, run in enumerate(self._runs_shown) if run == self._previewed_run]
        strokes: dict[str, Dots | SketchLine] = {
            "One safe run": Dots(dots, "o", 0.5, theme.series[0], theme.canvas, 0.7, 0.8 * opacity),
            "Median": SketchLine(np.reshape(medians, (-1, 2)), theme.text, 2, opacity=opacity),
        }
        if ringed:
            strokes["Previewed run"] = Dots(dots[ringed], "o", 1, None, theme.reference, 2, opacity)
        names = [(-row, shorten(name, 34)) for row, name in enumerate(records)]
        self.plot.getAxis("left").setTicks([names])
        self.plot.show_marks(dots, tips, strokes, (0.4 - max(len(records), 1), 0.6))

    def _suggest_rate(self) -> None:
        """Suggest a demand at which delays seldom exceed the windows, unless the user typed one."""
        if stored_number(self._stored, f"{_SETTINGS_GROUP}/rate") is not None:
            return
        scenario = self.document.scenario
        window = float(np.median(scenario.latest - scenario.earliest)) if len(scenario) else 600
        load = min(max(window / (window + 2.5 * typical_interval(scenario)), 0.2), 0.8)
        # A scenario that cannot give traffic says why when Run is pressed.
        with contextlib.suppress(ScenarioError):
            self.rate.show_value(load * TrafficSource.of(scenario).ceiling)

    def _preview_run(self, at: int) -> None:
        if self.ran is not None:
            name, seed = self._runs_shown[at]
            self._previewed_run = name, seed
            self.preview.show_run(name, seed, partial(_repeat_run, self.ran, name, seed))
            self.mark_outdated()

    def _end_preview(self) -> None:
        self._previewed_run = None
        self.mark_outdated()

    def _each_flow_table(self) -> ExportTable | None:
        if self.stale or not self.found:
            return None
        rows = [
            (flow.seed, flow.aircraft, flow.status.value, flow.optimum, name, *finish)
            for flow in sorted(self.found, key=lambda flow: flow.seed)
            for name, finish in flow.finishes.items() or [(None, (None,) * 3)]
        ]
        flow_headers = "Seed", "Aircraft", "Exact status", "Optimum"
        return ExportTable((*flow_headers, "Contender", "Status", "Cost", "Excess (%)"), rows)

    def _summary_table(self) -> ExportTable | None:
        if self.ran is None or self.stale or not self.found:
            return None
        headers = [f"{each} (%)" if each.endswith("excess") else each for each in _COLUMN_TOOLTIPS]
        rows = [(name, *ContenderSummary.of(self.found, name)) for name in self.ran.contenders]
        return ExportTable(("Contender", *headers), rows)


def _repeat_run(inputs: FlowsInputs, name: str, seed: int, task: Task) -> RepeatedRun:
    scenario = inputs.source.generate(inputs.rate, inputs.duration, seed)
    runner = Runner(DEFAULT_TIME_LIMIT, solver_in(task))
    best = runner.best(scenario, task.stopped)
    return best, run_contender(scenario, inputs.contenders[name], runner, task.stopped)


def _table_row(name: str, record: ContenderSummary, any_finished: bool) -> list[str]:
    if not record.runs:
        blanks = [""] * (len(_COLUMN_TOOLTIPS) - 1)
        return [name, DOES_NOT_APPLY if any_finished else "", *blanks]
    counts = (record.runs, record.missed, record.unsafe, record.not_found)
    return [name, *map(str, counts), format_excess(record.median), format_excess(record.worst)]


def _headline(inputs: FlowsInputs, flows: list[RacedFlow]) -> str:
    proved = sum(each.status is Status.OPTIMAL for each in flows)
    impossible = sum(each.status is Status.INFEASIBLE for each in flows)
    sentence = (
        f"{format_count(proved, 'random flow')} of {inputs.duration // 60} min "
        f"at {inputs.rate:g} an hour, under the {inputs.scenario.criterion.title.lower()} "
        "criterion, without closures or pins."
    )
    if inputs.as_in_paper:
        sentence += " Holds are replaced with stretches."
    if inputs.scenario.chart is not None:
        sentence += " Safe means safe at the points: these flows are not flown."
    left_out = (
        (impossible, "with no safe schedule"),
        (len(flows) - proved - impossible, "not proved in time"),
    )
    if reasons := [f"{count:,} {why}" for count, why in left_out if count]:
        sentence += f" Left out: {' and '.join(reasons)}."
    return sentence
