"""Small pieces that the pages of Train share."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QHBoxLayout,
    QInputDialog,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from merge_gui.state.tasks import Task, Work
from merge_gui.training.play.planner import Planner, Stopped
from merge_gui.training.play.reference import Unsolvable
from merge_gui.views.widgets.card import Card
from merge_gui.views.widgets.text import bold_font, plain_label, set_colour, tooltip
from merge_gui.views.widgets.theme import Theme, blend, themes

Box = TypeVar("Box", bound=QBoxLayout)
Widget = TypeVar("Widget", bound=QWidget)
Part = QWidget | QLayout | None
Colouring = Callable[[Theme], str]
LONGEST_ANSWER = 60
TOP = Qt.AlignmentFlag.AlignTop


def planning(job: Callable[[Planner], object]) -> Work:
    """Work for a `TaskRunner`. It yields the job's value, its `Unsolvable`, or None if stopped."""

    def work(task: Task) -> object:
        try:
            return job(Planner(task.stopped, task.report))
        except Stopped:
            return None
        except Unsolvable as failure:
            return failure

    return work


def row(*parts: Part) -> QHBoxLayout:
    """None stands for the space that is left over."""
    return _filled(QHBoxLayout(), parts)


def column(*parts: Part) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts)


def holding(layout: QLayout, margin: int = 0) -> QWidget:
    widget = QWidget()
    layout.setContentsMargins(margin, margin, margin, margin)
    widget.setLayout(layout)
    return widget


def button(text: str, tip: str, action: Callable[[], object]) -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setToolTip(tooltip(tip))
    made.clicked.connect(lambda: action())
    return made


def named(widget: Widget, name: str) -> Widget:
    """With the name that a screen reader gives it."""
    widget.setAccessibleName(name)
    return widget


def ask_text(
    parent: QWidget, title: str, question: str, text: str = "", *, secret: bool = False
) -> str | None:
    """One line, or None if the user cancels. Qt reads markup in `question`."""
    echo = QLineEdit.EchoMode.Password if secret else QLineEdit.EchoMode.Normal
    answer, given = QInputDialog.getText(parent, title, question, echo, text)
    return answer[:LONGEST_ANSWER] if given else None


def clear(layout: QLayout) -> None:
    while (item := layout.takeAt(0)) is not None:
        if (widget := item.widget()) is not None:
            widget.hide()
            widget.deleteLater()


class MainButton(QPushButton):
    """The one button of a page that leads on."""

    def __init__(self, text: str, tip: str, action: Callable[[], object]) -> None:
        super().__init__(text, autoDefault=False)
        self.setToolTip(tooltip(tip))
        self.clicked.connect(lambda: action())
        self._restyle()
        themes.changed.connect(self._restyle)

    def _restyle(self) -> None:
        theme, font = themes.current, QApplication.font()
        darker = blend(theme.selection, theme.text, 0.25).name()
        self.setStyleSheet(
            f"MainButton {{ background: {theme.selection}; color: {theme.canvas}; "
            f"font-weight: bold; font-size: {font.pointSizeF():g}pt; padding: 0.25em 1.1em; "
            f"border: 1px solid {theme.selection}; border-radius: 3px }}"
            f"MainButton:hover, MainButton:focus {{ background: {darker}; "
            f"border-color: {theme.text} }}"
            f"MainButton:disabled {{ background: {theme.grid}; color: {theme.muted}; "
            f"border-color: {theme.grid} }}"
        )


class Heading(QLabel):
    """Bold plain text, `scale` times the application's type size."""

    def __init__(self, text: str = "", scale: float = 1.0, *, wrap: bool = False) -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
        self._scale = scale
        self._colour_in: Colouring = lambda theme: theme.text
        if wrap:
            self.setMinimumWidth(1)
        self._restyle()
        themes.changed.connect(self._restyle)

    def tint(self, colour_in: Colouring) -> None:
        self._colour_in = colour_in
        set_colour(self, colour_in(themes.current))

    def _restyle(self) -> None:
        font = QFont(bold_font())
        font.setPointSizeF(QApplication.font().pointSizeF() * self._scale)
        self.setFont(font)
        self.tint(self._colour_in)


class Notice(Card):
    """A tinted heading over some text, with buttons beside or below it if need be."""

    def __init__(self, *beside: QWidget, below: Sequence[QWidget] = ()) -> None:
        super().__init__()
        self.heading, self.text = Heading(wrap=True), plain_label(wrap=True)
        words = column(self.heading, self.text, *below)
        words.setSpacing(3)
        layout = row(words, *beside)
        layout.setStretch(0, 1)
        layout.setContentsMargins(9, 6, 9, 6)
        self.setLayout(layout)

    def say(self, heading: str, text: str, colour_in: Colouring) -> None:
        """With nothing to say, it hides."""
        for label, words in ((self.heading, heading), (self.text, text)):
            label.setText(words)
            label.setVisible(bool(words))
        self.heading.tint(colour_in)
        self.tint(colour_in)
        self.setVisible(bool(heading or text))


class Table(QTableWidget):
    """A read-only table of plain values."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAccessibleName(name)
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.horizontalHeader().setHighlightSections(False)

    def fill(
        self, headers: Sequence[str], rows: Sequence[Sequence[object]], *, text_columns: int = 1
    ) -> None:
        """Columns after the first `text_columns` hold figures, and are centred."""
        self.clear()
        self.setColumnCount(len(headers))
        self.setRowCount(len(rows))
        self.setHorizontalHeaderLabels(headers)
        for place, values in enumerate(rows):
            for at, value in enumerate(values):
                item = QTableWidgetItem("" if value is None else str(value))
                if at >= text_columns:
                    item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                self.setItem(place, at, item)
        self.verticalHeader().setDefaultSectionSize(round(self.fontMetrics().height() * 1.45))
        self.resizeColumnsToContents()


def _filled(layout: Box, parts: Sequence[Part]) -> Box:
    layout.setContentsMargins(0, 0, 0, 0)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout
