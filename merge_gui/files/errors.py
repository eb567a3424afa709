"""The error raised for a bad file, and a way to add the location to its message."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from solvers import ScenarioError


class FileError(ValueError):
    """A file cannot be read or written, or its content is invalid.

    The message is meant for the user. It gives the file, the location in it and the cause, as in
    `list.csv: row 7: a quotation mark is never closed`.
    """


@contextmanager
def error_context(place: str | Path) -> Iterator[None]:
    """Put `place`, a file's name or a location in it, before the message of an error in the block.

    A `FileError` keeps its class, and a `ScenarioError` becomes a `FileError`. Other exceptions
    pass unchanged.
    """
    try:
        yield
    except FileError as error:
        error.args = (f"{place}: {error}",)
        raise
    except ScenarioError as error:
        raise FileError(f"{place}: {error}") from None
