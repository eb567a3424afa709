"""The small buttons that zoom and fit a view."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from merge_gui.views.traffic.gestures.interactive import InteractiveView
from merge_gui.views.traffic.gestures.pointer import ZOOM_STEP


class ZoomButtons(QWidget):
    """A row of buttons that zoom out, zoom in, fit, and show all the traffic."""

    def __init__(self, view: InteractiveView) -> None:
        super().__init__(view)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        for text, name, keys, action in (
            ("−", "Zoom out", "− or Ctrl+wheel", lambda: view.zoom(ZOOM_STEP**-2)),
            ("+", "Zoom in", "+ or Ctrl+wheel", lambda: view.zoom(ZOOM_STEP**2)),
            ("Reset", "Reset the zoom to a readable size", "F", lambda: view.fit()),
            ("All", "Zoom out to show all aircraft", "A", lambda: view.show_all()),
        ):
            button = QToolButton(self)
            button.setText(text)
            button.setAutoRaise(True)
            button.setAccessibleName(name)
            button.setToolTip(f"{name} ({keys})")
            # Each button has a shortcut, so Tab goes straight on to the next panel.
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.clicked.connect(action)
            row.addWidget(button)
