"""A worker process, as its parent sees it: a place to run a function on another core."""

import contextlib
import logging
import math
import queue
import threading
import time
from collections.abc import Callable
from typing import IO, Any, TypeVar, cast

from solvers.processes.messages import (
    STOP,
    CallRequest,
    Reply,
    decode,
    encode,
    read_packet,
    write_packet,
)
from solvers.processes.starting import start_module

_POLL_S = 0.01

_Answer = TypeVar("_Answer")
_log = logging.getLogger(__name__)


class CallAbandoned(Exception):
    """A call was told to stop and gave no answer in time, so its process was ended."""


class Worker:
    """A child process that runs one call at a time, and can be used again until it is closed.

    What the child logs, or writes to its standard error, goes to this process's log.
    With `low_priority` it gives way to other work when cores are short.
    """

    def __init__(self, *, low_priority: bool = False) -> None:
        self._process = start_module("solvers.processes.worker_main", low_priority=low_priority)
        self._replies: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._requests: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        # A pipe blocks until the other end is ready, and a caller must always be free to stop.
        self._threads = [
            threading.Thread(target=job, args=[stream], name="worker pipe", daemon=True)
            for job, stream in (
                (self._write_requests, self._process.stdin),
                (self._read_replies, self._process.stdout),
                (self._log_errors, self._process.stderr),
            )
        ]
        for thread in self._threads:
            thread.start()

    @property
    def alive(self) -> bool:
        """Whether the process is running, and so can take a call."""
        return self._process.poll() is None

    def call(
        self,
        function: Callable[..., _Answer],
        *arguments: object,
        stop: Callable[[], bool] = lambda: False,
        on_progress: Callable[[Any], None] = lambda progress: None,
        grace_s: float = 0.0,
    ) -> _Answer:
        """Run `function(*arguments, stop, report)` in the process, and wait for its answer.

        Parameters
        ----------
        function, arguments
            They must be picklable. Where an answer refers to one of `arguments`, it holds the
            caller's own object and not a copy.
        stop
            Polled in this thread. Once it is true, so is the `stop()` that `function` receives.
        on_progress
            Called in this thread with each value that `function` passes to `report`.
        grace_s
            The seconds that `function` has to answer after the stop.

        Raises
        ------
        CallAbandoned
            If those seconds ran out. The worker is then closed.
        ScenarioError
            If `function` raised it.
        RuntimeError
            If `function` raised anything else, or the process died.
        """
        self._requests.put(encode(CallRequest(function, arguments)))
        deadline = math.inf
        while time.monotonic() < deadline:
            if deadline == math.inf and stop():
                self._requests.put(encode(STOP))
                deadline = time.monotonic() + grace_s
            match self._next_reply(arguments):
                case Reply.ANSWER, answer:
                    return cast(_Answer, answer)
                case Reply.ERROR, error:
                    raise error
                case Reply.PROGRESS, progress:
                    on_progress(progress)
                case Reply.LOG_RECORD, record:
                    logging.getLogger(record.name).handle(record)
        self.close()
        raise CallAbandoned

    def close(self) -> None:
        """End the process at once, whatever it is doing."""
        self._process.kill()
        self._process.wait()
        self._requests.put(None)
        for thread in self._threads:
            thread.join()

    def _next_reply(self, arguments: tuple[object, ...]) -> Any:
        try:
            packet = self._replies.get(timeout=_POLL_S)
        except queue.Empty:
            return None
        if packet is None:
            self.close()
            raise RuntimeError(f"A worker process ended with exit code {self._process.returncode}.")
        return decode(packet, arguments)

    def _write_requests(self, stream: IO[bytes]) -> None:
        # If the child has died, the end of its replies says so.
        with contextlib.suppress(OSError), stream:
            while packet := self._requests.get():
                write_packet(stream, packet)

    def _read_replies(self, stream: IO[bytes]) -> None:
        with stream:
            while packet := read_packet(stream):
                self._replies.put(packet)
        self._replies.put(None)

    def _log_errors(self, stream: IO[bytes]) -> None:
        with stream:
            for line in stream:
                text = line.decode(errors="replace").rstrip()
                _log.error("Worker process %d: %s", self._process.pid, text)
