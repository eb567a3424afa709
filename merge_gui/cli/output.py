"""Printing for the commands: text, tables, JSON and a progress bar, and stopping on Ctrl-C.

Control characters are escaped, so that text from a user's file cannot act on the terminal.
"""

import json
import re
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from solvers import Result

_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def printable(text: object) -> str:
    """Return `text` as a string in which each control character is replaced by its escape."""
    return _CONTROL_CHARACTER.sub(
        lambda match: match[0].encode("unicode_escape").decode(), str(text)
    )


def print_line(text: str = "") -> None:
    """Print a line on standard output."""
    print(printable(text))


def warn(text: str) -> None:
    """Print a line on standard error."""
    print(printable(text), file=sys.stderr)


def print_json(value: object) -> None:
    print(json.dumps(value, indent=1, allow_nan=False))


def print_table(headers: Sequence[str], rows: Sequence[Sequence[object]], align: str) -> None:
    """Print aligned columns. `align` has `<` (left) or `>` (right) for each column."""
    table = [["" if cell is None else printable(cell) for cell in row] for row in (headers, *rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        cells = zip(row, align, widths, strict=True)
        print("  ".join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip())


def format_number(value: float | None) -> str:
    """Format a number with up to four decimals and no trailing zeros. None gives no text."""
    return "" if value is None else f"{value:.4f}".rstrip("0").rstrip(".")


def exit_code(result: Result) -> int:
    """Return 0 if the result has a safe schedule, and otherwise 1."""
    return 0 if result.safe else 1


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float | None, str], None]]:
    """Show a progress bar on standard error, if that is a terminal, and erase it at the end.

    Yields a function `show(fraction, text)`. A fraction of None means that the progress is unknown.
    """
    if not sys.stderr.isatty():
        yield lambda fraction, text: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (
        TextColumn(title),
        BarColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}"),
    )
    with Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=None)

        def show(fraction: float | None, text: str) -> None:
            total = None if fraction is None else 1
            bar.update(task, total=total, completed=fraction or 0, description=text)

        yield show


@contextmanager
def stop_on_interrupt() -> Iterator[Callable[[], bool]]:
    """Yield a function that returns True once Ctrl-C has been pressed.

    A second Ctrl-C raises `KeyboardInterrupt` as usual. Outside the main thread, which alone can
    handle signals, the function always returns False.
    """
    stopped = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield stopped.is_set
        return

    def on_interrupt(*_: object) -> None:
        stopped.set()
        signal.signal(signal.SIGINT, previous_handler)

    previous_handler = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield stopped.is_set
    finally:
        signal.signal(signal.SIGINT, previous_handler)
