"""The Designs tab, which compares saved designs with a baseline, on the same traffic.

A design is a named set of routes, points and separation rules.
"""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPushButton, QVBoxLayout, QWidget

from merge_gui.state.document import Document
from merge_gui.state.editing import study_edits
from merge_gui.state.editing.route_edits import unused_name
from merge_gui.views.capacity.operated.diagram_widget import Diagram
from merge_gui.views.capacity.operated.diagrams import paint_designs
from merge_gui.views.capacity.settings.form import show_unless_same
from merge_gui.views.importing.boxes import choice_box
from merge_gui.views.widgets.buttons import push_button
from merge_gui.views.widgets.fields import NumberField
from merge_gui.views.widgets.figures_table import FiguresTable
from merge_gui.views.widgets.scrolling import scroll_area
from merge_gui.views.widgets.text import plain_label, tooltip
from solvers.model.study.design import parts_of
from solvers.model.study.settings import MAX_RATE
from solvers.studies.capacity.operated.comparison_wording import comparison_lines
from solvers.studies.capacity.operated.study import PRESENT, OperatedFindings
from solvers.studies.capacity.operated.tables import designs_table

_PROMPT = "Save the present design, and then change it below to see what the change buys."


class DesignsPage(QWidget):
    """Says what each design buys, and has buttons to save, use, rename and remove designs."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._row_names: list[str] = []
        self.verdict = plain_label(wrap=True, bold=True)
        self.verdict.setAccessibleName("What the designs buy")
        self.baseline = choice_box("Baseline", {})
        self.baseline.setToolTip(tooltip("The design with which the others are compared."))
        self.demand = NumberField("Demand of the comparison", 0, MAX_RATE, "/h", decimals=1)
        self.demand.setSpecialValueText("automatic")
        self.demand.setToolTip(
            tooltip(
                "The demand at which all designs are flown, which is also the demand to carry. "
                "Automatic is the present design's capacity, or the day's own demand."
            )
        )
        self.name = QLineEdit(placeholderText="A name for the design", maxLength=80)
        self.name.setAccessibleName("Name of the design")
        self.table, self.diagram = FiguresTable("Designs"), Diagram("Designs", paint_designs)
        self.table.setSelectionMode(FiguresTable.SelectionMode.SingleSelection)
        commands = QHBoxLayout()
        commands.addWidget(self.name, 1)
        self.save = self._add_button(
            commands,
            "Save present design",
            "Keep its routes, points and separation under this name.",
        )
        self.use = self._add_button(
            commands, "Use", "Put the chosen design in place of the present one."
        )
        self.rename = self._add_button(
            commands, "Rename", "Give the chosen design the name that is typed."
        )
        self.remove = self._add_button(commands, "Remove", "Delete the chosen design.")
        commands.addSpacing(12)
        for label, field in (("Baseline", self.baseline), ("at", self.demand)):
            commands.addWidget(plain_label(label))
            commands.addWidget(field)
        results = QVBoxLayout(page := QWidget())
        results.setContentsMargins(0, 0, 0, 0)
        results.addWidget(self.verdict)
        results.addWidget(self.table)
        results.addWidget(self.diagram, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 2, 0, 0)
        column.addLayout(commands)
        column.addWidget(scroll_area(page), 1)
        self.baseline.activated.connect(self._choose_baseline)
        self.demand.valueChanged.connect(self._set_demand)
        for signal in (self.save.clicked, self.name.returnPressed):
            signal.connect(self._save)
        self.use.clicked.connect(self._use)
        self.rename.clicked.connect(self._rename)
        self.remove.clicked.connect(self._remove)
        self.table.itemSelectionChanged.connect(self._enable_buttons)
        self.name.textChanged.connect(self._enable_buttons)

    def show_findings(self, findings: OperatedFindings | None, message: str, stale: bool) -> None:
        """Show the capacities, or `message` in place of the diagram.

        If the findings are stale, the table lists the document's designs without figures, so that
        the buttons always act on the rows that are shown.
        """
        settings = study_edits.study_of(self._document.scenario)
        chosen = self._chosen_name
        if findings is None or stale:
            self._row_names = [PRESENT, *self._saved_names]
            present = parts_of(self._document.scenario)
            if any(parts_of(each.layout) == present for each in settings.designs):
                self._row_names = self._saved_names
            self.table.show_rows(("Design", "Capacity"), [(name, "…") for name in self._row_names])
            self.verdict.setText("" if settings.designs else _PROMPT)
            self._show_baselines(self._row_names, settings.baseline or "")
        else:
            self._row_names = list(findings.study.compared)
            self.table.show_rows(*designs_table(findings))
            self.verdict.setText(_verdict_text(findings))
            self._show_baselines(list(findings.study.runnable), findings.study.baseline)
        self._fit_table()
        # The row of the present design comes and goes, so the selection follows the name.
        if chosen != self._chosen_name:
            self.table.clearSelection()
            if chosen in self._row_names:
                self.table.selectRow(self._row_names.index(chosen))
        show_unless_same(self.demand, settings.demand or 0)
        self.diagram.show_findings(findings, message, stale)
        self._enable_buttons()

    @property
    def _saved_names(self) -> list[str]:
        return [each.name for each in study_edits.study_of(self._document.scenario).designs]

    @property
    def _chosen_name(self) -> str:
        rows = {index.row() for index in self.table.selectedIndexes()}
        chosen = (name for row, name in enumerate(self._row_names) if row in rows)
        return next((name for name in chosen if name in self._saved_names), "")

    def _show_baselines(self, names: list[str], chosen: str) -> None:
        box = self.baseline
        if names != [box.itemText(index) for index in range(box.count())]:
            box.clear()
            box.addItems(names)
        box.setCurrentIndex(names.index(chosen) if chosen in names else -1)
        box.setEnabled(len(names) > 1)

    def _fit_table(self) -> None:
        """Make the table as tall as its rows, with room for a scroll bar under them."""
        table = self.table
        edges = table.horizontalHeader().sizeHint().height() + 2 * table.frameWidth()
        scroll_bar = table.horizontalScrollBar().sizeHint().height()
        table.setFixedHeight(table.verticalHeader().length() + edges + scroll_bar)

    def _choose_baseline(self) -> None:
        name = self.baseline.currentText()
        value = name if name in self._saved_names else PRESENT
        change = partial(study_edits.set_setting, path="baseline", value=value)
        self._document.edit("choose the baseline", change)

    def _set_demand(self, rate: float) -> None:
        change = partial(study_edits.set_setting, path="demand", value=rate or None)
        self._document.edit("change the demand", change)

    def _add_button(self, row: QHBoxLayout, text: str, tip: str) -> QPushButton:
        row.addWidget(button := push_button(text, tip))
        return button

    def _enable_buttons(self) -> None:
        self.use.setEnabled(bool(self._chosen_name))
        self.remove.setEnabled(bool(self._chosen_name))
        self.rename.setEnabled(bool(self._chosen_name and self.name.text().strip()))

    def _save(self) -> None:
        name = self.name.text().strip() or unused_name("Design ", self._saved_names)
        if self._document.edit("save the design", partial(study_edits.save_design, name=name)):
            self.name.clear()

    def _use(self) -> None:
        self._document.edit(
            "use the design", partial(study_edits.use_design, name=self._chosen_name)
        )

    def _rename(self) -> None:
        change = partial(
            study_edits.rename_design, old=self._chosen_name, new=self.name.text().strip()
        )
        if self._document.edit("rename the design", change):
            self.name.clear()

    def _remove(self) -> None:
        change = partial(study_edits.remove_design, name=self._chosen_name)
        self._document.edit("remove the design", change)
        self.table.clearSelection()


def _verdict_text(findings: OperatedFindings) -> str:
    if len(findings.study.runnable) > 1:
        return "\n".join(comparison_lines(findings)) or "Not compared yet."
    if findings.study.designs:
        return "Change the routes, points or separation below to see what the change buys."
    return _PROMPT
