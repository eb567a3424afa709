"""Opens exercise files, and merges files of attempts into the training records."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from merge_gui.files.errors import FileError
from merge_gui.files.storage.safe_json import read_json
from merge_gui.state.tasks import Task, TaskRunner
from merge_gui.training.authoring.vetting import vet
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.exercise_file import open_exercise
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.planner import TrainingPlanner, TrainingStopped
from merge_gui.training.play.reference import Unsolvable
from merge_gui.training.records import attempts_file
from merge_gui.training.records.amending import with_endings_apart
from merge_gui.views.train.archive import Archive, Snapshot
from merge_gui.views.widgets import text
from merge_gui.wording import format_count

_FILE_FILTER = "Mergepoint files (*.json);;All files (*)"


@dataclass
class _ReadFiles:
    """The contents of the files that were read in one go, and the errors that occurred."""

    exercises: list[Exercise] = field(default_factory=list)
    attempts: list[Attempt] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    merging: bool = False
    """Whether the user asked to merge attempts, or one of the files held attempts."""
    exercise_files: list[str] = field(default_factory=list)
    """The names of the files that held an exercise. They are pointed out after a merge."""
    storage_error: FileError | None = None
    """Why the attempts could not be written to the database, if they could not."""


class TrainingImporter(QObject):
    """Reads exercise and attempt files in the background, and reports what they held."""

    exercise_opened = Signal(object)
    """Carries an `Exercise` that was read and found to be solvable."""
    merged = Signal(str)
    """Carries a summary of a merge, for the user."""

    def __init__(self, archive: Archive, parent: QWidget) -> None:
        super().__init__(parent)
        self._archive = archive
        self._window = parent
        self.runner = TaskRunner(self)
        self.runner.finished.connect(self._on_read)

    def ask_exercise(self) -> None:
        """Let the user choose an exercise file, and open it."""
        if path := text.pick_file_to_open(self._window, "Open an exercise", _FILE_FILTER):
            self.open([path])

    def ask_attempts(self) -> None:
        """Let the user choose files of attempts, and merge them."""
        if paths := text.pick_files_to_open(self._window, "Merge attempts", _FILE_FILTER):
            self.open(paths, merging=True)

    def open(self, paths: Sequence[Path], *, merging: bool = False) -> None:
        """Read the files, telling their kinds apart by content.

        Each exercise is checked to be solvable, and attempts are merged into the records. With
        `merging`, a summary of the merge is given even if no file held attempts.
        """
        known = self._archive.snapshot()
        self.runner.start(lambda task: _read(paths, _ReadFiles(merging=merging), known, task))

    def _on_read(self, files: object) -> None:
        if not isinstance(files, _ReadFiles):
            return
        for exercise in files.exercises:
            self.exercise_opened.emit(exercise)
        if files.storage_error is not None:
            self._archive.report(files.storage_error)
        if files.merging:
            new_count = self._archive.remember(files.attempts)
            known_count = len(files.attempts) - new_count
            sentences = [
                f"Merged {format_count(new_count, 'new attempt')}; {known_count} already here."
            ]
            sentences += [
                f"{name} holds an exercise and no attempts; it is listed under Lessons."
                for name in files.exercise_files
            ]
            self._archive.changed.emit()
            self.merged.emit(" ".join(sentences))
        if files.errors:
            text.show_error(self._window, "Not opened", "\n\n".join(files.errors))


def _read(
    paths: Sequence[Path], files: _ReadFiles, known: Snapshot, task: Task
) -> _ReadFiles | None:
    for path in paths:
        try:
            content = read_json(path)
            if isinstance(content, dict) and content.get("format") == attempts_file.FORMAT:
                files.attempts += attempts_file.open_attempts(path, task.stopped)
                files.merging = True
                continue
            exercise = open_exercise(path)
            vet(exercise, TrainingPlanner(task.stopped, task.report))
            files.exercises.append(exercise)
            files.exercise_files.append(path.name)
        except FileError as error:
            files.errors.append(str(error))
        except Unsolvable as failure:
            files.errors.append(f"{path.name}: no safe way to play it is known. {failure}")
        except TrainingStopped:
            return None
    try:
        if any(each.exercise.exam for each in files.attempts):
            recorded = known.refreshed(task.stopped).attempts
            files.attempts = with_endings_apart(files.attempts, recorded)
        known.records.store(files.attempts)
    except TrainingStopped:
        return None
    except FileError as error:
        files.storage_error = error
    return files
