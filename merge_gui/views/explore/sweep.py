"""The Sweep tab: how the optimal schedule changes with one or two of the criterion's parameters."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from merge_gui.files.results.study_tables import (
    COST,
    FIGURES,
    LARGEST_DELAY,
    MEAN_DELAY,
    MOVED,
    OVERTAKES,
    SMALL_CORRECTIONS,
    ExportTable,
    sweep_table,
)
from merge_gui.state.document import Document
from merge_gui.state.settings import Settings
from merge_gui.views.explore.sweep_controls import AxisControls
from merge_gui.views.explore.sweep_findings import Sweep, SweepFindings
from merge_gui.views.explore.sweep_plots import SweepCurves, SweepMap, SweepPlot
from merge_gui.views.explore.trade_off import Candidate, TradeOff
from merge_gui.views.panels.study_panel import Study, StudyPanel
from merge_gui.views.plots.data_export import DataExportEntry
from merge_gui.views.widgets.read_out import ReadOut
from merge_gui.views.widgets.scrolling import ScrollingColumn
from merge_gui.views.widgets.text import plain_label
from merge_gui.views.widgets.theme import themes
from merge_gui.wording import describe_problem
from solvers import CRITERIA, Absolute
from solvers.criteria import Formula
from solvers.studies.sweeps import Place, Sample, sweep, values_at

_HINT = "Point at the plot to read the figures. Click to use those values."


class SweepPanel(StudyPanel[Sweep, Sample]):
    """Solves the scenario over a range of parameter values, and plots the schedules' figures.

    One parameter gives curves, and two give a heat map. A click adopts the values under the
    pointer.
    """

    def __init__(self, document: Document, stored: Settings | None = None) -> None:
        super().__init__(document)
        stored = stored or Settings()
        self.findings: SweepFindings | None = None
        self._cursor_place: Place | None = None
        self.first = AxisControls("Vary", 41, stored, "sweep/first", optional=False)
        self.second = AxisControls("Also vary", 11, stored, "sweep/second", optional=True)
        self.figure = QComboBox()
        self.figure.setAccessibleName("Figure shown by colour")
        self.figure.addItems([each.heading for each in FIGURES])
        self.curves = (
            SweepCurves(COST.heading, [COST]),
            SweepCurves("Delay (s)", [MEAN_DELAY, LARGEST_DELAY]),
            SweepCurves("Aircraft", [SMALL_CORRECTIONS, MOVED]),
            SweepCurves(OVERTAKES.heading, [OVERTAKES]),
        )
        self.trade_off, self.views = TradeOff(), QTabWidget(documentMode=True)
        self.map = SweepMap()
        self.guidance = plain_label(wrap=True, muted=True)
        self.guidance.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.read_out = ReadOut("Figures under the pointer")
        self._lay_out()
        self.first.changed.connect(self.restart_if_changed)
        self.second.changed.connect(self.restart_if_changed)
        self.figure.currentIndexChanged.connect(self.draw)
        themes.changed.connect(self.draw)
        for plot in (*self.curves, self.map):
            plot.pointed.connect(self._move_cursor)
            plot.chosen.connect(self._adopt)
            DataExportEntry(plot, "Sweep", self._table)
        self.trade_off.chosen.connect(self._adopt_candidate)
        self.views.currentChanged.connect(self.draw)
        document.loaded.connect(self._on_document_loaded)

    def question(self) -> Sweep | None:
        scenario = self.document.scenario
        criterion = scenario.criterion
        self.first.offer(criterion.kind, criterion.parameters)
        self.second.offer(
            criterion.kind, tuple(p for p in criterion.parameters if p is not self.first.chosen)
        )
        axes = tuple(axis for each in (self.first, self.second) if (axis := each.axis()))
        if not axes or len(scenario) == 0:
            return None
        swept = [axis.parameter.name for axis in axes]
        held = {name: value for name, value in criterion.values().items() if name not in swept}
        shape = criterion.text if isinstance(criterion, Formula) else criterion.kind
        return Sweep(scenario.replace(criterion=Absolute(), kept_criteria=()), shape, held, axes)

    def begin(self, question: Sweep | None) -> Study[Sample] | None:
        self._move_cursor(None)
        scenario = self.document.scenario
        self.findings = None if question is None else SweepFindings(scenario, question.axes)
        return None if question is None else lambda stop: sweep(scenario, question.axes, stop=stop)

    def take(self, news: Sample) -> None:
        if self.findings is not None:
            self.findings.add(news)

    def progress(self) -> tuple[float, str]:
        return (1, "") if self.findings is None else self.findings.progress()

    def describe_study(self) -> str:
        scenario = self.document.scenario
        axes = () if self.findings is None else self.findings.axes
        problem = describe_problem(scenario, varied=[axis.parameter.name for axis in axes])
        meaning = "Each point is the best schedule for its parameter values."
        samples = () if self.findings is None else self.findings.samples.values()
        if any(each.criterion is None for each in samples):
            meaning += " Values that cannot be used together are left blank."
        return f"{meaning}\n{problem}"

    def draw(self) -> None:
        findings = self.findings
        count = 0 if findings is None or findings.infeasible else len(findings.axes)
        self._pages.setCurrentIndex(count)
        self._colour_row.setVisible(count == 2)
        self.guidance.setText(self._guidance_text())
        self.map.figure = FIGURES[self.figure.currentIndex()]
        if findings is not None:
            if not self.stale:
                findings.count_as(self.document.scenario)
            values = self.document.scenario.criterion.values()
            current = [values.get(each.name, swept[0]) for each, swept in findings.axes]
            for plot in self._visible_plots():
                plot.show_findings(findings, current, stale=self.stale)
        self._move_cursor(self._cursor_place)
        if self.views.currentWidget() is self.trade_off:
            candidates = findings.candidates() if findings else []
            self.trade_off.show_candidates(
                candidates, self.document.scenario.criterion, stale=self.stale
            )
            self.trade_off.plot.set_message(self._guidance_text())

    def _visible_plots(self) -> tuple[SweepPlot, ...]:
        swept_parameters = self._pages.currentIndex()
        if swept_parameters == 0:
            return ()
        return self.curves if swept_parameters == 1 else (self.map,)

    def _guidance_text(self) -> str:
        scenario = self.document.scenario
        if len(scenario) == 0:
            return "Add aircraft in Plan, then sweep a parameter here."
        if not scenario.criterion.parameters:
            others = ", ".join(each.title for each in CRITERIA.values() if each.parameters)
            return (
                f"{scenario.criterion.title} has no parameter to sweep. "
                f"Choose one of: {others}; or write a formula with a name in it."
            )
        if self.findings is not None and self.findings.infeasible and not self.stale:
            return "This traffic has no safe schedule, and no criterion can change that."
        return ""

    def _lay_out(self) -> None:
        settings = QVBoxLayout(content := QWidget())
        settings.setContentsMargins(0, 0, 4, 0)
        settings.addWidget(self.first)
        settings.addWidget(self.second)
        settings.addStretch()
        self._colour_row = QWidget()
        colour = QHBoxLayout(self._colour_row)
        colour.setContentsMargins(0, 0, 0, 0)
        colour.addWidget(plain_label("Colour by"))
        colour.addWidget(self.figure)
        colour.addStretch()
        curves = QWidget()
        grid = QGridLayout(curves)
        grid.setContentsMargins(0, 0, 0, 0)
        for place, plot in enumerate(self.curves):
            grid.addWidget(plot, *divmod(place, 2))
        self._pages = QStackedWidget()
        # A page's index is the number of swept parameters.
        for page in (self.guidance, curves, self.map):
            self._pages.addWidget(page)
        figures = QVBoxLayout(sheet := QWidget())
        figures.setContentsMargins(0, 2, 0, 0)
        figures.addWidget(self._colour_row)
        figures.addWidget(self._pages, 1)
        figures.addWidget(self.read_out)
        self.views.addTab(sheet, "Figures")
        self.views.addTab(self.trade_off, "Trade-off")
        column = QVBoxLayout()
        column.addWidget(self.views, 1)
        column.addLayout(self.footer)
        row = QHBoxLayout(self)
        row.addWidget(ScrollingColumn(content), 1)
        row.addLayout(column, 4)

    def _move_cursor(self, place: Place | None) -> None:
        self._cursor_place = place = None if self.stale else place
        for plot in self._visible_plots():
            plot.show_place(place)
        if place is None or self.findings is None:
            self.read_out.setText(_HINT if self._visible_plots() else "")
        else:
            self.read_out.setText(self.findings.describe(place))

    def _table(self) -> ExportTable | None:
        if (findings := self.findings) is None or not findings.samples or self.stale:
            return None
        return sweep_table(findings.axes, findings.samples.values())

    def _on_document_loaded(self) -> None:
        self.first.forget()
        self.second.forget()
        self.restart_if_changed()

    def _adopt_candidate(self, one: Candidate) -> None:
        self.document.edit(f"Adopt {one.name}", lambda was: was.replace(criterion=one.criterion))

    def _adopt(self, place: Place | None) -> None:
        if place is None or self.findings is None or self.stale:
            return
        values = values_at(self.findings.axes, place)
        self.document.edit(
            f"Adopt {self.findings.label(place)}",
            lambda was: was.replace(criterion=was.criterion.replace(**values)),
        )
