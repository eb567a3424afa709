"""The Capacity workspace: settings on the left, and the findings above the design on the right."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QSplitter,
    QStackedLayout,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from merge_gui.files.results.capacity_file import save_curve, save_findings
from merge_gui.state.document import Document
from merge_gui.state.settings import Settings
from merge_gui.views.capacity.operated.panel import OperatedPanel
from merge_gui.views.capacity.peak_hour.allowance import AllowancePanel
from merge_gui.views.capacity.peak_hour.curves import CurvesPanel
from merge_gui.views.capacity.peak_hour.preview import SamplePreview
from merge_gui.views.capacity.report.peak_hour import peak_hour_sections
from merge_gui.views.capacity.report.study_report import answer_sections, write_study
from merge_gui.views.capacity.review.panel import ReviewPanel
from merge_gui.views.capacity.settings.study_form import StudyForm
from merge_gui.views.editors.points.editor import PointsEditor
from merge_gui.views.editors.routes.editor import RoutesEditor
from merge_gui.views.editors.separation.editor import SeparationEditor
from merge_gui.views.panels.workspace import Workspace
from merge_gui.views.report.pdf import Block, PdfHeading
from merge_gui.views.widgets.buttons import push_button
from merge_gui.views.widgets.exporter import (
    PDF_FILTER,
    TABLE_FILTERS,
    FileExporter,
    WriteFile,
    page_counter,
)
from merge_gui.views.widgets.remembering import remember
from merge_gui.views.widgets.scrolling import scroll_area
from merge_gui.views.widgets.tabs import LazyTabs, Page
from merge_gui.views.widgets.text import file_stem
from solvers import Scenario
from solvers.studies.capacity.operated.study import OperatedFindings

_EXPORT_FILTERS = f"{PDF_FILTER};;{TABLE_FILTERS}"


class CapacityWorkspace(Workspace):
    """Holds the capacity studies with their settings and design, and the review of recordings."""

    def __init__(self, document: Document, settings: Settings) -> None:
        super().__init__(document)
        self._settings = settings
        self.form = StudyForm(document)
        remember(settings, "capacity", advanced=self.form.advanced)
        self.operated, self.curves = OperatedPanel(document), CurvesPanel(document)
        self.allowance = AllowancePanel(document, self.curves.question, self.curves.level)
        self.curves.tabs.addTab(self.allowance, "Allowance")
        self.curves.task_bar.give_way_to(self.allowance.task_bar)
        self.studies = QTabWidget(documentMode=True)
        self.studies.addTab(self.operated, "Operated")
        self.studies.addTab(self.curves, "Peak hour with perfect knowledge")
        self.review = ReviewPanel(document, settings)
        self.studies.addTab(self.review, "Recorded days")
        self.preview = SamplePreview()
        self.export = push_button(
            "Export…", "The report as a PDF, or the figures on show as a table."
        )
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self._study_page())
        self._pages.addWidget(self.preview)
        for panel in (self.curves, self.allowance):
            panel.sample_chosen.connect(self._preview)
        for signal in (self.operated.changed, self.curves.changed):
            signal.connect(self._enable_export)
        self.studies.currentChanged.connect(self._on_study_tab_changed)
        self.preview.left.connect(lambda: self._pages.setCurrentIndex(0))
        self.preview.open_in_plan.connect(self.open_in_plan)
        document.loaded.connect(self.preview.leave)
        self.review.open_in_plan.connect(self.open_in_plan)
        self.review.announce.connect(self.announce)
        self.review.operation_used.connect(self.show_operated)

        self.export.clicked.connect(self._export)
        self._enable_export()
        if settings.get("capacity/reviewing", False):
            self.show_review()

    def before_close(self) -> None:
        self._settings.set("capacity/reviewing", self.studies.currentWidget() is self.review)

    def show_operated(self) -> None:
        """Bring the tab of the operated capacity to the front."""
        self.studies.setCurrentWidget(self.operated)

    def show_review(self) -> None:
        """Bring the tab that reviews recordings to the front."""
        self.preview.leave()
        self.studies.setCurrentWidget(self.review)

    def report_sections(self) -> list[Block]:
        """Return the up-to-date capacity findings, as sections for the schedule's report."""
        blocks = (
            [PdfHeading("Capacity"), *answer_sections(found)]
            if (found := self._settled_findings)
            else []
        )
        return [*blocks, *peak_hour_sections(self.curves, self.allowance)]

    @property
    def _settled_findings(self) -> OperatedFindings | None:
        findings = self.operated.current
        return findings if findings and findings.capacity else None

    @property
    def _on_peak_hour(self) -> bool:
        return self.studies.currentWidget() is self.curves

    def _on_study_tab_changed(self) -> None:
        self.form.show_peak_hour(self._on_peak_hour)
        is_reviewing = self.studies.currentWidget() is self.review
        self._side_columns.setCurrentIndex(1 if is_reviewing else 0)
        self.design.setHidden(is_reviewing)
        self._enable_export()

    def _preview(self, sample: Scenario) -> None:
        self._pages.setCurrentWidget(self.preview)
        self.preview.show_sample(sample.replace(study=self.document.scenario.study))

    def _enable_export(self) -> None:
        if self.isVisible():
            found = self.curves.current if self._on_peak_hour else self._settled_findings
            self.export.setEnabled(found is not None)

    def _export(self) -> None:
        name = Path(f"{file_stem(self.document.scenario.title, 'study')}-capacity.pdf")
        exporter = FileExporter.of(self)
        path = exporter.ask_for_path("Export the study", _EXPORT_FILTERS, name)
        if path is not None and (write := self._write_function(path)) is not None:
            exporter.start(path, write)

    def _write_function(self, path: Path) -> WriteFile | None:
        findings, curve = self._settled_findings, self.curves.current
        if path.suffix.lower() == ".pdf":
            peak_hour = list(peak_hour_sections(self.curves, self.allowance))
            write = partial(write_study, path, self.document.scenario, findings, peak_hour)
            return lambda task: write(page_counter(task))
        if self._on_peak_hour:
            return None if curve is None else lambda _: save_curve(curve, path)
        return None if findings is None else lambda _: save_findings(findings, path)

    def _update_points_tab(self) -> None:
        self.design.offer("Points", bool(self.document.scenario.points))

    def _study_page(self) -> QWidget:
        settings = QVBoxLayout(settings_column := QWidget())
        settings.setContentsMargins(0, 0, 0, 0)
        settings.addWidget(area := scroll_area(self.form), 1)
        area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        area.setMinimumWidth(self.form.sizeHint().width() + self.fontMetrics().height())
        settings.addWidget(self.export)
        self._side_columns = QStackedWidget()
        self._side_columns.addWidget(settings_column)
        self._side_columns.addWidget(self.review.side_column)
        right = QSplitter(Qt.Orientation.Vertical, handleWidth=6)
        right.addWidget(self.studies)
        right.addWidget(self._design_tabs())
        right.setCollapsible(0, False)
        right.setSizes([7600, 2400])
        row = QHBoxLayout(page := QWidget())
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self._side_columns)
        row.addWidget(right, 1)
        return page

    def _design_tabs(self) -> LazyTabs:
        editing = (self.document, self.announce.emit)
        routes = partial(RoutesEditor, self.document)
        points, separation = partial(PointsEditor, *editing), partial(SeparationEditor, *editing)
        self.design = LazyTabs(
            (
                Page("Routes", "Edit the routes; the study runs again", routes),
                Page("Points", "Several runways, or flows that join in stages", points),
                Page("Separation", "The safe interval between aircraft", separation),
                Page("Traffic mix", "The share of each route and class", lambda: self.form.shares),
            )
        )
        self.design.enlarge.hide()
        self.document.scenario_changed.connect(self._update_points_tab)
        self._update_points_tab()
        return self.design
