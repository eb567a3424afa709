"""A lock that marks something as in use for as long as this process lives.

The operating system holds the lock on an empty file. So it works on a full disk, and it ends with
the process even after a crash. Qt's QLockFile must write to take a lock, and to break a stale one.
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


class FileLock:
    """A lock between processes on the file at `path`. No method waits or raises."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._descriptor: int | None = None

    def take(self) -> bool:
        """Try to take the lock, and return whether this object now holds it."""
        if self._descriptor is None:
            with contextlib.suppress(OSError):
                self._descriptor = _open_locked(self._path, os.O_CREAT)
        return self._descriptor is not None

    def remove(self) -> None:
        """Release the lock and delete its file."""
        if self._descriptor is not None:
            os.close(self._descriptor)
            self._descriptor = None
        with contextlib.suppress(OSError):
            self._path.unlink()

    def is_held(self) -> bool:
        """Return whether anyone holds the lock, in this process or another. It writes nothing."""
        try:
            os.close(_open_locked(self._path, 0))
        except OSError as error:
            # Only a refusal shows a holder; the file may be absent, or its disk have no locks.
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
