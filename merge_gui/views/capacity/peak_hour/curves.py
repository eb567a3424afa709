"""The Peak hour tab: the capacity as a headline, above plots and tables against demand."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QHBoxLayout, QMenu, QTabWidget, QVBoxLayout, QWidget

from merge_gui.state.document import Document
from merge_gui.state.editing.study_edits import study_of
from merge_gui.views.capacity.headline import Headline
from merge_gui.views.capacity.peak_hour import series
from merge_gui.views.capacity.peak_hour.demand_plot import DemandPlot
from merge_gui.views.capacity.question import CachedQuestion
from merge_gui.views.panels.study_panel import Study, StudyPanel
from merge_gui.views.widgets.figures_table import FiguresTable
from merge_gui.views.widgets.picture_export import open_menu
from merge_gui.views.widgets.text import plain_label
from merge_gui.views.widgets.theme import themes
from solvers import Scenario
from solvers.studies.capacity import wording
from solvers.studies.capacity.estimates import DemandFigures
from solvers.studies.capacity.study import CapacityCurve, CapacityStudy, rate_range
from solvers.studies.capacity.table import MEANINGS, figures_table, peaks_table, percent
from solvers.studies.workers import available_cores
from solvers.traffic.source import TrafficSource

_HINT = "Click a demand to preview one of its samples."


class CurvesPanel(StudyPanel[CapacityStudy, CapacityCurve]):
    """Runs the peak-hour study, which solves random samples of traffic at each demand.

    `sample_chosen` is emitted with a sample's scenario when the user asks to preview it.
    """

    sample_chosen = Signal(object)
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.curve: CapacityCurve | None = None
        self._question = CachedQuestion(document, _study_for)
        self.headline = Headline("Peak hour, perfect knowledge")
        self.safe = DemandPlot("Safe share by demand", "Safe samples (%)", top=100)
        self.delays = DemandPlot("Delay by demand", "Delay (s)")
        self.measures = DemandPlot("Measures by demand", "Aircraft that need it (%)")
        self.figures = FiguresTable("Figures", MEANINGS)
        self.peaks = FiguresTable("Most aircraft in each scheme at once")
        self._delay_note, self._peaks_note = (plain_label(wrap=True, muted=True) for _ in range(2))
        self.tabs = QTabWidget(documentMode=True)
        self._ceiling_note = plain_label(wrap=True, muted=True)
        self.tabs.addTab(_page([self.safe], self._ceiling_note), "Safe share")
        self.tabs.addTab(_page([self.delays, self.measures], self._delay_note), "Delays")
        self.tabs.addTab(_page([self.peaks], self._peaks_note), "Use of delay schemes")
        self.tabs.addTab(self.figures, "Figures")
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.headline)
        column.addWidget(self.tabs, 1)
        column.addLayout(self.footer)
        for plot in (self.safe, self.delays, self.measures):
            plot.pointed.connect(self._describe_demand)
            plot.chosen.connect(self._offer_samples)
        self.tabs.currentChanged.connect(self.draw)
        themes.changed.connect(self.draw)

    def question(self) -> CapacityStudy | None:
        return self._question.asked

    def level(self) -> float:
        """Return the share of samples, from 0 to 1, that must be safe at the capacity."""
        return study_of(self.document.scenario).peak_hour.level

    def restart_if_changed(self) -> None:
        super().restart_if_changed()
        self.changed.emit()

    def begin(self, question: CapacityStudy | None) -> Study[CapacityCurve] | None:
        if question is None:
            self.curve = None
            return None
        return lambda stop: question.run(workers=available_cores(), stop=stop)

    def take(self, news: CapacityCurve) -> None:
        self.curve = news

    @property
    def current(self) -> CapacityCurve | None:
        """The findings, if they belong to the current design and settings."""
        curve = self.curve
        return curve if curve and curve.points and curve.study == self.question() else None

    def progress(self) -> tuple[float, str]:
        share = self.curve.share_done if self.curve and self.curve.study is self.asked else 0
        return share, _HINT if share == 1 else f"Peak hour: {share:.0%} of the samples are judged."

    def describe_study(self) -> str:
        basis = wording.basis_text(self.curve, self.level()) if self.curve else ""
        return f"Peak-hour capacity. {basis}\n{super().describe_study()}"

    def draw(self, *, everything: bool = False) -> None:
        """Draw the visible tab, or all plots if `everything` is set, as a report needs."""
        curve, level = self.curve, self.level()
        waiting = self._question.obstacle or "Preparing the study…"
        for plot in (self.safe, self.delays, self.measures):
            plot.set_message("" if curve and curve.points else waiting)
        if curve is None or not curve.points:
            self.headline.show_waiting(waiting)
            curve = None
        else:
            self._show_headline(curve, level)
        self._draw_plots(curve, level, everything)
        for table, make in ((self.figures, figures_table), (self.peaks, peaks_table)):
            if table.isVisible():
                table.show_rows(*(make(curve) if curve else ((), ())))
                table.setEnabled(self.current is not None)
        schemes = curve is None or wording.scheme_names(curve.study.source.design)
        self._peaks_note.setText(
            "The most aircraft in each scheme at once, in any safe sample."
            if schemes
            else "The routes have no delay schemes. Add one under Routes, below."
        )
        self._ceiling_note.setText(wording.ceiling_note(self.document.scenario))
        self._delay_note.setText(wording.delays_text(curve) if curve else "")
        self.changed.emit()

    def _show_headline(self, curve: CapacityCurve, level: float) -> None:
        stale, basis = self.current is None, wording.basis_text(curve, level)
        if stale or curve.share_done < 1:
            basis = f"{'Out of date' if stale else 'So far'}. {basis}"
        schemes = wording.schemes_text(curve, level) if curve.study.by_scheme else ""
        self.headline.show_figure(
            wording.rate_text(curve.capacity(level), curve.study),
            (wording.comparison_text(curve, level), schemes, basis),
            final=curve.share_done == 1 and not stale,
        )

    def _draw_plots(self, curve: CapacityCurve | None, level: float, everything: bool) -> None:
        if curve is None:
            for plot in (self.safe, self.delays, self.measures):
                plot.show_series((), (), stale=False)
            return
        rates, ceiling = curve.study.rates, curve.study.source.ceiling
        stale = self.current is None
        if everything or self.safe.isVisible():
            shares = [*series.safe_series(curve), series.level_series(curve, level)]
            near = ceiling < 1.5 * rates[-1]
            self.safe.show_series(rates, shares, ceiling if near else None, stale=stale)
        if everything or self.delays.isVisible():
            self.delays.show_series(rates, series.delay_series(curve), stale=stale)
            self.measures.show_series(rates, series.measure_series(curve), stale=stale)

    def _point_at(self, rate: float | None) -> DemandFigures | None:
        curve = self.current
        return next(
            (point for point in (curve.points if curve else ()) if point.rate == rate), None
        )

    def _describe_demand(self, rate: float | None) -> None:
        if (point := self._point_at(rate)) is None:
            self.status.setText(self.progress()[1])
            return
        delay = "" if point.mean_delay is None else f", mean delay {point.mean_delay:.0f} s"
        self.status.setText(
            f"{point.rate:g} an hour: {percent(point.safe.value)} of {point.samples} samples safe "
            f"({percent(point.safe.low)} to {percent(point.safe.high)}){delay}. {_HINT}"
        )

    def _offer_samples(self, rate: float) -> None:
        if (point := self._point_at(rate)) is None or (curve := self.current) is None:
            return
        menu = QMenu(self)
        for kind, number in (("safe", point.first_safe), ("failed", point.first_failed)):
            action = menu.addAction(f"Preview a {kind} sample at {rate:g} an hour")
            action.setEnabled(number is not None)
            action.triggered.connect(
                lambda _=False, n=number: self.sample_chosen.emit(curve.study.sample(point.rate, n))
            )
        open_menu(menu, QCursor.pos())


def _study_for(scenario: Scenario) -> CapacityStudy:
    saved = study_of(scenario)
    source, peak = TrafficSource.of_study(scenario.replace(study=None), saved), saved.peak_hour
    return CapacityStudy(
        source,
        rate_range(peak.first, peak.last, peak.step),
        samples=peak.samples,
        duration=peak.duration,
        seed=saved.seed,
        by_scheme=bool(wording.scheme_names(source.design)),
    )


def _page(side_by_side: list[QWidget], note: QWidget) -> QWidget:
    page, row = QWidget(), QHBoxLayout()
    for widget in side_by_side:
        row.addWidget(widget, 1)
    column = QVBoxLayout(page)
    column.setContentsMargins(0, 2, 0, 0)
    column.addLayout(row, 1)
    column.addWidget(note)
    return page
