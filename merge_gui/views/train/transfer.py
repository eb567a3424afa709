"""Files that come into Train: exercises, and attempts to merge."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from merge_gui.files.errors import FileError
from merge_gui.files.storage.safe_json import read_json
from merge_gui.state.tasks import Task, TaskRunner
from merge_gui.training.authoring.vetting import vet
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.exercise_file import open_exercise
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.planner import Planner, Stopped
from merge_gui.training.play.reference import Unsolvable
from merge_gui.training.records import attempts_file
from merge_gui.training.records.database import Records
from merge_gui.views.train.archive import Archive
from merge_gui.views.widgets import text
from merge_gui.wording import counted

_JSON = "Mergepoint files (*.json);;All files (*)"


@dataclass
class _Haul:
    exercises: list[Exercise] = field(default_factory=list)
    attempts: list[Attempt] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    merging: bool = False
    misplaced: list[str] = field(default_factory=list)
    """The names of the exercise files, to be pointed out if they came among attempts."""
    unstored: FileError | None = None


class Transfer(QObject):
    exercise_opened = Signal(object)
    merged = Signal(str)

    def __init__(self, archive: Archive, parent: QWidget) -> None:
        super().__init__(parent)
        self._archive, self._window = archive, parent
        self.runner = TaskRunner(self)
        self.runner.finished.connect(self._take)

    def ask_exercise(self) -> None:
        if path := text.pick_file_to_open(self._window, "Open an exercise", _JSON):
            self.open([path])

    def ask_attempts(self) -> None:
        names, _ = QFileDialog.getOpenFileNames(self._window, "Merge attempts", "", _JSON)
        if names:
            self.open([Path(name) for name in names], merging=True)

    def open(self, paths: Sequence[Path], *, merging: bool = False) -> None:
        """Exercises are checked to be solvable, and attempts are merged into the records."""
        records = self._archive.records
        self.runner.start(lambda task: _read(paths, _Haul(merging=merging), records, task))

    def _take(self, haul: object) -> None:
        if not isinstance(haul, _Haul):
            return
        for exercise in haul.exercises:
            self.exercise_opened.emit(exercise)
        if haul.unstored is not None:
            self._archive.report(haul.unstored)
        if haul.merging:
            fresh = self._archive.remember(haul.attempts)
            known = len(haul.attempts) - fresh
            sentences = [f"Merged {counted(fresh, 'new attempt')}; {known} already here."]
            sentences += [
                f"{name} holds an exercise and no attempts; it is listed under Lessons."
                for name in haul.misplaced
            ]
            self._archive.changed.emit()
            self.merged.emit(" ".join(sentences))
        if haul.errors:
            text.show_error(self._window, "Not opened", "\n\n".join(haul.errors))


def _read(paths: Sequence[Path], haul: _Haul, records: Records, task: Task) -> _Haul | None:
    for path in paths:
        try:
            content = read_json(path)
            if isinstance(content, dict) and content.get("format") == attempts_file.FORMAT:
                haul.attempts += attempts_file.open_attempts(path, task.stopped)
                haul.merging = True
                continue
            exercise = open_exercise(path)
            vet(exercise, Planner(task.stopped, task.report))
            haul.exercises.append(exercise)
            haul.misplaced.append(path.name)
        except FileError as error:
            haul.errors.append(str(error))
        except Unsolvable as failure:
            haul.errors.append(f"{path.name}: no safe way to play it is known. {failure}")
        except Stopped:
            return None
    try:
        records.store(haul.attempts)
    except FileError as error:
        haul.unstored = error
    return haul
