"""Files made from the document: the schedule, the report and an exercise."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from merge_gui.files.errors import FileError
from merge_gui.state.document import Document
from merge_gui.views.shared.text import pick_file_to_save, show_error
from merge_gui.views.shell.saving import Keeper
from merge_gui.views.shell.workspaces import Workspaces
from solvers import Result


class Exporter(QObject):
    announce = Signal(str)

    def __init__(
        self, window: QWidget, keeper: Keeper, workspaces: Workspaces, document: Document
    ) -> None:
        super().__init__(window)
        self._window, self._keeper = window, keeper
        self._workspaces, self._document = workspaces, document

    def schedule(self) -> None:
        from merge_gui.files.schedule_file import save_schedule

        filters = "Comma-separated values (*.csv);;Excel workbooks (*.xlsx)"
        self._export("schedule", filters, "-schedule.csv", save_schedule)

    def report(self) -> None:
        from merge_gui.views.report import write_report

        def write(result: Result, path: Path) -> None:
            studied = "capacity" in self._workspaces.built
            write_report(
                result, path, self._workspaces.capacity.report_sections() if studied else ()
            )

        self._export("report", "PDF documents (*.pdf)", "-report.pdf", write)

    def exercise(self) -> None:
        self._workspaces.switch_to("train")
        self._workspaces.train.make_exercise()

    def _export(
        self, what: str, filters: str, ending: str, write: Callable[[Result, Path], None]
    ) -> None:
        suggestion = self._keeper.suggestion(ending)
        path = pick_file_to_save(self._window, f"Export {what}", filters, suggestion)
        # Taken after the dialog, since a solve may have found better while it was open.
        if path is None or (result := self._document.current_result) is None:
            return
        try:
            write(result, path)
        except FileError as error:
            show_error(self._window, f"The {what} was not exported", str(error))
        else:
            self.announce.emit(f"Exported {path}")
