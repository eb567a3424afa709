"""How the solver benchmarks take their times and memory."""

import ctypes
import multiprocessing
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from solvers import METHODS, Status, solve

REPEATS = 5


def proof_seconds(scenario, cost=None):
    """The median time of a whole call of `solve`, checker included, each on a fresh copy."""
    METHODS["exact"].load(scenario)
    runs = []
    for _ in range(REPEATS):
        fresh, started = scenario.replace(), time.perf_counter()
        result = solve(fresh)
        runs.append(time.perf_counter() - started)
        assert result.status is Status.OPTIMAL, result.message
        assert cost is None or abs(result.cost - cost) < 0.005
    return statistics.median(runs)


def apart(function, *arguments):
    """In a new process: memory is then its own, and OR-Tools' HiGHS cannot meet SciPy's."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def solve_alone(scenario, time_limit):
    METHODS["exact"].load(scenario)
    started = time.perf_counter()
    result = solve(scenario, time_limit=time_limit)
    assert result.safe
    return result.cost, result.bound, time.perf_counter() - started, memory_in_use("VmHWM")


def memory_in_use(figure):
    """`VmHWM` is the peak, and `VmRSS` the present."""
    if sys.platform != "linux":
        return "memory not measured"
    # Unlike getrusage, these figures are not inherited from the parent process.
    status = Path("/proc/self/status").read_text(encoding="ascii")
    kilobytes = int(status.partition(f"{figure}:")[2].split()[0])
    return f"{kilobytes / 1024:.0f} MB"


class _HeapFigures(ctypes.Structure):
    _fields_ = (("sizes", ctypes.c_size_t * 10),)


def heap_in_use():
    """What glibc has handed out and not got back. Resident memory also counts what it keeps."""
    if sys.platform != "linux" or not hasattr(libc := ctypes.CDLL(None), "mallinfo2"):
        return "heap not measured"
    libc.mallinfo2.restype = _HeapFigures
    sizes = libc.mallinfo2().sizes
    mapped, in_arenas = sizes[4], sizes[7]
    return f"{(mapped + in_arenas) / 2**20:.0f} MB on the C heap"


def in_ms(seconds):
    return f"{seconds * 1000:,.0f} ms"
