"""The widget that shows one page of the manual, follows its links and keeps their history."""

import html
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QPoint, Qt, QTimer, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QImage,
    QMouseEvent,
    QResizeEvent,
    QTextCursor,
    QTextDocument,
    QTextOption,
)
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from merge_gui.views.shell.manual.picture_dialog import PictureDialog
from merge_gui.views.shell.manual.rich_text import is_outside, is_picture, page_html, style_sheet
from merge_gui.views.widgets.text import show_note
from merge_gui.views.widgets.theme import blend, themes

_MARGIN_PX = 20
_REFIT_DELAY_MS = 80
_MARK_STRENGTH = 0.5


class PageView(QTextBrowser):
    """Shows a page in the present theme, with its pictures no wider than the text.

    A click on a picture enlarges it.
    """

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("Page of the manual")
        # A scroll bar that came and went would change the width that the pictures must fit.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        # By default Qt also breaks inside words, and squeezes a table's narrow columns that way.
        self.setWordWrapMode(QTextOption.WrapMode.WordWrap)
        self.document().setDocumentMargin(_MARGIN_PX)
        self.document().setIndentWidth(1.5 * _MARGIN_PX)
        self._marked_words: Sequence[str] = ()
        self._refit_timer = QTimer(self, singleShot=True, interval=_REFIT_DELAY_MS)
        self._refit_timer.timeout.connect(self._redraw)
        self.anchorClicked.connect(self._follow_link)
        self.sourceChanged.connect(self._draw_marks)
        themes.changed.connect(self._redraw)
        self._redraw()

    @property
    def page(self) -> Path:
        """The file of the page that is shown."""
        return Path(self.source().toLocalFile())

    def show_page(self, page: Path, anchor: str = "") -> None:
        """Show a page from its top, or from the heading that has `anchor`."""
        url = QUrl.fromLocalFile(page)
        if anchor:
            url.setFragment(anchor)
        self.setSource(url, QTextDocument.ResourceType.HtmlResource)

    def mark_words(self, words: Sequence[str]) -> None:
        """Highlight these words wherever they occur, on this page and on later ones."""
        self._marked_words = words
        self._draw_marks()

    def reveal_next_mark(self) -> None:
        """Scroll down, if need be, until a highlighted word is in view."""
        top = self._first_visible_position()
        marks = [each.cursor.position() for each in self.extraSelections()]
        later = [position for position in marks if position >= top]
        if later:
            offset_px = self._offset_px(min(later))
            if offset_px > self.viewport().height() - 2 * _MARGIN_PX:
                self._scroll_by(offset_px - self.viewport().height() // 2)

    def loadResource(self, kind: int, url: QUrl | str) -> str | QImage:
        path = Path(QUrl(url).toLocalFile())
        if kind == QTextDocument.ResourceType.ImageResource:
            return self._fitted_picture(path)
        try:
            return page_html(path)
        except OSError as error:
            return f"<p>{html.escape(f'{path} cannot be read: {error.strerror}.')}</p>"

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.BackButton:
            self.backward()
        elif event.button() == Qt.MouseButton.ForwardButton:
            self.forward()
        else:
            super().mousePressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._refit_timer.start()

    def _fitted_picture(self, path: Path) -> QImage:
        """Load a picture and shrink it smoothly, which Qt's own scaling in a text does not do."""
        picture = QImage(path)
        if picture.isNull():
            return picture
        width = min(picture.width(), self.viewport().width() - 2 * _MARGIN_PX)
        ratio = self.devicePixelRatioF()
        smooth = Qt.TransformationMode.SmoothTransformation
        picture = picture.scaledToWidth(int(width * ratio), smooth)
        picture.setDevicePixelRatio(ratio)
        return picture

    def _redraw(self) -> None:
        """Lay the page out again for the present theme and width, and keep the reader's place."""
        self.document().setDefaultStyleSheet(style_sheet(themes.current))
        if self.source().isEmpty():
            return
        was_at_top = self.verticalScrollBar().value() == 0
        position = self._first_visible_position()
        offset_px = self._offset_px(position)
        self.reload()
        if not was_at_top:
            self._scroll_by(self._offset_px(position) - offset_px)

    def _first_visible_position(self) -> int:
        return self.cursorForPosition(QPoint(0, 0)).position()

    def _offset_px(self, position: int) -> int:
        """Return how far below the top of the view the character at `position` is."""
        cursor = QTextCursor(self.document())
        cursor.setPosition(position)
        return self.cursorRect(cursor).top()

    def _scroll_by(self, distance_px: int) -> None:
        bar = self.verticalScrollBar()
        bar.setValue(bar.value() + distance_px)

    def _draw_marks(self) -> None:
        theme = themes.current
        marks = []
        for word in self._marked_words:
            found = self.document().find(word)
            while not found.isNull():
                mark = QTextEdit.ExtraSelection()
                mark.cursor = found
                mark.format.setBackground(blend(theme.canvas, theme.hues.orange, _MARK_STRENGTH))
                marks.append(mark)
                found = self.document().find(word, found)
        self.setExtraSelections(marks)

    def _follow_link(self, link: QUrl) -> None:
        url = self.source().resolved(link)
        if is_picture(url):
            PictureDialog(self, Path(url.toLocalFile())).open()
        elif not is_outside(url):
            self.show_page(Path(url.toLocalFile()), url.fragment())
        elif not QDesktopServices.openUrl(url):
            note = f"No web browser could be started. The address is {url.toString()}"
            show_note(self, "Manual", note)
