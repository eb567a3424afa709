"""Compiled kernels on disk: storing, loading and clearing away."""

import os
import platform
import socket
import time
from pathlib import PureWindowsPath

import pytest

from solvers.exact.compilation.cache import build_folder, remove_unused_builds
from solvers.exact.compilation.numba_compiler import VERSION, NotStored, NumbaCompiler
from tests.full_disk import full_disk


def successor(number):
    return number + 1


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("MERGEPOINT_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def start(number=41, version=VERSION):
    """Use the kernel as a new process would, and say where its code came from."""
    compiled = NumbaCompiler(build_folder(version), may_compile=True)(successor)
    assert compiled(number) == number + 1
    return "loaded" if compiled.stats.cache_hits else "compiled"


def kernel_files():
    return list(build_folder(VERSION).glob("*.kernel"))


def flipped(data):
    middle = len(data) // 2
    return data[:middle] + bytes([data[middle] ^ 1]) + data[middle + 1 :]


def last_used_long_ago(folder):
    long_ago = time.time() - 40 * 86_400
    for path in (*folder.iterdir(), folder):
        os.utime(path, (long_ago, long_ago))


def test_each_signature_is_compiled_once():
    assert [start(1), start(0.5), start(1), start(0.5)] == 2 * ["compiled"] + 2 * ["loaded"]


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:-1], flipped, lambda data: bytes(len(data))],
    ids=["emptied", "truncated", "flipped", "zeroed"],
)
def test_a_damaged_file_is_never_loaded_and_is_replaced(damage):
    start()
    (file,) = kernel_files()
    file.write_bytes(damage(file.read_bytes()))
    with pytest.raises(NotStored):
        NumbaCompiler(file.parent, may_compile=False)(successor)(1)
    assert [start(), start()] == ["compiled", "loaded"]


def test_a_full_disk_is_noted_and_leaves_nothing_behind():
    compiler = NumbaCompiler(build_folder(VERSION), may_compile=True)
    with full_disk():
        assert compiler(successor)(1) == 2
    assert isinstance(compiler.save_error, OSError)
    assert kernel_files() == []
    assert start() == "compiled"
    with full_disk():
        assert start() == "loaded"


def test_paths_stay_within_the_limit_of_windows_under_a_deep_install(cache):
    start()
    (file,) = kernel_files()
    install = PureWindowsPath("C:/" + "x" * 140, ".venv/Lib/site-packages")
    stored = install / "solvers/exact/kernels/__pycache__" / file.relative_to(cache)
    assert len(f"{stored}-{2**32}") < 260


def test_the_code_is_found_again_when_the_host_name_changes(monkeypatch):
    start()
    system = platform.uname()
    monkeypatch.setattr(socket, "gethostname", lambda: "elsewhere")
    monkeypatch.setattr(platform, "uname", lambda: system._replace(node="elsewhere"))
    assert start() == "loaded"


def test_code_from_another_numba_is_not_loaded():
    start()
    assert start(version="0.1") == "compiled"


def test_only_builds_that_are_ours_and_unused_are_removed(cache):
    for version in ("in use", "old", "old with notes"):
        start(version=version)
    in_use, old, with_notes = map(build_folder, ("in use", "old", "old with notes"))
    (with_notes / "notes.txt").write_text("mine")
    users_own = cache / "kernels-0123456789"
    users_own.mkdir()
    (users_own / "popcorn.kernel").write_text("mine")
    for folder in (old, with_notes, users_own):
        last_used_long_ago(folder)

    remove_unused_builds(cache)

    assert not old.exists()
    assert len(list(in_use.glob("*.kernel"))) == 1
    assert [file.name for file in with_notes.iterdir()] == ["notes.txt"]
    assert [file.name for file in users_own.iterdir()] == ["popcorn.kernel"]
