"""The list from which a named operation is chosen for the capacity study."""

from PySide6.QtWidgets import QComboBox, QVBoxLayout, QWidget

from merge_gui.state.document import Document
from merge_gui.state.editing.study_edits import study_of
from merge_gui.views.widgets.text import plain_label, tooltip
from solvers.model.study.operations import OPERATIONS, is_operation_open, name_of, with_operation
from solvers.model.study.study import Study
from solvers.studies.capacity.operated.operation_wording import operation_title, provenance_text


class OperationChooser(QWidget):
    """Offers the named operations. A first entry stands for any other state of the study."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.box = QComboBox()
        self.box.setAccessibleName("Operation")
        self.box.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.box.activated.connect(self._choose)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(plain_label("Operation", bold=True))
        column.addWidget(self.box)

    def show_study(self, study: Study) -> None:
        """Show the operation of `study`, without editing the document."""
        name = None if is_operation_open(study) else name_of(study.operation)
        self.box.clear()
        if is_operation_open(study):
            self.box.addItem("Not chosen: show both")
        elif name is None:
            self.box.addItem(operation_title(study.operation))
        for key, named in OPERATIONS.items():
            self.box.addItem(operation_title(named.operation), key)
        self.box.setCurrentIndex(self.box.findData(name) if name else 0)
        self.box.view().setMinimumWidth(self.box.view().sizeHintForColumn(0))
        self.box.setToolTip(tooltip(provenance_text(study.operation)))

    def _choose(self) -> None:
        if (name := self.box.currentData()) is not None:
            self._document.edit(
                "choose the operation",
                lambda now: now.replace(study=with_operation(study_of(now), name)),
            )
