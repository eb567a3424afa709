import importlib.metadata
import os
import pkgutil
import platform
import socket
from pathlib import PureWindowsPath

import pytest
from numba.core.dispatcher import Dispatcher

from solvers.exact import code_cache, kernels
from solvers.exact.code_cache import cache_folder
from solvers.exact.kernels.compiling import kernel
from solvers.exact.kernels.store import KernelStore
from tests.full_disk import full_disk


def successor(number):
    return number + 1


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("MERGEPOINT_CACHE", str(tmp_path / "cache"))
    cache_folder.cache_clear()
    yield tmp_path / "cache"
    cache_folder.cache_clear()


def start(number=41):
    """Use the kernel as a new process would, and say where its code came from."""
    cache_folder.cache_clear()
    compiled = kernel(successor)
    assert compiled(number) == number + 1
    return "loaded" if compiled.stats.cache_hits else "compiled"


def flipped(data):
    middle = len(data) // 2
    return data[:middle] + bytes([data[middle] ^ 1]) + data[middle + 1 :]


def test_each_signature_is_compiled_once():
    assert [start(1), start(0.5), start(1), start(0.5)] == 2 * ["compiled"] + 2 * ["loaded"]


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:-1], flipped, lambda data: bytes(len(data))],
    ids=["emptied", "truncated", "flipped", "zeroed"],
)
def test_a_damaged_file_is_compiled_again_and_replaced(damage):
    start()
    (file,) = cache_folder().iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert [start(), start()] == ["compiled", "loaded"]


def test_on_a_full_disk_a_kernel_works_unsaved_and_leaves_nothing():
    with full_disk():
        assert start() == "compiled"
    assert list(cache_folder().iterdir()) == []
    assert start() == "compiled"
    with full_disk():
        assert start() == "loaded"


def test_a_cache_that_is_deleted_while_in_use_does_no_harm():
    compiled = kernel(successor)
    cache_folder().rmdir()
    assert compiled(1) == 2


def test_paths_stay_within_the_limit_of_windows_under_a_deep_install(cache):
    start()
    (file,) = cache_folder().iterdir()
    install = PureWindowsPath("C:/" + "x" * 140, ".venv/Lib/site-packages")
    draft = install / "solvers/exact/kernels/__pycache__" / file.relative_to(cache)
    assert len(f"{draft}.{2**32}") < 260


def test_the_code_is_found_again_when_the_host_name_changes(monkeypatch):
    start()
    system, machine = platform.uname(), platform.machine()
    monkeypatch.setattr(socket, "gethostname", lambda: "elsewhere")
    monkeypatch.setattr(platform, "uname", lambda: system._replace(node="elsewhere"))
    if hasattr(os, "uname"):
        renamed = os.uname_result((system.system, "elsewhere", *os.uname()[2:]))
        monkeypatch.setattr(os, "uname", lambda: renamed)
    assert (platform.node(), platform.machine()) == ("elsewhere", machine)
    assert start() == "loaded"


def test_code_from_another_numba_is_not_loaded(monkeypatch):
    start()
    monkeypatch.setattr(importlib.metadata, "version", lambda name: "0.1")
    assert start() == "compiled"


def test_a_child_process_stores_its_part_and_only_all_parts_make_a_family(monkeypatch):
    """A child that fails is made up for by its parent, so no other test would notice."""
    only_the_last = code_cache._pipe_holding(bytes([len(code_cache.PARTS) - 1]))
    monkeypatch.setattr(code_cache, "_pipe_holding", lambda _: only_the_last)
    monkeypatch.setattr(code_cache, "_children", {})
    assert code_cache.compile_apart(lambda: False)
    stored = {each.name for each in cache_folder().iterdir()}
    assert code_cache.PARTS[-1] in stored
    assert len(stored) > 2
    assert not code_cache.is_compiled()


def test_no_compiled_function_calls_a_kernel():
    """A stored kernel may come from a process that passes tuples in another way."""
    found = pkgutil.walk_packages(kernels.__path__, f"{kernels.__name__}.")
    modules = [vars(importlib.import_module(each.name)) for each in found]
    compiled = {f for names in modules for f in names.values() if isinstance(f, Dispatcher)}
    called = {callee for each in compiled for callee in callees_of(each.py_func)}
    assert len(called) > 50
    assert [f for f in called if isinstance(f._cache, KernelStore)] == []


def callees_of(function):
    named = map(function.__globals__.get, function.__code__.co_names)
    return [each for each in named if isinstance(each, Dispatcher)]
