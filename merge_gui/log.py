"""The set-up of `logging`, shared by the window and the command line.

What `merge_gui` and `solvers` log, from INFO up, is appended to one rotating file. A warning from
`solvers` is also a note for the user, which the window and the command line each show in their own
way. Errors and tracebacks go to the file only. A failure to log is never raised or printed.
"""

import contextlib
import logging
from collections.abc import Callable, Iterator
from pathlib import Path

from merge_gui import __version__

MAX_LOG_BYTES = 1_000_000
"""A larger log is renamed to `errors.old.log`, in place of the previous one."""

_FORMAT = (
    f"%(asctime)s Mergepoint {__version__} (process %(process)d) "
    "%(levelname)s %(name)s: %(message)s"
)


class _LogFileHandler(logging.Handler):
    """Appends each record to the log, and keeps the file closed between records.

    Several processes can therefore share the log. `RotatingFileHandler` keeps its file open, so it
    would go on writing to a file that another process has rotated or, on Windows, block rotation.
    """

    def __init__(self) -> None:
        super().__init__(logging.INFO)
        self.setFormatter(logging.Formatter(_FORMAT))
        self.last_record_written = False

    def emit(self, record: logging.LogRecord) -> None:
        self.last_record_written = False
        with contextlib.suppress(Exception):
            entry = f"{self.format(record)}\n".encode(errors="backslashreplace")
            path = log_file()
            _rotate_if_full(path)
            # One unbuffered write, so that the entries of two processes do not mix.
            with path.open("ab", buffering=0) as file:
                self.last_record_written = file.write(entry) == len(entry)


class _NoteHandler(logging.Handler):
    """Passes each distinct warning to a function, as one line of text."""

    def __init__(self, show: Callable[[str], None]) -> None:
        super().__init__(logging.WARNING)
        self._show = show
        self._shown: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno != logging.WARNING:
            return
        with contextlib.suppress(Exception):
            note = " ".join(record.getMessage().split())
            if note not in self._shown:
                self._shown.add(note)
                self._show(note)


_file_handler = _LogFileHandler()


def log_file() -> Path:
    """The path of the log. The file does not exist until something is logged."""
    # Imported here because it loads NumPy, which `mergepoint --help` does not need.
    from merge_gui.locations import data_folder

    return data_folder() / "errors.log"


def start_logging() -> None:
    """Send the records of both packages to the log file. Calling it again changes nothing.

    It is never undone: without a handler, Python would print a record that comes during the exit.
    """
    for package in ("merge_gui", "solvers"):
        logger = logging.getLogger(package)
        logger.setLevel(logging.INFO)
        logger.addHandler(_file_handler)


def last_record_was_written() -> bool:
    """Whether the latest record reached the log file."""
    return _file_handler.last_record_written


@contextlib.contextmanager
def showing_notes(show: Callable[[str], None]) -> Iterator[None]:
    """While entered, call `show` once with each warning of `solvers`, in the thread that logs."""
    logger = logging.getLogger("solvers")
    handler = _NoteHandler(show)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)


def _rotate_if_full(path: Path) -> None:
    # The file may be absent, or another process may be writing or rotating it. The record is then
    # appended all the same, and the next one tries again.
    with contextlib.suppress(OSError):
        if path.stat().st_size > MAX_LOG_BYTES:
            path.replace(path.with_suffix(".old.log"))
