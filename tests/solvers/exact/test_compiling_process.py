"""Whole commands with an empty or damaged cache, and with a numba that does not work."""

import json
import os
import shutil
import subprocess
import sys
import time

import pytest

from merge_gui.log import log_file
from solvers.exact.approaches import KernelFamily
from solvers.exact.compilation.cache import FamilyFiles, build_folder
from solvers.exact.compilation.numba_compiler import VERSION
from tests.data import CASES, ROOT

CASE = CASES / "order-free-8.json"
FULL_CACHE = build_folder(VERSION)

RENAME_CACHE_ATTRIBUTE = """
import numba
def njit(njit=numba.njit, **options):
    def compile_without_cache(function):
        dispatcher = njit(**options)(function)
        del dispatcher._cache
        return dispatcher
    return compile_without_cache
numba.njit = njit
"""
DROP_NRT_OPTION = "import numba.core.cpu; del numba.core.cpu.CPUTargetOptions.__mro__[1]._nrt"
DROP_REBUILD = "import numba.core.compiler; del numba.core.compiler.CompileResult._rebuild"
KILL_THE_COMPILER = """
import os, sys
if any("compiler_main" in word for word in sys.orig_argv):
    os.write(2, b"out of memory")
    os._exit(9)
"""


@pytest.fixture
def files(tmp_path, monkeypatch, empty_cache):
    """The one-point family's files in an empty cache."""
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), str(ROOT)]))
    return FamilyFiles(build_folder(VERSION), KernelFamily.ONE_POINT)


def log_text():
    return log_file().read_text(encoding="utf-8")


def at_every_start(tmp_path, code):
    (tmp_path / "sitecustomize.py").write_text(code)


def fill_cache(files):
    shutil.copytree(FULL_CACHE, files.ready.parent, dirs_exist_ok=True)


def solve_command():
    """Solve in a new process, check the proof, and return the lines of its standard error."""
    command = [sys.executable, "-m", "merge_gui", "solve", CASE, "--json"]
    ended = subprocess.run(command, capture_output=True, text=True, check=True)
    assert json.loads(ended.stdout)["status"] == "optimal"
    return ended.stderr.splitlines()


def wait_until(condition):
    while not condition():
        time.sleep(0.05)


def test_with_an_empty_cache_a_command_ends_while_one_compiler_goes_on(files):
    assert solve_command() == []
    wait_until(files.lock.is_held)
    assert solve_command() == []
    assert not files.ready.exists()
    assert log_text().count("compiles the exact method") == 1


def test_short_commands_end_up_with_a_full_cache_after_damage(files):
    fill_cache(files)
    # The smallest kernel is the quickest to compile, and both families use it.
    smallest = min(files.ready.parent.glob("*.kernel"), key=lambda file: file.stat().st_size)
    smallest.write_bytes(b"damaged")
    assert solve_command() == []
    wait_until(files.ready.exists)
    assert smallest.read_bytes() != b"damaged"
    assert solve_command() == []
    assert log_text().count("compiles the exact method") == 1


def test_without_numba_a_command_works_and_one_note_says_why(files, tmp_path):
    (tmp_path / "numba.py").write_text("raise ImportError('Numba needs an older NumPy')")
    (note,) = solve_command()
    assert "plain Python" in note
    assert "Numba needs an older NumPy" in note


@pytest.mark.parametrize("change", [RENAME_CACHE_ATTRIBUTE, DROP_REBUILD], ids=["cache", "rebuild"])
def test_a_numba_that_cannot_load_the_cache_costs_only_speed(files, tmp_path, change):
    fill_cache(files)
    at_every_start(tmp_path, change)
    (note,) = solve_command()
    assert "plain Python" in note


def test_a_numba_that_cannot_compile_is_named_and_its_traceback_is_logged(files, tmp_path):
    at_every_start(tmp_path, DROP_NRT_OPTION)
    solve_command()
    wait_until(files.failed.exists)
    (note,) = solve_command()
    assert "plain Python" in note
    assert "_nrt" in log_text()


def test_a_compiler_that_dies_is_given_up_and_its_last_words_are_logged(files, tmp_path):
    at_every_start(tmp_path, KILL_THE_COMPILER)
    program = (
        "import logging, solvers; logging.basicConfig(level='INFO');solvers.METHODS['exact'].load()"
    )
    log = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stderr
    assert log.count("WARNING") == 1
    assert "exit code 9" in log
    assert "out of memory" in log
