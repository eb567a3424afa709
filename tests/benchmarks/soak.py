"""A random user's long session, with the threads, objects and memory after each round."""

import argparse
import functools
import gc
import os
import sys
import tempfile
import traceback
from pathlib import Path

from PySide6.QtGui import QPixmapCache

from merge_gui.app import create_application
from merge_gui.state.garbage import MainThreadCollector, return_free_memory
from merge_gui.views.traffic.look import Look
from solvers import BlockMemory
from tests.benchmarks.measuring import heap_in_use, memory_in_use
from tests.merge_gui.random_user import RandomUser
from tests.merge_gui.views.user import User

STEPS = 250


def main(rounds, seed, without_caches):
    faults = []
    sys.excepthook = lambda *fault: faults.append(traceback.print_exception(*fault))
    create_application()
    with tempfile.TemporaryDirectory() as home, MainThreadCollector():
        os.environ["MERGEPOINT_HOME"] = home
        somebody = RandomUser(user := User(), seed, Path(home), thorough=True)
        for done in range(STEPS, (rounds + 1) * STEPS, STEPS):
            somebody.wander(STEPS)
            threads, objects = somebody.rest()
            if without_caches:
                _empty_caches()
            return_free_memory()
            print(
                f"{done} steps: {threads} threads, {objects} Qt objects,",
                f"{sys.getallocatedblocks():,} Python blocks, {heap_in_use()},",
                f"{memory_in_use('VmRSS')} resident",
                flush=True,
            )
        user.leave()
    played = somebody.trainee
    print(
        f"{len(faults)} exceptions; a safe schedule was checked {somebody.safe_sightings} times;",
        f"{played.moves} moves, {played.clearances} clearances and {played.debriefs} debriefs",
    )
    return bool(faults)


def _empty_caches():
    for name, module in list(sys.modules.items()):
        if name.startswith(("solvers.", "merge_gui.")):
            for each in vars(module).values():
                if isinstance(each, functools._lru_cache_wrapper):
                    each.cache_clear()
    # Laid-out text, solved blocks and Qt's pixmaps are kept by objects rather than by functions.
    gc.unfreeze()
    for each in gc.get_objects():
        if isinstance(each, Look):
            each._typeset.cache_clear()
        elif isinstance(each, BlockMemory):
            each.__init__()
    QPixmapCache.clear()
    gc.collect()
    gc.freeze()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=20, help=f"of {STEPS} steps each")
    parser.add_argument("--seed", type=int, default=2)
    parser.add_argument(
        "--without-caches",
        action="store_true",
        help="empty the caches before each count, so that only a leak can grow",
    )
    sys.exit(main(**vars(parser.parse_args())))
