"""The dialog that imports an airport: a choice of runways, a chart preview and its assumptions."""

from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QPlainTextEdit,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

from merge_gui.files.airports.importing import summary
from merge_gui.files.airports.preview import AirportPreview, preview_airport
from merge_gui.files.opening import Opened
from merge_gui.state.tasks import TaskRunner
from merge_gui.views.importing.boxes import choice_box, fill
from merge_gui.views.traffic.chart import ChartCanvas
from merge_gui.views.widgets.text import plain_label, set_colour, shorten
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
        self.canvas = ChartCanvas()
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
        self.runner.finished.connect(self._show_preview)
        self.runner.busy_changed.connect(self._progress.setVisible)
        self.finished.connect(self.runner.cancel)
        self._start_preview()

    def opened(self) -> Opened | None:
        """Return the previewed scenario, or None if there is none to import."""
        return None if self.preview.scenario is None else Opened(self.preview.scenario)

    def _change_airport(self) -> None:
        self._list_runways(AirportPreview())
        self._start_preview()

    def _start_preview(self) -> None:
        source = self.preview.file or self._path
        code = self.airports.currentData()
        runways = [name for name, box in self.runways.items() if box.isChecked()]
        if self.runways and not runways:
            self.runner.cancel()
            self._clear_preview("Please choose at least one runway.")
            return
        self.preview.scenario = None
        self._set_status(
            "Laying out the chart, and trying traffic on it…", themes.current.muted, "Stop"
        )
        self.runner.start(lambda task: preview_airport(source, code, runways, task.stopped))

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
        if (scenario := preview.scenario) is None or scenario.chart is None:
            self._clear_preview(f"Cannot be imported: {preview.error_message}.")
            return
        self.canvas.show_chart(scenario.chart)
        self.assumptions.setPlainText("\n\n".join(scenario.chart.assumptions))
        self._set_status(f"{summary(scenario)} are ready.", themes.current.text)

    def _clear_preview(self, reason: str, button_text: str = "") -> None:
        self.preview.scenario = None
        self.canvas.show_chart(None)
        self.assumptions.clear()
        self._set_status(reason, themes.current.caution, button_text)

    def _list_runways(self, preview: AirportPreview) -> None:
        for box in self.runways.values():
            box.hide()
            box.deleteLater()
        self.runways = {}
        for number, (name, count) in enumerate(preview.served.items()):
            box = QCheckBox(f"{name.replace('&', '&&')} ({format_count(count, 'arrival')})", self)
            box.setChecked(name in preview.runways)
            box.toggled.connect(self._start_preview)
            self._runway_grid.addWidget(box, *divmod(number, _RUNWAYS_PER_ROW))
            self.runways[name] = box
        for pair in pairwise([self.airports, *self.runways.values()]):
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
        middle = QHBoxLayout()
        middle.addWidget(self.canvas, 3)
        middle.addLayout(assumed, 2)
        footer = QHBoxLayout()
        footer.addWidget(self.verdict, 4)
        footer.addWidget(self._progress, 1)
        footer.addWidget(buttons)
        column = QVBoxLayout(self)
        column.addLayout(choices)
        column.addLayout(middle, 1)
        column.addLayout(footer)
        wanted = QSize(76, 44) * self.fontMetrics().height()
        self.resize(wanted.boundedTo(self.screen().availableSize() * 0.92))


def import_airport(parent: QWidget | None, path: Path) -> Opened | None:
    """Show the preview of an airport file. None if the user cancels."""
    dialog = AirportDialog(parent, path)
    opened = dialog.opened() if dialog.exec() == QDialog.DialogCode.Accepted else None
    dialog.deleteLater()
    return opened
