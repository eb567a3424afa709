"""The window that shows one of the manual's pictures enlarged."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QDialog, QWidget

_MAX_ENLARGEMENT = 1.5
_MAX_SHARE_OF_SCREEN = 0.95


class PictureDialog(QDialog):
    """Shows a picture as large as the dialog allows. A click or Esc closes it."""

    def __init__(self, parent: QWidget, path: Path) -> None:
        super().__init__(parent)
        self._picture = QPixmap(path)
        self.setWindowTitle("Picture — click it or press Esc to close")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        room = self.screen().availableSize() * _MAX_SHARE_OF_SCREEN
        largest = room.boundedTo(self._picture.size() * _MAX_ENLARGEMENT)
        self.resize(self._picture.size().scaled(largest, Qt.AspectRatioMode.KeepAspectRatio))

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.rect()
        area.setSize(self._picture.size().scaled(self.size(), Qt.AspectRatioMode.KeepAspectRatio))
        area.moveCenter(self.rect().center())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawPixmap(area, self._picture)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.accept()
