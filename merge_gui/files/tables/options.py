"""What the user can settle about a table, and the error that asks for it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from merge_gui.files.errors import FileError

TIME_FORMATS = ("seconds", "hhmm", "spreadsheet")
DATE_ORDERS = ("day-first", "month-first")


@dataclass(frozen=True, kw_only=True)
class ImportOptions:
    """None leaves a choice to the file, which is refused where it does not make it clear."""

    columns: Mapping[str, str] = field(default_factory=dict)
    """The header of each field's column; an empty header leaves the field out."""
    where: tuple[tuple[str, str], ...] = ()
    """Headers and values. A row must have one of the values given for each header."""
    separation: str | None = None
    """A preset's name, or whole seconds."""
    time_format: str | None = None
    """What a bare number is: one of `TIME_FORMATS`."""
    date_order: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    accelerate: int = 60
    decelerate: int = 1800
    """The window of an aircraft for which the table gives none."""


class OpenQuestion(FileError):
    """A table that can be read in several ways. `option` is the field that settles it."""

    def __init__(self, message: str, option: str = "", question: str = "") -> None:
        super().__init__(message)
        self.option = option
        self.question = question
        """The same in words that do not mention the command line."""
