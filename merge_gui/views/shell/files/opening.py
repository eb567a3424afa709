"""Brings scenarios into the window: by New, Open, paste, drop, an example or recovery."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QWidget

from merge_gui.files.errors import FileError
from merge_gui.files.opening import Opened, kind_of, open_scenario
from merge_gui.files.storage.safe_json import read_json
from merge_gui.state.autosave import Autosave, WorkSnapshot
from merge_gui.state.examples import new_scenario, opening_scenario
from merge_gui.state.settings import Settings
from merge_gui.state.tasks import Task, TaskRunner
from merge_gui.views.shell.actions import MenuOption
from merge_gui.views.shell.files.recordings import ask_how_to_open, use_of_files
from merge_gui.views.shell.files.saving import DocumentSaver
from merge_gui.views.shell.workspaces import Workspaces
from merge_gui.views.widgets.text import (
    pick_file_to_open,
    pick_files_to_open,
    show_error,
    show_note,
)
from solvers import Scenario

_LIST_PATTERNS = "*.csv *.tsv *.txt *.xlsx *.xls *.ods *.json *.jsonl"
_ARINC_PATTERNS = "*.dat *.424 *.pc *.zip FAACIFP*"
_RECORDING_PATTERNS = "*.parquet *.gz"
_FILTERS = (
    f"Everything readable ({_LIST_PATTERNS} {_ARINC_PATTERNS} {_RECORDING_PATTERNS});;"
    "Scenarios and exercises (*.json);;"
    f"Arrival lists ({_LIST_PATTERNS});;Airports (*.json *.txt {_ARINC_PATTERNS});;"
    f"Landing logs and tracks ({_LIST_PATTERNS} {_RECORDING_PATTERNS} *.zip);;All files (*)"
)
_MAX_NOTES_SHOWN = 6


class Opener(QObject):
    """Carries out the commands that replace the document's scenario.

    A file is read in full, in the background, before the document is touched. So a file that cannot
    be read leaves the open work as it is. So does a recording, which goes to Capacity for review.
    """

    announce = Signal(str)

    def __init__(
        self,
        window: QWidget,
        saver: DocumentSaver,
        workspaces: Workspaces,
        autosave: Autosave,
        settings: Settings,
    ) -> None:
        super().__init__(window)
        self._window = window
        self._saver = saver
        self._workspaces = workspaces
        self._autosave = autosave
        self._settings = settings
        self.runner = TaskRunner(self)
        self.runner.progressed.connect(self.announce.emit)
        # Queued, so that the runner is idle before a dialog starts an event loop of its own.
        self.runner.finished.connect(self._run_next_step, Qt.ConnectionType.QueuedConnection)

    def begin(self, *, resume: bool) -> None:
        """Load what the window starts with: the work left last time, or the opening example."""
        work = self._autosave.take_leftover() if resume else None
        self._saver.load(_reread_if_saved(work or WorkSnapshot(opening_scenario())))
        if work is not None and work.modified:
            self.announce.emit("Recovered unsaved work from a run that was interrupted.")
        elif not resume and self._autosave.has_unsaved_leftovers():
            self.announce.emit("An interrupted run left unsaved work: see File ▸ Recover.")

    def recover(self) -> None:
        """Load the unsaved work that an interrupted run left behind, if there is any."""
        if not self._autosave.has_unsaved_leftovers() or not self._saver.may_discard():
            return
        if (work := self._autosave.take_leftover()) is not None:
            self._saver.load(work)
            self._workspaces.switch_to("plan")

    def new(self) -> None:
        self.show_in_plan(new_scenario())

    def show_in_plan(self, scenario: Scenario) -> None:
        """Open a generated scenario in Plan. It counts as saved until it is edited."""
        self.runner.cancel()
        if self._replace_document(WorkSnapshot(scenario)):
            self._workspaces.switch_to("plan")

    def ask(self) -> None:
        """Ask the user for a file, or for the files of a recording, and open them."""
        if paths := pick_files_to_open(self._window, "Open", _FILTERS, self._settings.folder):
            self.open(*paths)

    def open(self, *paths: Path) -> None:
        """Start to open a file of any supported kind, or the files and folders of a recording.

        A failure is shown in a message box.
        """
        self.runner.start(partial(self._recognise, [path.absolute() for path in paths]))

    def ask_for_scenario(self, then: Callable[[], None]) -> None:
        """Ask the user for a file with a scenario, and call `then` if it replaces the document."""
        if path := pick_file_to_open(self._window, "Open", _FILTERS, self._settings.folder):
            self.runner.start(lambda task: partial(self._load_then, self._read(path, task), then))

    def import_list(self, source: Path | str) -> None:
        """Preview a table or pasted cells as an arrival list, and import it if the user agrees."""
        from merge_gui.views.importing import import_table

        self._finish_import(source, import_table(self._window, source))

    def paste(self) -> None:
        """Open the file, or import the table, that is on the clipboard."""
        data = QApplication.clipboard().mimeData()
        if data is not None and self.can_take(data):
            self.take(data)
        else:
            self.announce.emit("Nothing to paste: copy cells, with their headings, first.")

    def can_take(self, data: QMimeData) -> bool:
        """Whether dropped or pasted data holds a local file or some text."""
        if data.hasUrls():
            return any(url.isLocalFile() for url in data.urls())
        return bool(data.text().strip())

    def take(self, data: QMimeData) -> None:
        """Open what was dropped or pasted: files, or cells."""
        files = [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
        if files:
            self.open(*files)
        else:
            # A dialog opened within a drop would block the program that the data was dragged from.
            QTimer.singleShot(0, self, partial(self.import_list, data.text()))

    def generate(self) -> None:
        """Show the traffic generator, and apply its traffic as one undoable edit."""
        from merge_gui.views.capacity.generator_dialog import generate_traffic

        document = self._workspaces.plan.document
        if (generated := generate_traffic(self._window, document.scenario)) is not None:
            document.edit("generate traffic", lambda _: generated)
            self._leave_training()
            self._workspaces.plan.timeline.fit()

    def open_example(self, path: Path) -> bool:
        """Open a bundled example. Return False if the user keeps the open work instead."""
        self.runner.cancel()
        return self._replace_document(WorkSnapshot(open_scenario(path).scenario))

    def recent_options(self) -> Iterator[MenuOption | None]:
        """List the entries of File ▸ Open recent."""
        paths = self._settings.recent_files
        for path in paths:
            yield MenuOption(f"{path.name} — {path.parent}", partial(self.open, path), str(path))
        if paths:
            yield None
            yield MenuOption("Clear the list", partial(self._settings.set_recent, []))

    def _recognise(self, paths: Sequence[Path], task: Task) -> Callable[[], object]:
        """Like `_read`, for files that may be a recording."""
        first = paths[0]
        use = use_of_files(paths)
        if use == "open":
            if len(paths) > 1:
                task.report(f"One file can be open at a time, so {first.name} is opened.")
            return self._read(first, task)
        if task.stopped():
            return partial(self.announce.emit, "Stopped.")
        review = partial(self._review, paths)
        if use == "review":
            return review
        return partial(
            ask_how_to_open, self._window, first, review, partial(self.import_list, first)
        )

    def _review(self, paths: Sequence[Path]) -> None:
        if not self._workspaces.in_exam:
            self._workspaces.show_review().open(paths)

    def _load_then(self, load: Callable[[], object], then: Callable[[], None]) -> None:
        document = self._workspaces.plan.document
        before = document.scenario
        load()
        if document.scenario is not before:
            then()

    def _read(self, path: Path, task: Task) -> Callable[[], object]:
        """Read a file in the background, and return the step for the main thread to run next."""
        try:
            if (kind := kind_of(path)) == "table":
                next_step = partial(self.import_list, path)
            elif kind == "airport":
                next_step = partial(self._import_airport, path)
            else:
                next_step = partial(self._finish_opening, path, open_scenario(path))
        except FileError as error:
            if _is_for_training(path):
                next_step = partial(self._open_in_train, path)
            else:
                next_step = partial(self._show_failure, str(error))
        return partial(self.announce.emit, "Stopped.") if task.stopped() else next_step

    def _run_next_step(self, step: Callable[[], object]) -> None:
        if self._window.isVisible():
            step()

    def _show_failure(self, cause: str) -> None:
        show_error(self._window, "The file was not opened", cause)

    def _open_in_train(self, path: Path) -> None:
        self._workspaces.switch_to("train")
        self._workspaces.train.open_file(path)

    def _import_airport(self, path: Path) -> None:
        from merge_gui.views.importing import import_airport

        self._finish_import(path, import_airport(self._window, path))

    def _finish_import(self, source: Path | str, opened: Opened | None) -> None:
        if opened is None:
            return
        # An import counts as unsaved: no file holds pasted cells or the preview's choices.
        replaced = self._replace_document(WorkSnapshot(opened.scenario, modified=True))
        if replaced and isinstance(source, Path):
            self._settings.add_recent(source)

    def _finish_opening(self, path: Path, opened: Opened) -> None:
        if not self._replace_document(
            WorkSnapshot(opened.scenario, path if opened.is_scenario_file else None)
        ):
            return
        self._settings.add_recent(path)
        self.announce.emit(f"Opened {path.name}: {len(opened.scenario):,} aircraft.")
        if notes := list(opened.notes):
            details = "\n".join(notes) if len(notes) > _MAX_NOTES_SHOWN else ""
            show_note(
                self._window, "Opened, with notes", "\n".join(notes[:_MAX_NOTES_SHOWN]), details
            )

    def _replace_document(self, work: WorkSnapshot) -> bool:
        if replaced := self._saver.replace(work):
            self._leave_training()
        return replaced

    def _leave_training(self) -> None:
        """Switch from Train to Plan. Every other workspace already shows the document."""
        if self._workspaces.name == "train":
            self._workspaces.switch_to("plan")


def _is_for_training(path: Path) -> bool:
    from merge_gui.training.exercises import exercise_file
    from merge_gui.training.records import attempts_file

    try:
        content = read_json(path)
    except FileError:
        return False
    formats = attempts_file.FORMAT, exercise_file.FORMAT
    return isinstance(content, dict) and content.get("format") in formats


def _reread_if_saved(work: WorkSnapshot) -> WorkSnapshot:
    """Read saved work again from its file, which may have been changed or deleted since."""
    if work.modified or work.path is None:
        return work
    try:
        opened = open_scenario(work.path)
    except FileError:
        return WorkSnapshot(work.scenario, modified=True)
    return WorkSnapshot(opened.scenario, work.path if opened.is_scenario_file else None)
