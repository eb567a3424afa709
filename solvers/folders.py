"""Finding a folder that can be written, even where the home folder cannot."""

import functools
import os
import tempfile
from pathlib import Path


def writable_folder(purpose: str, *preferred: Path) -> Path:
    """The first of `preferred` that can be made and written; else a private temporary folder."""
    for folder in preferred:
        if _can_write(folder):
            return folder
    stand_in = _private_temporary_folder() / purpose
    stand_in.mkdir(parents=True, exist_ok=True)
    return stand_in


@functools.cache
def _private_temporary_folder() -> Path:
    # A steady name lets the next start find it, but compiled code is loaded from here, so a
    # folder that another user made under that name must not be trusted.
    user = os.getuid() if hasattr(os, "getuid") else None
    folder = Path(tempfile.gettempdir()) / ("mergepoint" if user is None else f"mergepoint-{user}")
    if _can_write(folder) and (user is None or folder.lstat().st_uid == user):
        return folder
    return Path(tempfile.mkdtemp(prefix="mergepoint-"))


def _can_write(folder: Path) -> bool:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder):
            return True
    except OSError:
        return False
