"""The main program of the background process that compiles kernels into the cache.

Its arguments are the build's folder and the family to compile first. It then compiles the other
family too. It outlives the program that started it, so even short commands fill the cache.
"""

import contextlib
import gc
import sys
import time
import traceback
from pathlib import Path

from solvers.exact.approaches import KernelFamily
from solvers.exact.compilation.cache import FamilyFiles, remove_unused_builds
from solvers.exact.compilation.warm_up import call_every_kernel
from solvers.locks import FileLock

# A process that asks whether the lock is held takes it for an instant, so one refusal means little.
_LOCK_ATTEMPTS = 5
_LOCK_RETRY_S = 0.05
# numba makes millions of objects. With Python's usual threshold, a tenth of the compile time goes
# on collecting garbage.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def describe(error: BaseException) -> str:
    """Return an error's type and the first line of its message."""
    first_line = str(error).strip().partition("\n")[0]
    return f"{type(error).__name__}: {first_line}"


def _compile(folder: Path, family: KernelFamily) -> None:
    # Imported here, so that a numba which cannot be imported is recorded as the failure.
    from solvers.exact.compilation.numba_compiler import NumbaCompiler

    compiler = NumbaCompiler(folder, may_compile=True)
    call_every_kernel(family, compiler)
    if compiler.save_error is not None:
        raise compiler.save_error
    # The code is of use only if another process can load it.
    call_every_kernel(family, NumbaCompiler(folder, may_compile=False))


def _is_another_compiling(lock: FileLock) -> bool:
    """Take the lock if it is free. On a disk that has no locks, the answer is no."""
    for _ in range(_LOCK_ATTEMPTS):
        if lock.take():
            return False
        time.sleep(_LOCK_RETRY_S)
    return lock.is_held()


def main(folder: Path, first: KernelFamily) -> int:
    """Compile each family that nobody else has or is compiling. Return the exit code."""
    for family in sorted(KernelFamily, key=lambda each: each is not first):
        files = FamilyFiles(folder, family)
        if _is_another_compiling(files.lock):
            break
        try:
            if not files.ready.exists():
                _compile(folder, family)
                files.ready.touch()
                files.failed.unlink(missing_ok=True)
        except Exception as error:
            with contextlib.suppress(OSError):
                files.failed.write_text(
                    f"{describe(error)}\n{traceback.format_exc()}", encoding="utf-8"
                )
            return 1
        finally:
            files.lock.remove()
    remove_unused_builds(folder.parent)
    return 0


if __name__ == "__main__":
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    sys.exit(main(Path(sys.argv[1]), KernelFamily(sys.argv[2])))
