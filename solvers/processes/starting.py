"""Starting a child process that runs one of this project's modules.

`multiprocessing` is not used, because its children run the parent's main script again.
"""

import os
import subprocess
import sys
from typing import IO

_LOW_PRIORITY_NICENESS = 5


def start_module(
    module: str,
    *arguments: str,
    errors: int | IO[bytes] = subprocess.PIPE,
    detached: bool = False,
    low_priority: bool = False,
) -> "subprocess.Popen[bytes]":
    """Run `python -m module arguments` in a new process that imports what this one can.

    Parameters
    ----------
    module, arguments
        The module's full name, and its command-line arguments.
    errors
        Where the child's standard error goes: a file, or a pipe by default.
    detached
        Whether the child may outlive this process. It then has no standard input or output.
        Otherwise both are pipes. Either way, Ctrl-C at the terminal does not reach it.
    low_priority
        Whether the child gives way to other work, such as the window, when cores are short.

    Raises
    ------
    OSError
        If the process cannot be started.
    """
    windows_flags = 0
    if sys.platform == "win32":
        windows_flags = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP
        if low_priority:
            windows_flags |= subprocess.BELOW_NORMAL_PRIORITY_CLASS
    stream = subprocess.DEVNULL if detached else subprocess.PIPE
    child = subprocess.Popen(
        [sys.executable, "-P", "-m", module, *arguments],
        stdin=stream,
        stdout=stream,
        stderr=errors,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        # A process keeps its working folder in use, and the user may want to delete theirs.
        cwd=os.path.abspath(os.sep) if detached else None,  # noqa: PTH100
        process_group=0,
        creationflags=windows_flags,
    )
    if low_priority and sys.platform != "win32":
        own_niceness = os.getpriority(os.PRIO_PROCESS, 0)
        os.setpriority(os.PRIO_PROCESS, child.pid, own_niceness + _LOW_PRIORITY_NICENESS)
    return child
