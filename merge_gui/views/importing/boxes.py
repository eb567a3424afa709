"""Helpers for narrow combo boxes whose entries change, as with the file being read."""

from collections.abc import Mapping

from PySide6.QtWidgets import QComboBox

_MIN_WIDTH_LETTERS = 12
_MAX_LIST_WIDTH_PX = 600


def choice_box(title: str, entries: Mapping[str, object]) -> QComboBox:
    """Return a narrow combo box. `entries` maps each entry's text to its value."""
    box = QComboBox()
    box.setAccessibleName(title)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(_MIN_WIDTH_LETTERS)
    fill(box, entries, None)
    return box


def fill(box: QComboBox, entries: Mapping[str, object], current: object) -> None:
    """Set a box's entries, and select the one whose value is `current`, or else the first."""
    if [box.itemText(index) for index in range(box.count())] != list(entries):
        box.clear()
        for text, value in entries.items():
            box.addItem(text, value)
        # Widen the list, because a flight tracker's headers are long and differ only at their ends.
        view = box.view()
        needed = view.sizeHintForColumn(0) + 2 * view.verticalScrollBar().sizeHint().width()
        view.setMinimumWidth(min(needed, _MAX_LIST_WIDTH_PX))
    values = list(entries.values())
    box.setCurrentIndex(values.index(current) if current in values else 0)
