"""The widget that shows one diagram of the operated capacity study."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QColor, QContextMenuEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QWidget

from merge_gui.views.traffic.look import Look
from merge_gui.views.widgets.picture_export import add_export_actions, open_menu
from merge_gui.views.widgets.theme import STALE_OPACITY, themes
from solvers.studies.capacity.operated.study import OperatedFindings
from solvers.studies.capacity.operated.wording import basis_text

Paint = Callable[[QPainter, QRectF, Look, OperatedFindings], None]
"""A function that paints a diagram of the findings into an area."""


class Diagram(QWidget):
    """Draws findings with a `Paint` function. Its context menu saves the picture."""

    def __init__(self, name: str, paint: Paint) -> None:
        super().__init__()
        self._paint = paint
        self._findings: OperatedFindings | None = None
        self._message = ""
        self._stale = False
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_findings(self, findings: OperatedFindings | None, message: str, stale: bool) -> None:
        """Show the findings, dimmed if `stale`. If `message` is not empty, show that instead."""
        self._findings = findings
        self._message = message
        self._stale = stale
        self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(16, 6) * self.fontMetrics().height()

    def picture_caption(self) -> str:
        if self._findings is None:
            return ""
        if self._stale:
            return "Out of date: the scenario has changed since this was drawn."
        return f"{self.accessibleName()}.\n{basis_text(self._findings.study.trial)}"

    def paint_picture(self, painter: QPainter, area: QRectF) -> None:
        look = Look(themes.current, self.font())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(area, QColor(look.theme.canvas))
        if self._message or self._findings is None:
            look.guide(painter, area, self._message)
        else:
            painter.setOpacity(STALE_OPACITY if self._stale else 1)
            self._paint(painter, area, look, self._findings)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.paint_picture(painter, QRectF(self.rect()))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        add_export_actions(menu := QMenu(self), self)
        open_menu(menu, event.globalPos())
