"""Autosave: a copy of the open document on disk, which survives a restart or a crash.

Each running window writes one JSON file, its record, and holds a lock file beside it. A record
whose lock is not held is a leftover: its window has closed or crashed, and another can recover it.
"""

import contextlib
import json
import uuid
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from merge_gui.files.errors import FileError
from merge_gui.files.scenario_file import scenario_from_dict, scenario_to_dict
from merge_gui.files.storage.atomic import write_atomically
from merge_gui.locations import data_folder
from merge_gui.state.document import Document
from merge_gui.state.tasks import TaskRunner
from solvers import Scenario
from solvers.locks import FileLock

_DELAY_MS = 1000
_RETRY_MS = 30_000


class WorkSnapshot(NamedTuple):
    """The contents of a document at one moment, as they are loaded, autosaved and recovered."""

    scenario: Scenario
    path: Path | None = None
    """The scenario file that Save writes to."""
    modified: bool = False
    """Whether the scenario has changes that are not saved in any file."""


def snapshot_of(document: Document) -> WorkSnapshot:
    """Return a snapshot of the document's present contents."""
    return WorkSnapshot(document.scenario, document.path, document.modified)


class Autosave(QObject):
    """Writes a document's record shortly after each change, and recovers leftover records."""

    failed = Signal(str)
    """Unsaved changes could not be autosaved. Carries a message for the user."""

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._folder = data_folder() / "autosave"
        self._record = self._folder / f"{uuid.uuid4().hex}.json"
        self._lock = _lock_for(self._record)
        self._claim_record()
        self._runner = TaskRunner(self)
        self._runner.finished.connect(self._on_written)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write_in_background)
        self._retry = QTimer(self, singleShot=True, interval=_RETRY_MS)
        self._retry.timeout.connect(self._schedule_write)
        document.scenario_changed.connect(self._schedule_write)
        document.undo_stack.cleanChanged.connect(self._schedule_write)
        document.loaded.connect(self._schedule_write)

    def has_unsaved_leftovers(self) -> bool:
        """Whether a window that is no longer running left changes that were never saved."""
        return any(work.modified for work in self._leftovers().values())

    def take_leftover(self) -> WorkSnapshot | None:
        """Take over the newest unsaved leftover or, if there is none, the newest saved one.

        Other leftovers without unsaved changes are deleted. Returns None if there is no leftover.
        """
        leftovers = self._leftovers()
        if not leftovers:
            return None
        record = max(leftovers, key=lambda each: leftovers[each].modified)
        with contextlib.suppress(OSError):
            # It becomes this window's record in one step, so it is never missing from the disk.
            record.replace(self._record)
            _lock_for(record).remove()
            for other, work in leftovers.items():
                if not work.modified:
                    other.unlink(missing_ok=True)
                    _lock_for(other).remove()
        return leftovers[record]

    def close(self, work: WorkSnapshot | None) -> None:
        """Stop autosaving, and leave `work` for the next start; None leaves nothing.

        Shut the task runners down first, so that no earlier write is still in progress.
        """
        self._retry.stop()
        self._timer.stop()
        self._timer.timeout.disconnect(self._write_in_background)
        if work is None:
            _remove(self._record)
        else:
            _write(self._record, work)
        self._lock.remove()

    def _claim_record(self) -> None:
        """Take the lock. It is tried before each write, because a full disk may have room again."""
        with contextlib.suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
        self._lock.take()

    def _leftovers(self) -> dict[Path, WorkSnapshot]:
        """Read the leftover records, newest first."""
        found = []
        for record in self._folder.glob("*.json"):
            if record == self._record or _lock_for(record).is_held():
                continue
            with contextlib.suppress(OSError):
                if (work := _read(record)) is not None:
                    found.append((record.stat().st_mtime_ns, record, work))
        return {record: work for _, record, work in sorted(found, reverse=True)}

    def _schedule_write(self) -> None:
        # A running timer is not restarted, or continuous editing would prevent every write.
        if not self._timer.isActive():
            self._timer.start()

    def _write_in_background(self) -> None:
        self._claim_record()
        work = snapshot_of(self._document)
        self._runner.start(lambda task: _write(self._record, work))

    def _on_written(self, failure: str) -> None:
        if not failure:
            self._retry.stop()
            return
        self._retry.start()
        if self._document.modified:
            self.failed.emit(f"Autosave failed, so save your work yourself. {failure}")


def _lock_for(record: Path) -> FileLock:
    return FileLock(record.with_suffix(".lock"))


def _remove(record: Path) -> None:
    with contextlib.suppress(OSError):
        record.unlink()


def _write(record: Path, work: WorkSnapshot) -> str:
    """Write a record. Return the cause of a failure, or an empty string on success."""
    content = {
        "path": None if work.path is None else str(work.path),
        "modified": work.modified,
        "scenario": scenario_to_dict(work.scenario),
    }
    try:
        write_atomically(record, json.dumps(content).encode("ascii"))
    except FileError as error:
        # For unsaved work, an older record is better than none. For saved work, the older record
        # holds changes that the user has since replaced or discarded, so it must not be offered.
        if not work.modified:
            _remove(record)
        return str(error)
    return ""


def _read(record: Path) -> WorkSnapshot | None:
    try:
        content = json.loads(record.read_bytes())
        path = Path(content["path"]) if content["path"] else None
        return WorkSnapshot(
            scenario_from_dict(content["scenario"]), path, bool(content["modified"])
        )
    except (FileError, ValueError, LookupError, TypeError, RecursionError):
        # A damaged record is renamed rather than deleted, so that it can be repaired by hand.
        record.replace(record.with_suffix(".damaged"))
        return None
