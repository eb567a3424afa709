"""JSON parsing with limits on size and depth, and with errors that give the line and column."""

import json
from pathlib import Path
from typing import Any

from merge_gui.files.errors import FileError, error_context
from merge_gui.files.storage.decoding import decode
from merge_gui.files.storage.reading import read_bytes
from solvers.validation import quote

# Far more than any of our files holds, and few enough to fit in memory.
_MAX_CONTAINERS = 2_000_000
_MAX_VALUES = 6_000_000


def read_json(path: Path) -> Any:
    """Return the parsed JSON of the file at `path`. Raises `FileError`, which names the file."""
    with error_context(path):
        return parse_json(decode(read_bytes(path)).text)


def parse_json(text: str, *, allow_repeated_keys: bool = False) -> Any:
    """Parse JSON text.

    Parameters
    ----------
    text : str
        The JSON.
    allow_repeated_keys : bool
        If true, the last value of a repeated key counts. If false, a repeated key is an error.

    Returns
    -------
    Any
        The parsed value. NaN and infinity are accepted here, so that the caller can refuse them
        with a message that names the field.

    Raises
    ------
    FileError
        If the text is not valid JSON, is too large or is nested too deeply.
    """
    containers = text.count("[") + text.count("{")
    if containers > _MAX_CONTAINERS or text.count(",") > _MAX_VALUES:
        raise FileError("the JSON holds too many values, or is nested too deeply")
    try:
        return json.loads(
            text, object_pairs_hook=None if allow_repeated_keys else _refuse_repeated_keys
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise FileError(f"{place}: not valid JSON: {error.msg.removesuffix(' at')}") from None
    except RecursionError:
        raise FileError("the JSON is nested too deeply") from None
    except FileError:
        # A repeated key. FileError is a ValueError, so the next clause would replace its message.
        raise
    except ValueError:
        raise FileError("the JSON holds a number with too many digits") from None


def _refuse_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                owner = f" of {quote(entries['id'])}" if "id" in entries else ""
                raise FileError(f"the key {quote(key)} is repeated in one object{owner}")
            seen.add(key)
    return entries


def looks_like_json(text: str) -> bool:
    """Return whether `text` begins with a brace or a bracket, after any white space."""
    return text.lstrip().startswith(("{", "["))
