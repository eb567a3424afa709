"""The list at the side of the manual: its contents, or the sections that a search found."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtWidgets import (
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from merge_gui.views.shell.manual.pages import FRONT_PAGE, ManualSection, Part
from merge_gui.views.widgets.text import bold_font, tooltip

_INDENT_PX = 14
_LINE_GAP_PX = 4


class _Entry(QTreeWidgetItem):
    """A line that leads to a section, or to the top of a page."""

    def __init__(self, parent: QTreeWidget | QTreeWidgetItem, section: ManualSection) -> None:
        super().__init__(parent)
        self.section = section
        self.setText(0, section.heading)
        self.setToolTip(0, tooltip(section.heading))


class _SpacedLines(QStyledItemDelegate):
    """Leaves some room between the lines of a list."""

    def sizeHint(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QSize:
        return super().sizeHint(option, index) + QSize(0, _LINE_GAP_PX)


class ContentsTree(QTreeWidget):
    """Lists pages and their sections. `sections` holds those of each page, its title first."""

    chosen = Signal(ManualSection)

    def __init__(
        self, parts: Sequence[Part], sections: Mapping[Path, Sequence[ManualSection]]
    ) -> None:
        super().__init__()
        self._parts = parts
        self._sections = sections
        self.setAccessibleName("Contents of the manual")
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setIndentation(_INDENT_PX)
        self.setItemDelegate(_SpacedLines(self))
        self.currentItemChanged.connect(self._choose)
        # A click on the current line changes nothing in the list, but still leads to its section.
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)
        self.list_contents()

    def list_contents(self) -> None:
        """List every page under its part, with its main sections folded away."""
        self._clear_quietly()
        _Entry(self, self._sections[FRONT_PAGE][0]).setFont(0, bold_font())
        for part in self._parts:
            group = QTreeWidgetItem(self, [part.title])
            group.setFont(0, bold_font())
            group.setFlags(Qt.ItemFlag.ItemIsEnabled)
            group.setExpanded(True)
            for page in part.pages:
                title, *sections = self._sections[page]
                page_entry = _Entry(group, title)
                for section in sections:
                    if section.level == 2:
                        _Entry(page_entry, section)

    def list_matches(self, matches: Iterable[ManualSection]) -> None:
        """List the sections `matches` under their pages, in the order given."""
        self._clear_quietly()
        page_entries: dict[Path, _Entry] = {}
        for section in matches:
            if section.page not in page_entries:
                page_entries[section.page] = _Entry(self, self._sections[section.page][0])
                page_entries[section.page].setFont(0, bold_font())
            if section.level > 1:
                _Entry(page_entries[section.page], section)
        self.expandAll()

    def point_at(self, page: Path, anchor: str) -> None:
        """Select the line of a section, or else that of its page, without emitting `chosen`."""
        items = self.findItems("", Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive)
        entries = [item for item in items if isinstance(item, _Entry)]
        on_page = [entry for entry in entries if entry.section.page == page]
        with QSignalBlocker(self):
            self.clearSelection()
            if on_page:
                exact = (entry for entry in on_page if entry.section.anchor == anchor)
                self.setCurrentItem(next(exact, on_page[0]))

    def _clear_quietly(self) -> None:
        # While Qt removes the lines, it makes the remaining ones current in turn.
        with QSignalBlocker(self):
            self.clear()

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if isinstance(item, _Entry):
            self.chosen.emit(item.section)
