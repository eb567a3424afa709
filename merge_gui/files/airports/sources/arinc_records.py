"""The fixed-width fields of ARINC 424, the format of published navigation data.

Each line of a file is one record. Columns count from 1, as in the standard.
"""

import re
from typing import NamedTuple

from merge_gui.files.errors import FileError
from solvers.airspace import Position
from solvers.validation import quote

RECORD_WIDTH = 132
# The last nine columns hold only a record number and a cycle date, which an extract may lack.
_MIN_RECORD_WIDTH = RECORD_WIDTH - 9
# By this column, a record has named its fix, or its procedure and transition.
_IDENTIFYING_WIDTH = 25
_POSITION = re.compile(r"([NS])(\d\d)([0-5]\d)(\d{4})([EW])(\d{3})([0-5]\d)(\d{4})", re.ASCII)


class ArincRecord(NamedTuple):
    """One record of an ARINC 424 file: its `line` number and its `text`.

    In the methods, `first` and `last` are columns, and both belong to the field. A method that
    reads a number returns None for a blank field, and raises `FileError` for a malformed one.
    `expected` says in that error what the field should hold, such as "a course".
    """

    line: int
    text: str

    @property
    def kind(self) -> str:
        """The section and subsection codes, such as `PE` for a STAR."""
        section = self.text[4]
        # Most airport records have their subsection after the airport's code.
        if section == "P" and not self.field(6, 6):
            return section + self.field(13, 13)
        return section + self.field(6, 6)

    @property
    def fix(self) -> str:
        """For a leg of a procedure, the name of its fix, or ""."""
        return self.field(30, 34)

    @property
    def fix_kind(self) -> str:
        """For a leg of a procedure, the `kind` of the record that defines its fix."""
        return self.field(37, 38)

    @property
    def leg_type(self) -> str:
        """For a leg of a procedure, its path and termination, such as `TF` for track to fix."""
        return self.field(48, 49)

    @property
    def navaid(self) -> str:
        """For a leg of a procedure, the name of its recommended navaid, or ""."""
        return self.field(51, 54)

    def check_width(self) -> None:
        """Raise `FileError` if the line is too short or too long to be a record."""
        if len(self.text.rstrip()) > RECORD_WIDTH or len(self.text) < _MIN_RECORD_WIDTH:
            raise FileError(
                f"line {self.line:,} has {len(self.text):,} columns, "
                f"and an ARINC 424 record has {RECORD_WIDTH}"
            )

    def field(self, first: int, last: int) -> str:
        """Return the text of a field, without the spaces around it."""
        return self.text[first - 1 : last].strip()

    def is_primary(self, column: int) -> bool:
        """Return whether the continuation number in `column` marks this as a primary record."""
        return self.field(column, column) in ("", "0", "1")

    def number(self, first: int, last: int, expected: str) -> int | None:
        """Return the whole number in a field."""
        text = self.field(first, last)
        if not text:
            return None
        if not re.fullmatch(r"[+-]?[0-9]+", text):
            raise self.field_error(first, last, expected)
        return int(text)

    def tenths(self, first: int, last: int, expected: str) -> float | None:
        """Return the value of a field that is written in tenths: 12.5 for `125`."""
        number = self.number(first, last, expected)
        return None if number is None else number / 10

    def course(self, first: int, variation: float) -> float | None:
        """Return the course in the four columns from `first`, in degrees true.

        It is written in tenths of a degree magnetic, or in whole degrees true followed by T.
        `variation` is the magnetic variation in degrees, positive to the east.
        """
        if self.field(first + 3, first + 3) == "T":
            return self.number(first, first + 2, "a course")
        magnetic = self.tenths(first, first + 3, "a course")
        return None if magnetic is None else round(magnetic + variation, 1) % 360

    def feet(self, first: int) -> int | None:
        """Return the altitude in feet in the five columns from `first`; None if unknown."""
        text = self.field(first, first + 4)
        if text in ("UNKNN", "UNLTD"):
            return None
        if text.startswith("FL"):
            return 100 * (self.number(first + 2, first + 4, "a flight level") or 0)
        return self.number(first, first + 4, "an altitude")

    def position(self, first: int = 33) -> Position:
        """Return the position in the 19 columns from `first`. Raises `FileError` if it has none."""
        if found := _POSITION.fullmatch(self.field(first, first + 18)):
            latitude = _degrees(*found.groups()[:4])
            longitude = _degrees(*found.groups()[4:])
            if abs(latitude) <= 90 and abs(longitude) <= 180:
                return Position(latitude, longitude)
        raise self.field_error(first, first + 18, "a position like N34120250W118213120")

    def field_error(self, first: int, last: int, expected: str) -> FileError:
        """Return an error that quotes a field, with its line and columns."""
        columns = f"columns {first}–{last}" if first < last else f"column {first}"
        place = f"line {self.line:,}, {columns}"
        return FileError(f"{place}: {quote(self.field(first, last))} is not {expected}")


def split_records(text: str) -> list[ArincRecord]:
    """Return the records in a file's `text`, without its headers and empty lines.

    A record of the wrong length is returned too, so that it spoils only what needs it. Raises
    `FileError` if a line is too short to tell what it is about.
    """
    records = []
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), start=1):
        if line.strip(" \x1a") and not line.startswith(("HDR", "EOF", "VOL")):
            records.append(ArincRecord(number, line))
            if len(line) < _IDENTIFYING_WIDTH:
                records[-1].check_width()
    return records


def _degrees(hemisphere: str, degrees: str, minutes: str, hundredths_of_seconds: str) -> float:
    angle = int(degrees) + int(minutes) / 60 + int(hundredths_of_seconds) / 360_000
    return -angle if hemisphere in "SW" else angle
