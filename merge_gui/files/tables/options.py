"""The user's choices for importing a table or an airport, and the error that asks for one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from merge_gui.files.errors import FileError

TIME_FORMATS = ("seconds", "minutes", "hhmm", "spreadsheet")
DATE_ORDERS = ("day-first", "month-first")
DATES_OF = ("arrival", "departure")


@dataclass(frozen=True, kw_only=True)
class ImportOptions:
    """Choices for reading an arrival list or an airport. All are optional, and given by keyword.

    Where a choice is None, the import works it out from the file. If the file leaves the time
    column, the time format or the date order unclear, `open_scenario` raises `FileError`.

    Attributes
    ----------
    columns : mapping of str to str
        For a field such as "nominal" or "id", the header of its column, or the column's number
        counted from 1. An empty header leaves the field out.
    where : tuple of (str, str)
        Pairs of a header and a value. A row is kept if, for each header, it has one of the values.
        The header `date` with a value like 2026-01-14 picks a day, wherever the dates are.
    where_not : tuple of (str, str)
        Pairs of a header and a value. A row that has any of these values is left out.
    day : date or None
        The one day to keep.
    keep_excluded : bool
        Whether to keep rows that are marked as cancelled, diverted, departing or surface transport.
    drop_code_shares : bool
        Whether to keep only one row of an aircraft that is listed under several flight numbers.
    drop_repeats : bool
        Whether to keep only the first row of a flight that is listed several times on one day.
    separation : str or None
        The name of a preset, such as "icao", or a whole number of seconds, such as "90". It
        replaces the separation of any kind of file.
    time_format : {"seconds", "minutes", "hhmm", "spreadsheet"} or None
        The meaning of a bare number in the column of times.
    date_order : {"day-first", "month-first"} or None
        The meaning of a date like 01/02/2026.
    date_of : {"arrival", "departure"} or None
        Whether a column of dates gives the day of arrival or of departure.
    header_row : int or None
        The number of the header's row, counted from 1; 0 if the table has no header.
    encoding : str or None
        The encoding of a text file, such as "cp1251".
    sheet : str or None
        The name of a workbook's sheet, or the dotted path of a list in JSON.
    accelerate, decelerate : int
        The seconds that an aircraft can gain and lose, where the table gives no limit.
    airport : str or None
        The ICAO code of the airport to take from a file that has several.
    runways : tuple of str
        The runways whose arrivals are taken from an airport; by default its usual one.
    routes : tuple of str
        The routes that are taken from an airport: their names, "flown" for those that carry the
        file's traffic, or "all", which is the default.
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    where: tuple[tuple[str, str], ...] = ()
    where_not: tuple[tuple[str, str], ...] = ()
    day: date | None = None
    keep_excluded: bool = False
    drop_code_shares: bool = False
    drop_repeats: bool = False
    separation: str | None = None
    time_format: str | None = None
    date_order: str | None = None
    date_of: str | None = None
    header_row: int | None = None
    encoding: str | None = None
    sheet: str | None = None
    accelerate: int = 60
    decelerate: int = 1800
    airport: str | None = None
    runways: tuple[str, ...] = ()
    routes: tuple[str, ...] = ()


class OpenQuestion(FileError):
    """A table cannot be imported until the user makes a choice.

    Parameters
    ----------
    message : str
        The problem, with advice for the command line.
    option : str
        The choice that is needed: a field of `ImportOptions`, an aircraft's field that needs a
        column, or "dates" if one day must be picked.
    question : str
        The problem in words that do not mention the command line, for the import dialog.
    """

    def __init__(self, message: str, option: str = "", question: str = "") -> None:
        super().__init__(message)
        self.option = option
        self.question = question
