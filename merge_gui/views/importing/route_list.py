"""The list in which the user ticks the routes of an airport that are to be imported."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from merge_gui.files.airports.routes import OfferedRoute

_NAME_COLUMN = 0
_SHARE_COLUMN = 1


class RouteList(QWidget):
    """The routes with their ticks and their shares of the file's traffic, the busiest first."""

    ticks_changed = Signal()
    """The user has changed one tick or several."""
    current_changed = Signal()
    """Another row has the keyboard's focus."""

    def __init__(self) -> None:
        super().__init__()
        self.offered: Sequence[OfferedRoute] = ()
        self.items: dict[str, QTreeWidgetItem] = {}
        self.tree = QTreeWidget()
        self.tree.setAccessibleName("Routes")
        self.tree.setRootIsDecorated(False)
        self.tree.setHeaderLabels(["Route", "Traffic"])
        self.tree.headerItem().setToolTip(
            _SHARE_COLUMN, "The route's share of the traffic that the file gives for these routes."
        )
        header = self.tree.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(_NAME_COLUMN, QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(_SHARE_COLUMN, QHeaderView.ResizeMode.ResizeToContents)
        self.tick_all = QPushButton("All", autoDefault=False)
        self.tick_flown = QPushButton("With traffic", autoDefault=False)
        self.tick_none = QPushButton("None", autoDefault=False)
        buttons = QHBoxLayout()
        for button in (self.tick_all, self.tick_flown, self.tick_none):
            buttons.addWidget(button)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.tree)
        column.addLayout(buttons)
        self.tree.itemChanged.connect(self.ticks_changed)
        self.tree.currentItemChanged.connect(self.current_changed)
        self.tick_all.clicked.connect(lambda: self._tick_only(self.items))
        self.tick_flown.clicked.connect(lambda: self._tick_only(self._flown))
        self.tick_none.clicked.connect(lambda: self._tick_only(()))
        self.show_routes((), ())

    @property
    def ticked(self) -> list[str]:
        """The names of the ticked routes."""
        return [
            name
            for name, item in self.items.items()
            if item.checkState(_NAME_COLUMN) == Qt.CheckState.Checked
        ]

    @property
    def current(self) -> list[str]:
        """The name of the selected route, if there is one."""
        return [name for name, item in self.items.items() if item is self.tree.currentItem()]

    def show_routes(self, offered: Sequence[OfferedRoute], ticked: Collection[str]) -> None:
        """List other routes, of which those named in `ticked` are ticked."""
        self.offered = offered
        self.items = {}
        total_rate = sum(route.rate for route in offered)
        with QSignalBlocker(self.tree):
            self.tree.clear()
            for route in sorted(offered, key=lambda each: -each.rate):
                item = QTreeWidgetItem(self.tree, [route.name, _share_text(route.rate, total_rate)])
                item.setTextAlignment(_SHARE_COLUMN, Qt.AlignmentFlag.AlignRight)
                self.items[route.name] = item
        self._set_ticks(ticked)
        self.tick_flown.setEnabled(total_rate > 0)
        self.setEnabled(bool(offered))

    @property
    def _flown(self) -> list[str]:
        return [route.name for route in self.offered if route.rate]

    def _tick_only(self, names: Collection[str]) -> None:
        self._set_ticks(names)
        self.ticks_changed.emit()

    def _set_ticks(self, names: Collection[str]) -> None:
        with QSignalBlocker(self.tree):
            for name, item in self.items.items():
                state = Qt.CheckState.Checked if name in names else Qt.CheckState.Unchecked
                item.setCheckState(_NAME_COLUMN, state)


def _share_text(rate: float, total_rate: float) -> str:
    if not total_rate:
        return "not given"
    if not rate:
        return "none"
    percent = round(100 * rate / total_rate)
    return f"{percent} %" if percent else "< 1 %"
