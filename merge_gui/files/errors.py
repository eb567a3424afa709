"""What goes wrong with files."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from solvers import ScenarioError


class FileError(ValueError):
    """A file that cannot be read or written. The message names it, the place and the cause."""


@contextmanager
def within(place: str | Path) -> Iterator[None]:
    """Put a file's name, or a place in it, before any error that arises inside."""
    try:
        yield
    except FileError as error:
        error.args = (f"{place}: {error}",)
        raise
    except ScenarioError as error:
        raise FileError(f"{place}: {error}") from None
