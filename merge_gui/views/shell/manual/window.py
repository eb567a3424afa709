"""The manual's window: back and forward, a search box, the contents, and the page."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QToolButton, QVBoxLayout, QWidget

from merge_gui.locations import MANUAL
from merge_gui.views.shell.manual.contents_tree import ContentsTree
from merge_gui.views.shell.manual.page_view import PageView
from merge_gui.views.shell.manual.pages import (
    FRONT_PAGE,
    ManualSection,
    read_contents,
    read_sections,
)
from merge_gui.views.shell.manual.rich_text import is_outside, is_picture
from merge_gui.views.shell.manual.search import query_words, search
from merge_gui.views.widgets.splitters import split
from merge_gui.views.widgets.text import plain_label

WORKSPACE_PAGES = {
    "plan": MANUAL / "guide" / "paper-problem.md",
    "explore": MANUAL / "guide" / "criterion.md",
    "methods": MANUAL / "guide" / "methods.md",
    "capacity": MANUAL / "guide" / "delay-scheme.md",
    "train": MANUAL / "guide" / "train.md",
}
"""The page that Help ▸ Manual opens in each workspace."""

_Key = QKeySequence.StandardKey
_DEFAULT_SIZE_PX = 1120, 900
_MAX_SHARE_OF_SCREEN = 0.92
_CONTENTS_WIDTH_PX = 290
# Single letters are found almost everywhere.
_MIN_QUERY_CHARACTERS = 2


class ManualWindow(QWidget):
    """A window of its own, so that the reader can follow a page's steps in the main window.

    It is deleted with `owner` but is not its child, because a dialog would then block it too.
    Creating it raises `OSError` if a page of the manual cannot be read.
    """

    def __init__(self, owner: QWidget) -> None:
        parts = read_contents()
        pages = [FRONT_PAGE, *(page for part in parts for page in part.pages)]
        sections = {page: read_sections(page) for page in pages}
        super().__init__()
        owner.destroyed.connect(self.deleteLater)
        self._sections = [section for page in pages for section in sections[page]]
        self._matches: list[ManualSection] = []
        self.view = PageView()
        self.contents = ContentsTree(parts, sections)
        self.search_box = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.search_box.setAccessibleName("Search the manual")
        self.match_count = plain_label(muted=True)
        self.link_note = plain_label(muted=True, wrap=True)
        self.back = self._add_action("← Back", _Key.Back, self.view.backward)
        self.forward = self._add_action("Forward →", _Key.Forward, self.view.forward)
        self._add_action("Search", _Key.Find, self._focus_search_box)
        self._add_action("Close", _Key.Close, self.close)
        self._add_action("Leave", _Key.Cancel, self._end_search_or_close)
        self.setWindowTitle("Manual — Mergepoint")
        self._lay_out()
        self._connect()

    def open_for(self, workspace: str) -> None:
        """Bring the window to the front, with the page for the workspace of this name.

        If that page is shown already, it stays where the reader left it.
        """
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.raise_()
        self.activateWindow()
        self.search_box.clear()
        if self.view.page != WORKSPACE_PAGES[workspace]:
            self.view.show_page(WORKSPACE_PAGES[workspace])
        self.view.setFocus()

    def _add_action(
        self, text: str, key: QKeySequence.StandardKey, run: Callable[[], object]
    ) -> QAction:
        action = QAction(text, self)
        action.setShortcuts(key)
        action.triggered.connect(run)
        self.addAction(action)
        return action

    def _lay_out(self) -> None:
        side = QWidget()
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.search_box)
        column.addWidget(self.match_count)
        column.addWidget(self.contents, 1)
        self.match_count.hide()

        row = QHBoxLayout()
        for action in (self.back, self.forward):
            button = QToolButton(autoRaise=True)
            button.setDefaultAction(action)
            row.addWidget(button)
        row.addWidget(self.link_note, 1)
        page = QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(row)
        column.addWidget(self.view, 1)

        splitter = split(Qt.Orientation.Horizontal, side, page)
        splitter.setChildrenCollapsible(False)
        splitter.setStretchFactor(1, 1)
        QVBoxLayout(self).addWidget(splitter)
        largest = self.screen().availableSize() * _MAX_SHARE_OF_SCREEN
        self.resize(QSize(*_DEFAULT_SIZE_PX).boundedTo(largest))
        splitter.setSizes([_CONTENTS_WIDTH_PX, self.width() - _CONTENTS_WIDTH_PX])

    def _connect(self) -> None:
        self.view.backwardAvailable.connect(self.back.setEnabled)
        self.view.forwardAvailable.connect(self.forward.setEnabled)
        self.view.sourceChanged.connect(self._point_at)
        self.view.sourceChanged.connect(self.link_note.clear)
        self.view.highlighted.connect(self._describe_link)
        self.contents.chosen.connect(self._show_section)
        self.search_box.textChanged.connect(self._search)
        self.search_box.returnPressed.connect(self._show_best_match)

    def _point_at(self, url: QUrl) -> None:
        self.contents.point_at(Path(url.toLocalFile()), url.fragment())

    def _describe_link(self, url: QUrl) -> None:
        note = ""
        if is_outside(url):
            note = f"Opens {url.host()} in your web browser"
        elif is_picture(url):
            note = "Click to enlarge the picture"
        self.link_note.setText(note)

    def _show_section(self, section: ManualSection) -> None:
        self.view.show_page(section.page, section.anchor if section.level > 1 else "")
        self.view.reveal_next_mark()

    def _search(self, query: str) -> None:
        searching = len(query.strip()) >= _MIN_QUERY_CHARACTERS
        self.match_count.setVisible(searching)
        if searching:
            self._matches = search(self._sections, query)
            self.contents.list_matches(self._matches)
            self.match_count.setText(_count_in_words(len(self._matches)))
            self.view.mark_words(query_words(query))
        else:
            self._matches = []
            self.contents.list_contents()
            self.view.mark_words(())
            self._point_at(self.view.source())

    def _show_best_match(self) -> None:
        if self._matches:
            self._show_section(self._matches[0])
            self.contents.setFocus()

    def _focus_search_box(self) -> None:
        self.search_box.setFocus()
        self.search_box.selectAll()

    def _end_search_or_close(self) -> None:
        if self.search_box.text():
            self.search_box.clear()
        else:
            self.close()


def _count_in_words(count: int) -> str:
    if count == 0:
        return "Nothing found"
    return "Found in 1 section" if count == 1 else f"Found in {count} sections"
