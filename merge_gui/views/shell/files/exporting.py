"""The File menu's exports: the schedule, its flights, the PDF report and an exercise."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from merge_gui.files.storage.stopping import fly_stoppably
from merge_gui.state.tasks import Task
from merge_gui.views.shell.files.saving import DocumentSaver
from merge_gui.views.shell.workspaces import Workspaces
from merge_gui.views.widgets.exporter import PDF_FILTER, TABLE_FILTERS, FileExporter, page_counter
from solvers import Result

if TYPE_CHECKING:
    from solvers.airspace import Plan


class FileMenuExporter(FileExporter):
    """The main window's `FileExporter`, with a method for each export in the File menu."""

    def __init__(self, window: QWidget, saver: DocumentSaver, workspaces: Workspaces) -> None:
        super().__init__(window)
        self._saver, self._workspaces = saver, workspaces

    def schedule(self) -> None:
        """Export the schedule on show as CSV, XLSX or JSON."""
        from merge_gui.files.results.schedule_file import save_schedule

        filters = f"{TABLE_FILTERS};;JSON (*.json)"
        if chosen := self._ask_for_destination("Export schedule", filters, "-schedule.csv"):
            result, path = chosen
            self.start(path, lambda _: save_schedule(result, path))

    def tracks(self) -> None:
        """Export the flown tracks of a charted schedule as CSV or XLSX."""
        from merge_gui.files.results.tracks_file import save_tracks

        self._export_flights(save_tracks, "Export tracks", TABLE_FILTERS, "-tracks.csv")

    def bluesky(self) -> None:
        """Export the flights of a charted schedule as a scenario for the BlueSky simulator."""
        from merge_gui.files.results.bluesky_file import save_bluesky

        self._export_flights(
            save_bluesky, "Export for BlueSky", "BlueSky scenarios (*.scn)", ".scn"
        )

    def report(self) -> None:
        """Export the PDF report, including the capacity findings if there are any."""
        from merge_gui.views.report import write_report

        if chosen := self._ask_for_destination("Export report", PDF_FILTER, "-report.pdf"):
            result, path = chosen
            studied = "capacity" in self._workspaces.built
            sections = self._workspaces.capacity.report_sections() if studied else ()
            self.start(path, lambda task: write_report(result, path, sections, page_counter(task)))

    def exercise(self) -> None:
        """Switch to Train, and open the dialog that makes an exercise from the scenario."""
        self._workspaces.switch_to("train")
        self._workspaces.train.make_exercise()

    def _export_flights(
        self, save: Callable[["Plan", Path], object], title: str, filters: str, ending: str
    ) -> None:
        if chosen := self._ask_for_destination(title, filters, ending):
            result, path = chosen
            if can_be_flown(result):
                self.start(path, partial(_fly_and_save, save, result, path))

    def _ask_for_destination(
        self, title: str, filters: str, ending: str
    ) -> tuple[Result, Path] | None:
        """Return the result to export and the chosen file, or None if either is missing."""
        path = self.ask_for_path(title, filters, self._saver.suggested_path(ending))
        # Read after the dialog, because the solver may have improved the result meanwhile.
        result = self._workspaces.shown_result
        return None if path is None or result is None else (result, path)


def can_be_flown(result: Result | None) -> bool:
    """Tell whether the result has a schedule on a chart, from which flights can be computed."""
    return result is not None and result.scenario.chart is not None and result.passes is not None


def _fly_and_save(
    save: Callable[["Plan", Path], object], result: Result, path: Path, task: Task
) -> None:
    task.report("Flying the schedule…")
    if (plan := fly_stoppably(result)) is not None:
        task.report(f"Writing {len(plan.flights):,} flights…")
        save(plan, path)
