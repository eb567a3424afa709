"""A copy of the open work, kept on disk so that it outlives a restart or a kill.

Each running window has a record of its own and holds a lock beside it. A record whose lock can be
taken was left by a window that has gone.
"""

import contextlib
import json
import uuid
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from merge_gui.files.atomic import write_atomically
from merge_gui.files.errors import FileError
from merge_gui.files.scenario_file import scenario_from_dict, scenario_to_dict
from merge_gui.locations import data_folder
from merge_gui.state.document import Document
from merge_gui.state.tasks import TaskRunner
from solvers import Scenario

_DELAY_MS = 1000


class Work(NamedTuple):
    scenario: Scenario
    path: Path | None = None
    """The scenario file that Save writes to."""
    modified: bool = False
    """Whether it holds anything that exists nowhere else."""


def work_in(document: Document) -> Work:
    return Work(document.scenario, document.path, document.modified)


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._folder = data_folder() / "autosave"
        with contextlib.suppress(OSError):
            self._folder.mkdir(exist_ok=True)
        self._record = self._folder / f"{uuid.uuid4().hex}.json"
        self._lock = _take_lock(self._record)
        self._runner = TaskRunner(self)
        self._runner.finished.connect(self._written)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write_soon)
        document.scenario_changed.connect(self._schedule)
        document.undo_stack.cleanChanged.connect(self._schedule)
        document.loaded.connect(self._schedule)

    def has_unsaved_leftovers(self) -> bool:
        return any(work.modified for work in self._leftovers().values())

    def take_leftover(self) -> Work | None:
        """The work of a window that has gone: the newest that is unsaved, or else the newest."""
        leftovers = self._leftovers()
        if not leftovers:
            return None
        record = max(leftovers, key=lambda each: leftovers[each].modified)
        with contextlib.suppress(OSError):
            # It becomes this window's record in one step, so it is never missing from the disk.
            record.replace(self._record)
            for other, work in leftovers.items():
                if not work.modified:
                    other.unlink(missing_ok=True)
        return leftovers[record]

    def close(self, work: Work | None) -> None:
        """Leave this work, or none, for the next start. Shut the task runners down first."""
        self._timer.stop()
        self._timer.timeout.disconnect(self._write_soon)
        if work is None or _write(self._record, work):
            # An older record may hold changes that the user has just chosen to discard.
            with contextlib.suppress(OSError):
                self._record.unlink()
        if self._lock is not None:
            self._lock.unlock()

    def _leftovers(self) -> dict[Path, Work]:
        """Newest first."""
        found = []
        for record in self._folder.glob("*.json"):
            if record != self._record and (lock := _take_lock(record)) is not None:
                with contextlib.suppress(OSError):
                    if (work := _read(record)) is not None:
                        found.append((record.stat().st_mtime_ns, record, work))
                lock.unlock()
        return {record: work for _, record, work in sorted(found, reverse=True)}

    def _schedule(self) -> None:
        # Not restarted, or someone who keeps editing would never be saved.
        if not self._timer.isActive():
            self._timer.start()

    def _write_soon(self) -> None:
        work = work_in(self._document)
        self._runner.start(lambda task: _write(self._record, work))

    def _written(self, failure: str) -> None:
        if failure:
            self.failed.emit(f"Autosave failed, so save your work yourself. {failure}")


def _take_lock(record: Path) -> QLockFile | None:
    lock = QLockFile(str(record.with_suffix(".lock")))
    # Age proves nothing: a lock is stale only when its process has ended.
    lock.setStaleLockTime(0)
    return lock if lock.tryLock(0) else None


def _write(record: Path, work: Work) -> str:
    """Returns the cause of a failure; nothing on success."""
    content = {
        "path": None if work.path is None else str(work.path),
        "modified": work.modified,
        "scenario": scenario_to_dict(work.scenario),
    }
    try:
        write_atomically(record, json.dumps(content).encode("ascii"))
    except FileError as error:
        return str(error)
    return ""


def _read(record: Path) -> Work | None:
    try:
        content = json.loads(record.read_bytes())
        path = Path(content["path"]) if content["path"] else None
        return Work(scenario_from_dict(content["scenario"]), path, bool(content["modified"]))
    except (FileError, ValueError, LookupError, TypeError, RecursionError):
        # Set aside rather than deleted, in case a person can still make something of it.
        record.replace(record.with_suffix(".damaged"))
        return None
