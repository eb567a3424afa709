"""The window's in-memory copy of the training records, kept in step with the database."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from merge_gui.files.errors import FileError
from merge_gui.locations import data_folder, usual_data_folder
from merge_gui.state.tasks import Task, TaskRunner
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.lessons import lessons
from merge_gui.training.play.attempt import Attempt, this_second
from merge_gui.training.play.planner import TrainingStopped
from merge_gui.training.play.precedent import WATCHED, Precedent
from merge_gui.training.records.amending import superseding_attempt, with_corrected_name
from merge_gui.training.records.database import Contents, Records
from merge_gui.training.records.sittings import Viewing, traffic_key


class Snapshot(NamedTuple):
    """The attempts and viewings that a window knew at one moment. Any thread may use it."""

    records: Records
    attempts: list[Attempt]
    viewings: list[Viewing]

    def refreshed(self, stop: Callable[[], bool]) -> "Snapshot":
        """Add what the database holds now, such as the work of another window, if it can be read.

        Raises `TrainingStopped` if `stop` returns true.
        """
        try:
            contents = self.records.read(stop)
        except FileError:
            return self
        attempts = {each.id: each for each in contents.attempts}
        _merge_into(attempts, self.attempts)
        oldest_first = sorted(attempts.values(), key=lambda each: each.started)
        return Snapshot(self.records, oldest_first, [*contents.viewings, *self.viewings])


class Archive(QObject):
    """Holds every attempt in memory and writes each change to the records database.

    A database that cannot be read or written is reported through `storage_failed`. Training then
    goes on with the copy in memory.
    """

    changed = Signal()
    """The attempts or the list of opened exercises have changed."""
    loaded = Signal()
    """A reading of the database has ended, successfully or not."""
    storage_failed = Signal(str)
    """Carries a message for the user about a problem with the records."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.records = Records(data_folder() / "training.sqlite")
        self.opened: list[Exercise] = []
        """The exercises that were opened from files, and are listed after the lessons."""
        self.partial = False
        """Whether reading was stopped, so that attempts may be missing."""
        self.reader = TaskRunner(self)
        self.reader.finished.connect(self._on_read)
        self._attempts: dict[str, Attempt] = {}
        self._viewings: list[Viewing] = []
        self._released: set[str] = set()
        self._after_loading: Callable[[], object] | None = None

    @property
    def attempts(self) -> list[Attempt]:
        """All attempts of all trainees, oldest first."""
        return sorted(self._attempts.values(), key=lambda each: each.started)

    def snapshot(self) -> Snapshot:
        """Return the copy in memory, for work in the background."""
        return Snapshot(self.records, self.attempts, list(self._viewings))

    def latest(self, attempt: Attempt) -> Attempt:
        """Return the newest known version of an attempt, or the attempt itself if it is unknown."""
        return self._attempts.get(attempt.id, attempt)

    def withholds(self, attempt: Attempt) -> bool:
        """Whether the attempt is at an exam whose debrief has not been released."""
        return attempt.exercise.exam is not None and attempt.id not in self._released

    def load(self, then: Callable[[], object] | None = None) -> None:
        """Read the database in the background, since another window may have added to it.

        `then` is called afterwards, unless the user stops the reading.
        """
        if self.records.path.parent != (usual := usual_data_folder()):
            self.storage_failed.emit(
                f"{usual} cannot be written, so attempts are kept in a temporary "
                "folder. Export them from My progress before you quit."
            )
        self._after_loading = then
        self.reader.start(self._read)

    def store(self, attempt: Attempt) -> None:
        """Store an attempt in memory and in the database."""
        self.remember([attempt])
        with self._writing():
            self.records.store([attempt])

    def conclude(self, attempt: Attempt) -> Attempt:
        """Store a scored attempt and return it as stored.

        It gets a new id if another window has already finished the same attempt.
        """
        stored = attempt
        with self._writing():
            stored = self.records.conclude(attempt)
        self._attempts[stored.id] = stored
        if stored.id != attempt.id:
            self._attempts.pop(attempt.id, None)
            self.load()
        return stored

    def remember(self, attempts: Iterable[Attempt]) -> int:
        """Add attempts to the copy in memory only. Returns how many were new or newer."""
        return _merge_into(self._attempts, attempts)

    def add_viewing(self, exercise: Exercise, trainee: str) -> None:
        """Record that a trainee is being shown the best play of an exercise."""
        precedent = Precedent(WATCHED, trainee, exercise.title, this_second())
        viewing = Viewing(traffic_key(exercise), precedent)
        self._viewings.append(viewing)
        with self._writing():
            self.records.add_viewing(viewing)

    def abandon(self, attempt: Attempt) -> None:
        """Record an unfinished attempt as given up."""
        self.store(attempt.replace(abandoned=True))
        self.load()
        self.changed.emit()

    def rename(self, attempts: Sequence[Attempt], name: str) -> None:
        """Move attempts to the trainee called `name`."""
        self._attempts |= {each.id: with_corrected_name(each, name) for each in attempts}
        with self._writing():
            self.records.rename(attempts, name)
        self.changed.emit()

    def release(self, exam: Exercise) -> None:
        """Release the debriefs of all attempts at this exam that are finished so far."""
        finished = [
            each for each in self.attempts if each.closed and each.exercise.task == exam.task
        ]
        self._released |= {each.id for each in finished}
        with self._writing():
            self.records.release(finished)

    def set_opened(self, exercise: Exercise, listed: bool) -> None:
        """Add an exercise to the list of opened exercises, or remove it. Lessons are ignored."""
        if exercise in lessons() or listed == (exercise in self.opened):
            return
        self.opened = [each for each in self.opened if each != exercise]
        if listed:
            self.opened.append(exercise)
        with self._writing():
            self.records.set_opened(exercise, listed)
        self.changed.emit()

    def report(self, error: FileError) -> None:
        """Tell the user that the database could not be read or written."""
        self.storage_failed.emit(
            f"{error}. The file has been left as it is. You can go on training, but export "
            "your attempts from My progress before you quit."
        )

    def _read(self, task: Task) -> Contents | FileError | None:
        try:
            return self.records.read(task.stopped)
        except FileError as error:
            return error
        except TrainingStopped:
            return None

    def _on_read(self, contents: Contents | FileError | None) -> None:
        then = self._after_loading
        self._after_loading = None
        self.partial = contents is None
        if isinstance(contents, FileError):
            self.report(contents)
        elif contents is not None:
            in_memory = self._attempts
            self._attempts = {each.id: each for each in contents.attempts}
            self.remember(in_memory.values())
            self.opened = list(dict.fromkeys([*contents.opened, *self.opened]))
            self._released |= contents.released
            self._viewings = list(dict.fromkeys([*contents.viewings, *self._viewings]))
            if complaints := contents.complaints:
                self.storage_failed.emit(f"{complaints[0]}. Unreadable records: {len(complaints)}.")
        self.changed.emit()
        self.loaded.emit()
        if then is not None and contents is not None:
            then()

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except FileError as error:
            self.report(error)
        if self.reader.busy:
            # The write has made the reading in progress out of date, so start it again.
            self.reader.start(self._read)


def _merge_into(known: dict[str, Attempt], offered: Iterable[Attempt]) -> int:
    count = 0
    for each in offered:
        if (newer := superseding_attempt(each, known.get(each.id))) is not None:
            known[each.id] = newer
            count += 1
    return count
