"""Where compiled code is kept, and how to make it without stalling this process.

Nothing here imports numba.
"""

import atexit
import contextlib
import functools
import hashlib
import os
import shutil
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

import platformdirs

from solvers.folders import writable_folder
from solvers.model.scenario import Scenario

FAMILIES = COMMON, FOREST = "common", "forest"
PARTS = "search", "order", "bound", "ties", "clashes"
"""Of a family: the slowest to compile first, but none before one whose kernels it uses."""

_KERNELS = Path(__file__).parent / "kernels"
_UNUSED_SECONDS = 30 * 86_400
_FOLDER_VARIABLE = "MERGEPOINT_CACHE"
_LOWEST_PRIORITY = 19
_MOST_CHILDREN = 4

loaded: set[str] = set()
"""The families that this process has in memory."""

_incomplete: set[Path] = set()
_children: dict[str, list["subprocess.Popen[bytes]"]] = {}
_starting = threading.Lock()


def family_of(module: str) -> str:
    """Kernels are compiled and kept in families, so that one merge point needs only its own."""
    return FOREST if f".kernels.{FOREST}." in module else COMMON


def family_for(scenario: Scenario | None) -> str:
    return FOREST if scenario is not None and len(scenario.points) > 1 else COMMON


@functools.cache
def cache_folder(family: str = COMMON) -> Path:
    """The folder for this very build of a family. `MERGEPOINT_CACHE` moves its parent.

    A kernel holds the code of all that it calls, so the name covers every source that it may use.
    """
    import importlib.metadata

    build = hashlib.sha256(f"{sys.version} {importlib.metadata.version('numba')}".encode())
    for source in sorted(_KERNELS.rglob("*.py"), key=Path.as_posix):
        if family == FOREST or FOREST not in source.relative_to(_KERNELS).parts:
            build.update(source.read_bytes())
    usual = [_KERNELS / "__pycache__", platformdirs.user_cache_path("mergepoint", False)]
    chosen = os.environ.get(_FOLDER_VARIABLE)
    parent = writable_folder("cache", *([Path(chosen)] if chosen else usual))
    folder = parent / f"kernels-{build.hexdigest()[:10]}"
    with contextlib.suppress(OSError):
        folder.mkdir(exist_ok=True)
    return folder


def is_compiled(family: str = COMMON) -> bool:
    """Whether a family can be loaded without compiling."""
    return all((cache_folder(family) / part).exists() for part in PARTS)


def is_compiling() -> bool:
    return any(child.poll() is None for children in list(_children.values()) for child in children)


def note_unsaved(folder: Path) -> None:
    """A kernel could not be kept here, so the folder must not pass for a full one."""
    _incomplete.add(folder)
    for part in PARTS:
        with contextlib.suppress(OSError):
            (folder / part).unlink()


def mark_compiled(family: str, part: str) -> None:
    """Record that a part is stored, and clear away builds that nobody has used for a month."""
    folder = cache_folder(family)
    # The cache only saves time: the method works without it.
    with contextlib.suppress(OSError):
        if folder not in _incomplete:
            (folder / part).touch()
            os.utime(folder)
        for build in folder.parent.glob("kernels-*"):
            if time.time() - build.stat().st_mtime > _UNUSED_SECONDS:
                shutil.rmtree(build)


def compile_apart(stop: Callable[[], bool], family: str = COMMON) -> bool:
    """Have child processes fill the cache, since compiling holds the GIL and uses one core.

    Returns when they are done, or with false once `stop()` is true; they then work on for whoever
    asks next. Should one fail, the solve compiles in its own process and shows the cause.
    """
    with _starting:
        if family not in _children and not is_compiled(family):
            _give_way()
            _children[family] = _start_children(family, min(os.cpu_count() or 1, _MOST_CHILDREN))
        children = _children.get(family, [])
    while any(child.poll() is None for child in children):
        if stop():
            return False
        time.sleep(0.02)
    return True


@atexit.register
def abandon_compiling() -> None:
    """End the child processes. The kernels that they finished are kept."""
    with _starting:
        while _children:
            for child in _children.popitem()[1]:
                child.kill()
                child.wait()


def _give_way() -> None:
    """What was asked for last is what someone now waits for, so it gets the cores."""
    if sys.platform != "win32":
        for child in (child for children in _children.values() for child in children):
            if child.poll() is None:
                with contextlib.suppress(OSError):
                    os.setpriority(os.PRIO_PROCESS, child.pid, _LOWEST_PRIORITY)


def _start_children(family: str, count: int) -> list["subprocess.Popen[bytes]"]:
    program = (
        "import gc, sys; gc.disable(); sys.path.insert(0, sys.argv[1]); "
        "from solvers.exact.precompile import compile_and_exit; "
        "compile_and_exit(sys.argv[2])"
    )
    command = [sys.executable, "-P", "-c", program, str(_KERNELS.parents[2]), family]
    children = []
    # They share one pipe of the parts' numbers, so that whichever is free takes the next.
    with contextlib.suppress(OSError), _pipe_holding(bytes(range(len(PARTS)))) as numbers:
        for _ in range(count):
            children.append(
                subprocess.Popen(
                    command,
                    env=os.environ | {_FOLDER_VARIABLE: str(cache_folder().parent)},
                    stdin=numbers,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
            )
    return children


def _pipe_holding(content: bytes) -> BinaryIO:
    source, sink = os.pipe()
    os.write(sink, content)
    os.close(sink)
    return os.fdopen(source, "rb")
