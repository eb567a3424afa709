"""The Operated tab: the operated capacity as a headline, above tabs with the details."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from merge_gui.state.document import Document
from merge_gui.views.capacity.operated.bottleneck import bottleneck_marks
from merge_gui.views.capacity.operated.designs import DesignsPage
from merge_gui.views.capacity.operated.diagram_widget import Diagram
from merge_gui.views.capacity.operated.diagrams import paint_costs, paint_gain
from merge_gui.views.capacity.operated.headlines import OperatedHeadlines
from merge_gui.views.capacity.operated.remedies import RemediesPanel
from merge_gui.views.capacity.question import CachedQuestion
from merge_gui.views.panels.study_panel import Study, StudyPanel
from merge_gui.views.traffic.chart import ChartCanvas, routes_with_traffic
from merge_gui.views.widgets.figures_table import FiguresTable
from merge_gui.views.widgets.text import plain_label
from merge_gui.views.widgets.theme import themes
from solvers.studies.capacity.operated import wording
from solvers.studies.capacity.operated.search import OperatedCapacity
from solvers.studies.capacity.operated.study import Job, OperatedFindings, OperatedStudy
from solvers.studies.capacity.operated.tables import MEANINGS, points_table
from solvers.studies.workers import available_cores

_MAX_CACHED_ANSWERS = 200


class OperatedPanel(StudyPanel[OperatedStudy, OperatedFindings]):
    """Runs the operated capacity study for the document, and shows its findings."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.findings: OperatedFindings | None = None
        self._question = CachedQuestion(
            document, partial(OperatedStudy.of, breakdown=True, offer_operations=True)
        )
        # Answers are cached, so that Undo, a saved design and Run again repeat no work.
        self._cached_answers: dict[Job, OperatedCapacity] = {}
        self.headlines = OperatedHeadlines()
        self.headline = self.headlines.main
        self.day = plain_label(wrap=True, bold=True)
        self.costs = Diagram("From the ceiling to operated capacity", paint_costs)
        self.gain = Diagram("Optimising against first come, first served", paint_gain)
        self.designs, self.remedies = DesignsPage(document), RemediesPanel(document)
        self.chart, self.figures = ChartCanvas(), FiguresTable("Figures", MEANINGS)
        self._costs_note, self._gain_note = (plain_label(wrap=True, muted=True) for _ in range(2))
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(_page_with_note(self.costs, self._costs_note), "Where capacity is lost")
        self.tabs.addTab(_page_with_note(self.gain, self._gain_note), "Gain from optimising")
        self.tabs.addTab(self.chart, "Bottleneck")
        self.tabs.addTab(self.designs, "Designs")
        self.tabs.addTab(self.remedies, "Carry a demand")
        self.tabs.addTab(self.figures, "Figures")
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 4, 0, 0)
        column.addWidget(self.headlines)
        column.addWidget(self.day)
        column.addWidget(self.tabs, 1)
        column.addLayout(self.footer)
        self.task_bar.give_way_to(self.remedies.task_bar)
        self.tabs.currentChanged.connect(self.draw)
        themes.changed.connect(self.draw)
        document.loaded.connect(self._forget_other_scenario)

    @property
    def current(self) -> OperatedFindings | None:
        """The findings, if they belong to the current design and settings."""
        findings = self.findings
        return findings if findings and findings.study == self.question() else None

    def question(self) -> OperatedStudy | None:
        return self._question.asked

    def begin(self, question: OperatedStudy | None) -> Study[OperatedFindings] | None:
        if question is None:
            return None
        known = dict(self._cached_answers)
        return lambda stop: question.run(workers=available_cores(), stop=stop, known=known)

    def take(self, news: OperatedFindings) -> None:
        self.findings = news
        older = [each for each in self._cached_answers.items() if each[0] not in news.answers]
        self._cached_answers = dict(older[-_MAX_CACHED_ANSWERS:]) | dict(news.answers)

    def progress(self) -> tuple[float, str]:
        findings = self.findings if self.findings and self.findings.study == self.asked else None
        if findings is None or findings.capacity is None:
            return findings.share_done if findings else 0, "Estimating the capacity…"
        if findings.share_done < 1:
            return findings.share_done, f"Costs and comparisons: {findings.share_done:.0%} done."
        return 1, "Right-click a diagram to copy or save it."

    def draw(self) -> None:
        obstacle = self._question.obstacle
        findings = None if obstacle else self.findings
        stale = self.current is None
        settled = findings.capacity if findings else None
        waiting = obstacle or ("Working it out…" if self.runner.busy or stale else "Stopped.")
        self.headlines.show_findings(findings, waiting, stale)
        self.day.setText(wording.day_text(findings) if findings else "")
        self.day.setVisible(bool(self.day.text()))
        self.day.setEnabled(not stale)
        begun = findings and (settled or findings.rough)
        self.costs.show_findings(findings, "" if begun else waiting, stale)
        self.gain.show_findings(findings, "" if settled else waiting, stale)
        self.designs.show_findings(findings, "" if settled else waiting, stale)
        self._costs_note.setText(wording.costs_text(findings) if findings else "")
        self._gain_note.setText(wording.gain_text(findings) if findings else "")
        self.figures.show_rows(*(points_table(findings) if findings else ((), ())))
        self.figures.setEnabled(not stale)
        chart = self.document.scenario.chart
        self.tabs.setTabVisible(self.tabs.indexOf(self.chart), chart is not None)
        self.chart.marks = bottleneck_marks(None if stale else settled, themes.current.unsafe)
        self.chart.busy_routes = routes_with_traffic(self.document.scenario)
        self.chart.show_chart(chart)
        self.changed.emit()

    def _forget_other_scenario(self) -> None:
        """Drop the findings, which even dimmed would be taken for those of the new scenario."""
        if self.findings is not None and self.current is None:
            self.findings = None
            self.stale = True
            self.draw()


def _page_with_note(diagram: QWidget, note: QWidget) -> QWidget:
    column = QVBoxLayout(page := QWidget())
    column.setContentsMargins(0, 2, 0, 0)
    column.addWidget(diagram, 1)
    column.addWidget(note)
    return page
