"""The main program of a worker process: it runs its parent's calls, one after another.

It exits as soon as its standard input closes, so it never outlives a parent that was killed.
"""

import logging
import logging.handlers
import os
import queue
import sys
import threading
import traceback
from collections.abc import Sequence
from typing import IO, NoReturn

from solvers.processes.messages import (
    STOP,
    CallRequest,
    Reply,
    decode,
    encode,
    read_packet,
    write_packet,
)
from solvers.validation import ScenarioError

_STOP_PACKET = encode(STOP)


class _Parent:
    """The worker's connection to its parent. Any thread may send."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._sending = threading.Lock()

    def send(self, kind: Reply, value: object, shared: Sequence[object] = ()) -> None:
        packet = encode((kind, value), shared)
        with self._sending:
            write_packet(self._stream, packet)


class _ParentLogHandler(logging.handlers.QueueHandler):
    """Sends records to the parent's log. The base class makes them fit for pickling."""

    def __init__(self, parent: _Parent) -> None:
        super().__init__(queue.SimpleQueue())
        self._parent = parent

    def enqueue(self, record: logging.LogRecord) -> None:
        self._parent.send(Reply.LOG_RECORD, record)


def _listen(calls: "queue.SimpleQueue[tuple[bytes, threading.Event]]") -> NoReturn:
    stop = threading.Event()
    while packet := read_packet(sys.stdin.buffer):
        if packet == _STOP_PACKET:
            stop.set()
        else:
            stop = threading.Event()
            calls.put((packet, stop))
    os._exit(0)


def _run(packet: bytes, stop: threading.Event, parent: _Parent) -> None:
    try:
        call: CallRequest = decode(packet)

        def report(progress: object) -> None:
            parent.send(Reply.PROGRESS, progress, call.arguments)

        answer = call.function(*call.arguments, stop.is_set, report)
        parent.send(Reply.ANSWER, answer, call.arguments)
    except ScenarioError as error:
        parent.send(Reply.ERROR, error)
    except Exception:
        failure = RuntimeError(f"A worker process failed:\n{traceback.format_exc()}")
        parent.send(Reply.ERROR, failure)


def main() -> NoReturn:
    """Serve the calls that arrive on standard input, replying on standard output."""
    parent = _Parent(os.fdopen(os.dup(1), "wb"))
    # Whatever a library prints must not get among the replies.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    logger = logging.getLogger("solvers")
    logger.addHandler(_ParentLogHandler(parent))
    logger.setLevel(logging.INFO)
    calls: queue.SimpleQueue[tuple[bytes, threading.Event]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=[calls], daemon=True).start()
    while True:
        _run(*calls.get(), parent)


if __name__ == "__main__":
    main()
