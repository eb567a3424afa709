"""Conversion between the JSON objects of a scenario file and the fields of dataclasses."""

import dataclasses
import difflib
from collections.abc import Callable, Collection
from typing import Any, TypeVar

from merge_gui.files.errors import FileError, error_context
from solvers.validation import quote

FORMAT = "mergepoint-scenario"
VERSION = 2

# Release 1.0.0 ignored these keys with a warning, so a file of version 1 must still ignore them.
_SINCE_VERSION_2 = {"points", "between_finals", "to", "final", "chart", "kept_criteria", "study"}
_SINCE_VERSION_2 |= {"shape", "miles", "knots", "leg_seconds", "levels"}

_Part = TypeVar("_Part")


class ObjectReader:
    """Checks the JSON objects of one scenario file, and collects warnings for the user.

    `content` is the whole parsed file. Raises `FileError` if it is not a scenario file of a
    version that this program reads.

    Attributes
    ----------
    version : int
        The file's version.
    remarks : list of str
        Warnings other than those about unknown keys. Callers add to it.
    """

    def __init__(self, content: object) -> None:
        self.version = _read_version(content)
        self.remarks: list[str] = []
        self._hints_by_unknown_key: dict[tuple[str, str], str] = {}

    def notes(self) -> list[str]:
        """Return all warnings so far: one for each unknown key, and then the remarks."""
        return [
            f"Unknown key {quote(key)} in {place} was ignored.{hint}"
            for (place, key), hint in self._hints_by_unknown_key.items()
        ] + self.remarks

    def read_list(
        self, owner: dict[str, Any], key: str, read: Callable[["ObjectReader", object], _Part]
    ) -> tuple[_Part, ...]:
        """Return `read(self, entry)` for each entry of the list `owner[key]`, which may be absent.

        Raises `FileError`, with the number of the entry at fault.
        """
        parts = []
        for number, entry in enumerate(optional_list(owner, key), start=1):
            with error_context(f"{key}, entry {number}"):
                parts.append(read(self, entry))
        return tuple(parts)

    def fields(self, kind: type, entry: object, place: str) -> dict[str, Any]:
        """Return the keyword arguments for the dataclass `kind` from the JSON object `entry`.

        `place` names the object in messages. Raises `FileError` if `entry` is not an object, or
        lacks a field that has no default.
        """
        fields = dataclasses.fields(kind)
        required = [field.name for field in fields if field.default is dataclasses.MISSING]
        return self.entries(entry, place, [field.name for field in fields], required)

    def entries(
        self, entry: object, place: str, known: Collection[str], required: Collection[str]
    ) -> dict[str, Any]:
        """Return the known keys of a JSON object, and record a warning for each unknown one.

        Parameters
        ----------
        entry : object
            The parsed JSON value. A key whose value is null counts as absent.
        place : str
            The object's name in messages, such as "a route".
        known, required : collection of str
            The keys that it may have, and those that it must have.

        Returns
        -------
        dict
            The known keys that are present, with their values.

        Raises
        ------
        FileError
            If `entry` is not an object, or lacks a required key.
        """
        if not isinstance(entry, dict):
            raise FileError(f"{place} must be an object in braces, not {quote(entry)}")
        too_new = _SINCE_VERSION_2.intersection(known) if self.version < 2 else set()
        known = [key for key in known if key not in too_new]
        for key in too_new.intersection(entry):
            self._hints_by_unknown_key[place, key] = ' It needs "version": 2.'
        unknown = [key for key in entry if key not in known]
        for key in required:
            if entry.get(key) is None:
                similar = difflib.get_close_matches(key, unknown[:100], 1)
                hint = f"; is {quote(similar[0])} a misspelling of it?" if similar else ""
                raise FileError(f"{place} has no {key!r}{hint}")
        for key in unknown:
            if (place, key) not in self._hints_by_unknown_key:
                similar = difflib.get_close_matches(key[:50], known, 1)
                hint = f" Was {similar[0]!r} meant?" if similar else ""
                self._hints_by_unknown_key[place, key] = hint
        return {key: value for key, value in entry.items() if key in known and value is not None}


def optional_list(owner: dict[str, Any], key: str) -> list[Any]:
    """Return the list `owner[key]`, or [] if it is absent. Raises `FileError` for a non-list."""
    value = owner.get(key, [])
    if not isinstance(value, list | tuple):
        raise FileError(f"{key!r} must be a list, not {quote(value)}")
    return list(value)


def non_default_fields(value: Any) -> dict[str, Any]:
    """Return the fields of the dataclass instance `value` that differ from their defaults."""
    return {
        field.name: getattr(value, field.name)
        for field in dataclasses.fields(value)
        if getattr(value, field.name) != field.default
    }


def int_if_whole(value: Any) -> Any:
    """Return a whole float as an int, so that JSON shows no `.0`, and any other `value` as is."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _read_version(content: object) -> int:
    given = content.get("format") if isinstance(content, dict) else None
    if not isinstance(content, dict) or given != FORMAT:
        found = "it has no 'format'" if given is None else f"its format is {quote(given)}"
        raise FileError(f"this is not a scenario file: {found}, where {FORMAT!r} is needed")
    version = content.get("version")
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        raise FileError(f"'version' must be 1 or {VERSION}, not {quote(version)}")
    if version > VERSION:
        raise FileError(
            f"the file is of version {quote(version)}, and this program reads up to version "
            f"{VERSION}: a newer Mergepoint is needed"
        )
    return int(version)
