"""The switch for the form in which the three descents treat the safe interval."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from merge_gui.views.widgets.text import tooltip
from solvers.classic.descent.terms import SOFT, SOFT_UNBOUNDED, STRICT

_LABELS_AND_TIPS = {
    STRICT: (
        "Strict: never too close",
        "The descent starts from a safe schedule, and a barrier keeps every step safe. "
        "Equation (7) of the paper.",
    ),
    SOFT: (
        "Soft: too close costs extra",
        "The descent starts from the nominal times, and a penalty pushes aircraft apart. "
        "It may end unsafe. Equation (8) of the paper.",
    ),
    SOFT_UNBOUNDED: (
        "Soft and steep: never at one time",
        "As soft, but the penalty grows without limit as two aircraft near the same time. "
        "Equation (8) of the paper.",
    ),
}


class FormSwitch(QComboBox):
    """Offers the values of the descents' option `constraints`, as `currentData`."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Form of the constraints")
        self.setToolTip(
            tooltip("How gradient descent, Newton and Hooke–Jeeves keep the safe interval.")
        )
        for index, (form, (label, tip)) in enumerate(_LABELS_AND_TIPS.items()):
            self.addItem(label, form)
            self.setItemData(index, tooltip(tip), Qt.ItemDataRole.ToolTipRole)

    def show_form(self, form: str | None) -> None:
        """Select the entry whose data is `form`."""
        forms = [self.itemData(index) for index in range(self.count())]
        self.setCurrentIndex(forms.index(form))
