"""Makes printing safe when standard output or error is closed, missing, or on a full disk."""

import contextlib
import io
import os
import sys
from collections.abc import Iterator
from typing import Any, TextIO

_STDERR_DESCRIPTOR = 2


class GuardedStream:
    """Wraps a stream, and records the first write error in `failure` instead of raising it.

    The command can then finish its work and write its files.
    """

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.failure: OSError | None = None

    def write(self, text: str) -> int:
        with self._guard():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._guard():
            self._stream.flush()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    @contextlib.contextmanager
    def _guard(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self.failure = self.failure or error
            # Python flushes the stream again as it exits, which would fail in the same way. So
            # redirect the stream to the null device.
            with contextlib.suppress(OSError), _open_null_device() as null_device:
                os.dup2(null_device.fileno(), self._stream.fileno())


@contextlib.contextmanager
def guarded_streams() -> Iterator[GuardedStream]:
    """Replace standard output and error with guarded streams, and yield the one for output."""
    _fill_closed_descriptors()
    with _open_null_device() as null_device:
        output, errors = (
            _guard_stream(stream or null_device) for stream in (sys.stdout, sys.stderr)
        )
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(errors):
            try:
                yield output
            finally:
                output.flush()
                errors.flush()


def _guard_stream(stream: TextIO) -> GuardedStream:
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(errors="backslashreplace")
    return GuardedStream(stream)


def _fill_closed_descriptors() -> None:
    """Open the null device on any standard file descriptor that is closed.

    Otherwise the next file to be opened would get that descriptor, and with it whatever
    libraries print.
    """
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= _STDERR_DESCRIPTOR:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)


def _open_null_device() -> TextIO:
    return open(os.devnull, "w", encoding="utf-8")  # noqa: PTH123
