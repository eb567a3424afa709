"""Whether compiled kernels can be used now, and starting their compilation if they cannot.

Nothing waits for the compiler: until a family of kernels is stored, solves run it as plain Python.
The same goes for good if numba cannot be imported or cannot compile. One warning then says why.
"""

import contextlib
import logging
import subprocess
import threading
from pathlib import Path

from solvers.exact.approaches import KernelFamily
from solvers.exact.compilation.cache import FamilyFiles, build_folder
from solvers.exact.compilation.compiler_main import describe
from solvers.exact.compilation.warm_up import call_every_kernel
from solvers.exact.kernels.running import Compiler
from solvers.processes.starting import start_module

# A compiling process ends without a result if it is killed, or if it gave way to one that was.
_MAX_STARTS = 2

_log = logging.getLogger(__name__)


class CompiledKernels:
    """This process's access to the compiled kernels. Any thread may use it."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._folder: Path | None = None
        self._loaded: dict[KernelFamily, Compiler] = {}
        self._failed: set[KernelFamily] = set()
        self._started: dict[KernelFamily, list[subprocess.Popen[bytes]]] = {
            each: [] for each in KernelFamily
        }

    def load(self, family: KernelFamily) -> Compiler | None:
        """Return a family's compiled kernels, or None if they cannot be had at the moment.

        Loading takes about a second, once. If the kernels are not stored, this starts a process
        that compiles them, and does not wait for it.
        """
        if family in self._loaded:
            return self._loaded[family]
        with self._lock:
            if not self.is_compiling(family) and family not in self._failed:
                self._load_stored(family)
            return self._loaded.get(family)

    def is_compiling(self, family: KernelFamily) -> bool:
        """Return whether a family is on its way: not stored yet, and not known to fail.

        This starts the compiling process if none is at work.
        """
        if family in self._loaded or family in self._failed:
            return False
        with self._lock:
            try:
                return self._keep_compiling(family)
            except Exception as error:
                self._give_up(family, error)
                return False

    def _build_folder(self) -> Path:
        if self._folder is None:
            # numba is slow to import, so it is imported only for the first solve.
            from solvers.exact.compilation.numba_compiler import VERSION

            self._folder = build_folder(VERSION)
        return self._folder

    def _keep_compiling(self, family: KernelFamily) -> bool:
        files = FamilyFiles(self._build_folder(), family)
        started = self._started[family]
        # Asked first, because the process may finish between the two questions.
        at_work = any(child.poll() is None for child in started) or files.lock.is_held()
        if files.ready.exists():
            return False
        if files.failed.exists():
            reason, _, details = files.failed.read_text(encoding="utf-8").partition("\n")
            if not at_work and not started:
                # The cause may have been mended since. If so, the next run finds the code stored.
                self._start_compiler(family, files)
            raise _CompilerFailure(reason or "the compiler could not write its files", details)
        if not at_work:
            if len(started) >= _MAX_STARTS:
                reason = f"the compiler ended with exit code {started[-1].returncode}"
                raise _CompilerFailure(reason, files.errors.read_text("utf-8", errors="replace"))
            self._start_compiler(family, files)
        return True

    def _start_compiler(self, family: KernelFamily, files: FamilyFiles) -> None:
        # The user may have deleted the cache since it was made.
        files.errors.parent.mkdir(parents=True, exist_ok=True)
        with files.errors.open("wb") as errors:
            child = start_module(
                "solvers.exact.compilation.compiler_main",
                str(self._build_folder()),
                family,
                errors=errors,
                detached=True,
                low_priority=True,
            )
        self._started[family].append(child)
        _log.info("Process %d compiles the exact method into %s.", child.pid, self._folder)

    def _load_stored(self, family: KernelFamily) -> None:
        from solvers.exact.compilation.numba_compiler import NotStored, NumbaCompiler

        if family in self._loaded:
            return
        compiler = NumbaCompiler(self._build_folder(), may_compile=False)
        try:
            call_every_kernel(family, compiler)
        except NotStored as error:
            self._compile_again(family, error)
        except Exception as error:
            self._give_up(family, error)
        else:
            # Should a solve call a kernel with types that the warm-up did not, it must not fail.
            compiler.may_compile = True
            self._loaded[family] = compiler

    def _compile_again(self, family: KernelFamily, error: Exception) -> None:
        ready = FamilyFiles(self._build_folder(), family).ready
        if len(self._started[family]) < _MAX_STARTS:
            with contextlib.suppress(OSError):
                ready.unlink(missing_ok=True)
                self.is_compiling(family)
                return
        self._give_up(family, error)

    def _give_up(self, family: KernelFamily, error: Exception) -> None:
        _log.info("The %s kernels cannot be compiled or loaded.", family, exc_info=error)
        if not self._failed:
            reason = error if isinstance(error, _CompilerFailure) else describe(error)
            _log.warning(
                "The exact method runs slowly, as plain Python, because its compiled code is not"
                " available (%s). Its results are the same.",
                reason,
            )
        self._failed.add(family)


class _CompilerFailure(Exception):
    """The compiling process failed. `reason` is one line for the user, and `details` is logged."""

    def __init__(self, reason: str, details: str) -> None:
        super().__init__(reason)
        self.add_note(details)


compiled_kernels = CompiledKernels()
