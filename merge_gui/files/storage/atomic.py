"""Atomic writing: a file is either replaced completely or left as it was."""

import contextlib
import errno
import os
import secrets
import stat
from pathlib import Path

from merge_gui.files.errors import FileError
from merge_gui.files.storage.stopping import raise_if_stopped


def write_atomically(path: Path | str, data: bytes) -> None:
    """Write the bytes `data` to `path`, through a temporary file in the same folder.

    Raises `FileError` if that fails, as on a full disk or in a read-only folder, and
    `WritingStopped` if a stop was requested. In both cases an existing file is unchanged.
    """
    path = Path(path)
    raise_if_stopped()
    try:
        if path.exists() and not path.is_file():
            # A device or a pipe is written to; replacing it would destroy it.
            path.write_bytes(data)
        else:
            _replace(path.resolve(), data)
    except (OSError, RuntimeError) as error:
        cause = error.strerror if isinstance(error, OSError) else str(error)
        if isinstance(error, FileNotFoundError):
            cause = "its folder does not exist"
        kept = " The file that was there is unchanged." if os.path.isfile(path) else ""  # noqa: PTH113
        raise FileError(f"{path}: cannot be written: {cause}.{kept}") from None


def _replace(target: Path, data: bytes) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "the file is read-only")
    temporary = target.with_name(f".mergepoint-{secrets.token_hex(6)}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            temporary.chmod(stat.S_IMODE(target.stat().st_mode))
        raise_if_stopped()
        temporary.replace(target)
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink(missing_ok=True)
