"""Tabs whose pages are built on demand."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QToolButton, QVBoxLayout, QWidget

from merge_gui.views.widgets.scrolling import scroll_area
from merge_gui.views.widgets.text import tooltip


class Page(NamedTuple):
    """One tab of `LazyTabs`: its title, its tooltip, and the function that builds its content."""

    title: str
    tip: str
    build: Callable[[], QWidget]
    tall: bool = False
    """Whether the page is a picture, which needs more height than a few rows of a table."""


class LazyTabs(QTabWidget):
    """A tab widget that builds each page when the page is first shown."""

    def __init__(self, pages: tuple[Page, ...]) -> None:
        super().__init__()
        self._pages = pages
        self._built: dict[int, QWidget] = {}
        self._layouts: list[QVBoxLayout] = []
        self.setDocumentMode(True)
        self.tabBar().setAccessibleName("Tables and views")
        for place, page in enumerate(pages):
            self._layouts.append(_PageLayout(holder := QWidget()))
            self.addTab(area := scroll_area(holder), page.title)
            area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self.setTabToolTip(place, tooltip(page.tip))
        self.enlarge = QToolButton(autoRaise=True)
        self.enlarge.setCheckable(True)
        self.enlarge.setText("Enlarge")
        self.enlarge.setToolTip("Make this tab taller and the timeline smaller")
        self._corner_buttons = QHBoxLayout(corner := QWidget())
        self._corner_buttons.setContentsMargins(0, 0, 0, 0)
        self._corner_buttons.setSpacing(0)
        self._corner_buttons.addWidget(self.enlarge)
        self.setCornerWidget(corner, Qt.Corner.TopRightCorner)
        self.currentChanged.connect(self._build_page)
        self._build_page(0)

    @property
    def page(self) -> Page:
        return self._pages[self.currentIndex()]

    @property
    def title(self) -> str:
        return self.page.title

    def open(self, title: str) -> QWidget:
        """Show the page of this title, or the first if there is none, and return its content."""
        titled = (at for at, page in enumerate(self._pages) if page.title == title)
        place = next(filter(self.isTabVisible, titled), 0)
        self.setCurrentIndex(place)
        return self._built[place]

    def offer(self, title: str, offered: bool) -> None:
        """Show or hide the tab with this title. Hiding the current tab opens the first one."""
        place = [page.title for page in self._pages].index(title)
        if not offered and place == self.currentIndex():
            self.setCurrentIndex(0)
        if self.isTabVisible(place) != offered:
            self.setTabVisible(place, offered)

    def add_corner_button(self, button: QToolButton) -> None:
        """Put a button before those at the right of the tabs."""
        self._corner_buttons.insertWidget(0, button)

    def minimumSizeHint(self) -> QSize:
        # Qt would use the minimum size of the largest page, even while that page is hidden.
        line = self.fontMetrics().height()
        return QSize(20 * line, 7 * line)

    def _build_page(self, place: int) -> None:
        if place not in self._built:
            self._built[place] = self._pages[place].build()
            self._layouts[place].addWidget(self._built[place])


class _PageLayout(QVBoxLayout):
    """A layout without margins, whose height does not depend on its width."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setContentsMargins(0, 0, 0, 0)

    def hasHeightForWidth(self) -> bool:
        # Otherwise one wrapped label makes the page scroll below its preferred height.
        return False
