"""Formatting of the lists and options that appear in import notes and error messages."""

import re
from collections.abc import Sequence

from solvers.validation import quote

_MAX_EXAMPLES = 8
_ADVICE = re.compile(r"; --(column|where|time|date|encoding|sheet|header)[ -][^;]*\.$")
TICK_BOXES = {
    "keep_excluded": "Keep cancelled, diverted, departing and surface transport",
    "drop_code_shares": "Drop code-shares",
    "drop_repeats": "Drop repeats",
}
"""The label in the import dialog of each yes-or-no field of `ImportOptions`."""
_ROW_FILTERS = {
    r"--where date=[\d-]+": "the choice of “Day”",
    r'--where ("[^"]*"|\S+) and the like leave': "“Only rows where” leaves",
}


def short_list(items: Sequence[object], limit: int = _MAX_EXAMPLES, separator: str = ", ") -> str:
    """Join the first `limit` of `items` with `separator`, and count the rest: `A, B and 3 more`."""
    rest = f" and {len(items) - limit:,} more" if len(items) > limit else ""
    return separator.join(map(str, items[:limit])) + rest


def short_quoted_list(items: Sequence[str], limit: int = _MAX_EXAMPLES) -> str:
    """Join the first `limit` of `items`, each in quotes, and count the rest."""
    return short_list([quote(each) for each in items], limit)


def row_numbers(numbers: Sequence[int]) -> str:
    """Return a phrase that lists the first few row `numbers`: `row 4`, `rows 4, 7`."""
    noun = "rows" if len(numbers) > 1 else "row"
    return f"{noun} {short_list(numbers)}"


def format_option(name: str, argument: str) -> str:
    """Return `--name argument` as the user must type it.

    An argument that needs quoting gets double quotes, which every shell understands.
    """
    plain = re.fullmatch(r"[\w=.,:/+-]+", argument)
    return f"--{name} {argument}" if plain else f'--{name} "{argument}"'


def worded_for_dialog(note: str) -> str:
    """Return `note` as the import dialog shows it, with no option of the command line.

    An option that keeps or removes rows is called by the name of its control. A last clause that
    suggests any other option is left out.
    """
    for field, label in TICK_BOXES.items():
        note = note.replace(f"--{field.replace('_', '-')}", f"“{label}”")
    for option, control in _ROW_FILTERS.items():
        note = re.sub(option, control, note)
    return _ADVICE.sub(".", note)
