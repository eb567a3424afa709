"""Tests of whether a file's text is an airport, in ARINC 424 or openScope format.

The tests run on every file that is opened, so they search for patterns and do not parse. They
accept a damaged airport file too, so that its own reader can report the damage.
"""

import re

from merge_gui.files.errors import FileError

_ARINC_RECORD = re.compile(r"^(HDR0[0-9]|[ST][A-Z0-9 ]{3}[ADEHPRTU][A-Z ])[^,;\t\r\n]{117}", re.M)
_OPENSCOPE_KEY = re.compile(
    r'"(fixes|stars|runways|arrivalRunway|spawnPatterns|magnetic_north|ctr_radius)"\s*:'
)
_SCENARIO_KEY = re.compile(r'"format"\s*:\s*"mergepoint|"criterion"\s*:')
_ARINC_POSITION = re.compile(r"[NS][0-9]{8}[EW][0-9]{9}")
_OTHER_FORMATS = {
    "X-Plane's procedures": re.compile(r"^(SID|STAR|APPCH):[0-9]{3},|^RWY:RW[0-9]{2}", re.M),
    "X-Plane's navigation data": re.compile(r"\A\s*[IA]\s+[0-9]{3,4} (Version|Generated)"),
    "a sector file of EuroScope or VRC": re.compile(
        r"^\[(INFO|VOR|NDB|FIXES|RUNWAY|ARTCC|POSITIONS|SIDSSTARS|AIRSPACE)\]\s*$", re.M
    ),
}
HEAD_LENGTH = 20_000
"""The number of characters at the start of a file that are searched for an ARINC 424 record."""


def looks_like_arinc(text: str) -> bool:
    """Return whether `text` has an ARINC 424 record near its start, and a header or a position."""
    head = text[:HEAD_LENGTH]
    if _ARINC_RECORD.search(head) is None:
        return False
    return head.startswith("HDR01") or _ARINC_POSITION.search(text) is not None


def looks_like_openscope(text: str) -> bool:
    """Return whether `text` is a JSON object, not a scenario, with two or more openScope keys."""
    if not text.lstrip().startswith("{") or _SCENARIO_KEY.search(text):
        return False
    return len(set(_OPENSCOPE_KEY.findall(text))) > 1


def looks_like_airport(text: str) -> bool:
    """Return whether `text` is in either of the airport formats."""
    return looks_like_openscope(text) or looks_like_arinc(text)


def refuse_other_airport_formats(text: str) -> None:
    """Raise `FileError`, with the format's name, if `text` is airport data that cannot be read."""
    for name, pattern in _OTHER_FORMATS.items():
        if pattern.search(text[:HEAD_LENGTH]):
            raise FileError(
                f"it looks like {name}, which Mergepoint does not read; airports are read from "
                "openScope's JSON, and from ARINC 424 records such as the FAA's CIFP"
            )
