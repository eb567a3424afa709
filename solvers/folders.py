"""Finding a folder that can be written, even where the home folder cannot."""

import contextlib
import errno
import functools
import os
import secrets
import tempfile
from pathlib import Path

_DISK_FULL_ERRORS = errno.ENOSPC, errno.EDQUOT


def writable_folder(purpose: str, *preferred: Path) -> Path:
    """Return the first of `preferred` that can be made and written to.

    If none can, return a private temporary folder named `purpose`. If there is none either, return
    the last of `preferred`, where writing will fail. A folder on a full disk counts as writable,
    because what it holds can still be read.
    """
    for folder in preferred:
        if _can_write(folder):
            return folder
    try:
        stand_in = _private_temporary_folder() / purpose
        stand_in.mkdir(parents=True, exist_ok=True)
    except OSError:
        return preferred[-1]
    return stand_in


@functools.cache
def _private_temporary_folder() -> Path:
    # A steady name lets the next start find it, but compiled code is loaded from here, so a
    # folder that another user made under that name must not be trusted.
    user = os.getuid() if hasattr(os, "getuid") else None
    folder = Path(tempfile.gettempdir()) / ("mergepoint" if user is None else f"mergepoint-{user}")
    if _can_write(folder) and (user is None or folder.lstat().st_uid == user):
        return folder
    folder = folder.with_name(f"mergepoint-{secrets.token_hex(6)}")
    folder.mkdir(mode=0o700)
    return folder


def _can_write(folder: Path) -> bool:
    # Not with `tempfile`, which on Windows takes a refusal for a name in use and tries 2³¹ more.
    probe = folder / f".probe-{secrets.token_hex(6)}"
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        probe.touch(exist_ok=False)
    except OSError as error:
        return error.errno in _DISK_FULL_ERRORS and folder.is_dir()
    with contextlib.suppress(OSError):
        probe.unlink()
    return True
