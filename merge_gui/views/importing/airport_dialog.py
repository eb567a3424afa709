"""The dialog that imports an airport: its runways and routes, its chart and the assumptions."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFont, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QPlainTextEdit,
    QProgressBar,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from merge_gui.files.airports.importing import summary
from merge_gui.files.airports.preview import AirportPreview, preview_airport
from merge_gui.files.opening import Opened
from merge_gui.state.tasks import TaskRunner
from merge_gui.views.importing.boxes import choice_box, fill
from merge_gui.views.importing.route_list import RouteList
from merge_gui.views.traffic.chart import ChartCanvas, routes_with_traffic
from merge_gui.views.widgets.text import plain_label, set_colour, shorten, wait_for_answer
from merge_gui.views.widgets.theme import themes
from merge_gui.wording import format_count

_RUNWAYS_PER_ROW = 6
_MAX_VERDICT_CHARS = 300


class AirportDialog(QDialog):
    """Previews the import of an airport file, which is read in the background.

    The Import button is enabled only while the preview matches the current choices.
    """

    def __init__(self, parent: QWidget | None, path: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {path.name}")
        self._path = path
        self.preview = AirportPreview()
        self.runner = TaskRunner(self)
        self.airports = choice_box("Airport", {})
        self.runways: dict[str, QCheckBox] = {}
        self._runway_grid = QGridLayout()
        self.routes = RouteList()
        # The ticks that the user has set or cleared, by route. They outlast a change of runways.
        self._own_ticks: dict[str, bool] = {}
        self.canvas = ChartCanvas()
        self.fit_button = QPushButton("Terminal area", autoDefault=False)
        self.all_button = QPushButton("Whole chart", autoDefault=False)
        self.assumptions = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.assumptions.setAccessibleName("Assumptions")
        self.assumptions.setPlaceholderText("All that is assumed or left out will be listed here.")
        self.verdict = plain_label(wrap=True, bold=True)
        self._progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.stop = buttons.addButton("Stop", QDialogButtonBox.ButtonRole.ActionRole)
        self.go_ahead = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.stop.clicked.connect(self._stop_or_resume)
        self.airports.activated.connect(self._change_airport)
        self.routes.ticks_changed.connect(self._change_routes)
        self.routes.current_changed.connect(self._mark_current_route)
        self.fit_button.clicked.connect(self.canvas.viewport.fit)
        self.all_button.clicked.connect(self.canvas.viewport.show_all)
        self.runner.finished.connect(self._show_preview)
        self.runner.busy_changed.connect(self._progress.setVisible)
        self.finished.connect(self.runner.cancel)
        self._start_preview()

    def opened(self) -> Opened | None:
        """Return the previewed scenario, or None if there is none to import."""
        return None if self.preview.scenario is None else Opened(self.preview.scenario)

    def _change_airport(self) -> None:
        self._list_runways(AirportPreview())
        self._own_ticks = {}
        self._change_runways()

    def _change_runways(self) -> None:
        # Other runways have other routes, and the next preview lists them.
        self.routes.show_routes((), ())
        self._start_preview()

    def _change_routes(self) -> None:
        ticked = self.routes.ticked
        self._own_ticks |= {route.name: route.name in ticked for route in self.routes.offered}
        self._start_preview()

    def _mark_current_route(self) -> None:
        self.canvas.mark(routes=self.routes.current)

    def _start_preview(self) -> None:
        source = self.preview.file or self._path
        code = self.airports.currentData()
        runways = [name for name, box in self.runways.items() if box.isChecked()]
        if self.runways and not runways:
            self.runner.cancel()
            self._clear_preview("Please choose at least one runway.")
            return
        if self.routes.offered and not self.routes.ticked:
            self.runner.cancel()
            self._clear_preview("Please tick at least one route.")
            return
        ticks = dict(self._own_ticks)
        self.preview.scenario = None
        self._set_status(
            "Laying out the chart, and trying traffic on it…", themes.current.muted, "Stop"
        )
        self.runner.start(lambda task: preview_airport(source, code, runways, task.stopped, ticks))

    def _stop_or_resume(self) -> None:
        if self.runner.busy:
            self.runner.cancel()
            self._clear_preview("Stopped.", "Try again")
        else:
            self._start_preview()

    def _show_preview(self, preview: AirportPreview) -> None:
        self.preview = preview
        codes = preview.file.codes if preview.file else ()
        fill(self.airports, {code: code for code in codes}, preview.code)
        self.airports.setEnabled(len(codes) > 1)
        if not self.runways:
            self._list_runways(preview)
        if not self.routes.offered:
            self.routes.show_routes(preview.offered, preview.routes)
        if (scenario := preview.scenario) is None or scenario.chart is None:
            self._clear_preview(f"Cannot be imported: {preview.error_message}.")
            return
        self.canvas.busy_routes = routes_with_traffic(scenario)
        self.canvas.show_chart(scenario.chart)
        self._mark_current_route()
        self._list_assumptions(scenario.chart.assumptions, preview.leading_assumptions)
        self._set_status(f"{summary(scenario)} are ready.", themes.current.text)

    def _clear_preview(self, reason: str, button_text: str = "") -> None:
        self.preview.scenario = None
        self.canvas.show_chart(None)
        self.assumptions.clear()
        self._set_status(reason, themes.current.caution, button_text)

    def _list_assumptions(self, assumptions: Sequence[str], leading_count: int) -> None:
        sections = {
            "What most affects the result": assumptions[:leading_count],
            "Other details": assumptions[leading_count:],
        }
        heading_format = QTextCharFormat()
        heading_format.setFontWeight(QFont.Weight.Bold)
        self.assumptions.clear()
        cursor = QTextCursor(self.assumptions.document())
        for heading, sentences in sections.items():
            if sentences:
                cursor.insertText(f"{heading}\n", heading_format)
                cursor.insertText("".join(f"{each}\n\n" for each in sentences), QTextCharFormat())
        self.assumptions.moveCursor(QTextCursor.MoveOperation.Start)

    def _list_runways(self, preview: AirportPreview) -> None:
        for box in self.runways.values():
            box.hide()
            box.deleteLater()
        self.runways = {}
        for number, (name, count) in enumerate(preview.served.items()):
            box = QCheckBox(f"{name.replace('&', '&&')} ({format_count(count, 'arrival')})", self)
            box.setChecked(name in preview.runways)
            box.toggled.connect(self._change_runways)
            self._runway_grid.addWidget(box, *divmod(number, _RUNWAYS_PER_ROW))
            self.runways[name] = box
        for pair in pairwise([self.airports, *self.runways.values(), self.routes.tree]):
            self.setTabOrder(*pair)

    def _set_status(self, text: str, colour: str, button_text: str = "") -> None:
        self.verdict.setText(shorten(text, _MAX_VERDICT_CHARS))
        set_colour(self.verdict, colour)
        self.stop.setText(button_text)
        self.stop.setVisible(bool(button_text))
        self.go_ahead.setEnabled(self.preview.scenario is not None)
        self.go_ahead.setDefault(self.preview.scenario is not None)

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        choices = QHBoxLayout()
        for widget in (plain_label("Airport"), self.airports, plain_label("Runways")):
            choices.addWidget(widget, alignment=Qt.AlignmentFlag.AlignVCenter)
        choices.addLayout(self._runway_grid)
        choices.addStretch()
        assumed = QVBoxLayout()
        assumed.addWidget(plain_label("Assumed where the file does not say", bold=True))
        assumed.addWidget(self.assumptions)
        views = QHBoxLayout()
        views.addWidget(plain_label("Show"))
        views.addWidget(self.fit_button)
        views.addWidget(self.all_button)
        views.addStretch()
        picture = QVBoxLayout()
        picture.addWidget(self.canvas)
        picture.addLayout(views)
        middle = QHBoxLayout()
        middle.addWidget(self.routes, 2)
        middle.addLayout(picture, 6)
        middle.addLayout(assumed, 3)
        footer = QHBoxLayout()
        footer.addWidget(self.verdict, 4)
        footer.addWidget(self._progress, 1)
        footer.addWidget(buttons)
        column = QVBoxLayout(self)
        column.addLayout(choices)
        column.addLayout(middle, 1)
        column.addLayout(footer)
        wanted = QSize(84, 44) * self.fontMetrics().height()
        self.resize(wanted.boundedTo(self.screen().availableSize() * 0.92))


def import_airport(parent: QWidget | None, path: Path) -> Opened | None:
    """Show the preview of an airport file. None if the user cancels."""
    dialog = AirportDialog(parent, path)
    opened = dialog.opened() if wait_for_answer(dialog) else None
    dialog.deleteLater()
    return opened
