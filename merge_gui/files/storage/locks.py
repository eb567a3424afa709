"""File locks that mark something as in use for as long as this process runs.

The operating system holds the lock on an empty file, so it works on a full disk and is released
when the process ends. Qt's QLockFile is not used, because it must write to the disk both to take a
lock and to break the lock of a process that has crashed.
"""

import contextlib
import os
import sys
from pathlib import Path

if sys.platform == "win32":
    import msvcrt

    def _lock(descriptor: int) -> None:
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)

else:
    import fcntl

    def _lock(descriptor: int) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


class Lock:
    """An exclusive lock on the file at `path`. Its methods do not wait, and report no errors."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._descriptor: int | None = None

    def take(self) -> None:
        """Take the lock if possible, creating its file. After a failure it may be called again."""
        if self._descriptor is None:
            with contextlib.suppress(OSError):
                self._descriptor = _open_locked(self._path, os.O_CREAT)

    def remove(self) -> None:
        """Release the lock if this object holds it, and delete its file if possible."""
        if self._descriptor is not None:
            os.close(self._descriptor)
            self._descriptor = None
        with contextlib.suppress(OSError):
            self._path.unlink()

    def is_held(self) -> bool:
        """Return whether this process or another holds the lock. Nothing is written to the disk."""
        try:
            os.close(_open_locked(self._path, 0))
        except OSError as error:
            # Other errors mean that the file is absent, or that its disk does not support locks.
            return isinstance(error, BlockingIOError | PermissionError)
        return False


def _open_locked(path: Path, flags: int) -> int:
    descriptor = os.open(path, os.O_RDWR | flags, 0o666)
    try:
        _lock(descriptor)
    except OSError:
        os.close(descriptor)
        raise
    return descriptor
