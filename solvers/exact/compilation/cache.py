"""The folder on disk that holds compiled kernels, and the files that say what state it is in."""

import contextlib
import hashlib
import os
import sys
import time
from pathlib import Path

import platformdirs

from solvers.exact.approaches import KernelFamily
from solvers.folders import writable_folder
from solvers.locks import FileLock

_FOLDER_VARIABLE = "MERGEPOINT_CACHE"
_KERNEL_SOURCES = Path(__file__).parents[1] / "kernels"
_COMPILER_SOURCE = Path(__file__).with_name("numba_compiler.py")
_OWNER_FILE = "made-by-mergepoint"
_OWN_SUFFIXES = (".kernel", ".ready", ".failed", ".lock", ".errors")
_KEPT_UNUSED_S = 30 * 86_400


def build_folder(numba_version: str) -> Path:
    """Make and return the folder for these kernels' sources, this Python and this numba.

    Its parent is `MERGEPOINT_CACHE` if that is set. If the folder cannot be made, it is returned
    all the same, and writing there will fail.
    """
    build = hashlib.sha256(f"{sys.version} {numba_version}".encode())
    for source in (_COMPILER_SOURCE, *sorted(_KERNEL_SOURCES.rglob("*.py"), key=Path.as_posix)):
        build.update(source.read_bytes())
    if chosen := os.environ.get(_FOLDER_VARIABLE):
        parents = [Path(chosen).absolute()]
    else:
        parents = [
            _KERNEL_SOURCES / "__pycache__",
            platformdirs.user_cache_path("mergepoint", appauthor=False),
        ]
    folder = writable_folder("cache", *parents) / f"kernels-{build.hexdigest()[:10]}"
    with contextlib.suppress(OSError):
        folder.mkdir(exist_ok=True)
        # The time of this file says when the build was last used.
        (folder / _OWNER_FILE).touch()
    return folder


def remove_unused_builds(parent: Path) -> None:
    """Delete the builds in `parent` that have not been used for a month.

    Only a folder that `build_folder` marked is touched, and only the kinds of file that
    Mergepoint writes there. A folder that holds anything else stays.
    """
    for owner_file in parent.glob(f"kernels-*/{_OWNER_FILE}"):
        folder = owner_file.parent
        with contextlib.suppress(OSError):
            if folder.is_symlink() or time.time() - owner_file.stat().st_mtime < _KEPT_UNUSED_S:
                continue
            for file in list(folder.iterdir()):
                if file.suffix in _OWN_SUFFIXES:
                    file.unlink()
            owner_file.unlink()
            folder.rmdir()


class FamilyFiles:
    """The files in a build's `folder` through which processes agree about one family."""

    def __init__(self, folder: Path, family: KernelFamily) -> None:
        self.ready = folder / f"{family}.ready"
        """Exists once all of the family's kernels are stored."""
        self.failed = folder / f"{family}.failed"
        """If the last attempt to compile them failed: the reason in a line, then a traceback."""
        self.errors = folder / f"{family}.errors"
        """The standard error of the compiling process, which may explain a crash."""
        self.lock = FileLock(folder / f"{family}.lock")
        """Held by the process that is compiling them."""
