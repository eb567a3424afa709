"""The Designs tab, which compares the capacity of saved designs on the same traffic.

A design is a named set of routes, points and separation rules.
"""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPushButton, QVBoxLayout, QWidget

from merge_gui.state.document import Document
from merge_gui.state.editing import study_edits
from merge_gui.state.editing.route_edits import unused_name
from merge_gui.views.capacity.operated.diagram_widget import Diagram
from merge_gui.views.capacity.operated.diagrams import paint_designs
from merge_gui.views.widgets.figures_table import FiguresTable
from merge_gui.views.widgets.text import tooltip
from solvers.studies.capacity.operated.study import OperatedFindings
from solvers.studies.capacity.operated.tables import PRESENT, designs_table


class DesignsPage(QWidget):
    """A table and a bar chart of the designs, with buttons to save, use, rename and remove them."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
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
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 2, 0, 0)
        column.addLayout(commands)
        column.addWidget(self.table, 2)
        column.addWidget(self.diagram, 3)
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
        if findings is None or stale:
            names = [PRESENT, *self._saved_names]
            self.table.show_rows(("Design", "Per hour"), [(name, "…") for name in names])
        else:
            self.table.show_rows(*designs_table(findings))
        self.diagram.show_findings(findings, message, stale)
        self._enable_buttons()

    @property
    def _saved_names(self) -> list[str]:
        return [each.name for each in study_edits.study_of(self._document.scenario).designs]

    @property
    def _chosen_name(self) -> str:
        rows = {index.row() for index in self.table.selectedIndexes()}
        return next((name for row, name in enumerate(self._saved_names, 1) if row in rows), "")

    def _add_button(self, row: QHBoxLayout, text: str, tip: str) -> QPushButton:
        row.addWidget(button := QPushButton(text))
        button.setToolTip(tooltip(tip))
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
