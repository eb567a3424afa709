"""Look-up of an aircraft type's wake turbulence class, from its code or its name.

The data is in `resources/aircraft-types.toml`, and is for training only. Two schemes are known:
ICAO's classes J, H, M and L, and RECAT-EU's classes A to F.
"""

import functools
import re
import tomllib
from collections.abc import Mapping
from typing import Literal, NamedTuple

from merge_gui.locations import RESOURCES

WakeScheme = Literal["icao", "recat"]

# A type near the border between two RECAT-EU classes may be listed in either. The key is the
# type's ICAO class followed by its usual RECAT-EU class.
_POSSIBLE_RECAT_CLASSES = {
    "JA": "A",
    "HA": "AB",
    "HB": "BC",
    "HC": "BC",
    "MC": "CD",
    "MD": "DE",
    "ME": "DE",
    "MF": "EF",
    "LF": "F",
}
_MAX_TEXT_LENGTH = 80
# A flight plan puts the number of aircraft in a formation before the designator, as in `2F16`.
_FORMATION_SIZE_OR_SEPARATOR = re.compile(r"^\d\d?(?=[A-Z]\w{2,3}$)|[- ]")
# Two digits and a letter, perhaps after the A of Airbus or the B of Boeing.
_VARIANT_CODE = re.compile(r"(?:A(?=3)|B(?=7))?(?P<code>\d\d[A-Z])")


class _Catalogue(NamedTuple):
    classes: Mapping[str, str]
    """For each ICAO designator, two letters: its ICAO class and its RECAT-EU class."""
    iata: Mapping[str, str]
    """The ICAO designator for each IATA code."""
    names: tuple[tuple[re.Pattern[str], str], ...]
    """Patterns that match makers' names, each with its ICAO designator."""
    families: Mapping[str, str]
    """A designator for the first two characters of IATA's codes, where all have its classes."""
    surface: re.Pattern[str]
    """Matches the codes and names of vehicles that do not fly."""


def is_designator(text: str) -> bool:
    """Return whether `text` is a known ICAO type designator, in upper or lower case."""
    return text.upper() in _catalogue().classes


@functools.lru_cache(maxsize=4096)
def find_designator(text: str | None) -> str | None:
    """Return the ICAO designator of the type in `text`, or None if the type is unknown.

    `text` may be like `B744`, `744`, `H/B744/L` or `Boeing 747-400`. For an IATA code or a name,
    the result may be a related type that has the same wake classes.
    """
    written = (text or "")[:_MAX_TEXT_LENGTH].strip().upper()
    catalogue = _catalogue()
    classes = catalogue.classes
    parts = [part.strip() for part in re.split(r"[/(),]", written)]
    for part in parts:
        for code in (part, _FORMATION_SIZE_OR_SEPARATOR.sub("", part)):
            if code in classes:
                return code
    if code := _designator_of_iata_code(parts[0].removesuffix(".0")):
        return code
    name = " ".join(re.findall(r"[^\W_]+", written))
    for pattern, code in catalogue.names:
        if pattern.search(name):
            return code
    return next((word for word in name.split() if len(word) > 3 and word in classes), None)


def is_surface_transport(text: str) -> bool:
    """Return whether the type in `text` is a train, a bus, a lorry or a boat, as `TRS` is."""
    written = text[:_MAX_TEXT_LENGTH].upper()
    return bool(_catalogue().surface.search(written)) and find_designator(text) is None


def class_of_type(text: str | None, scheme: WakeScheme) -> str | None:
    """Return the wake class in `scheme` of the type in `text`, or None if the type is unknown."""
    code = find_designator(text)
    if code is None:
        return None
    icao_class, recat_class = tuple(_catalogue().classes[code])
    return icao_class if scheme == "icao" else recat_class


def possible_recat_classes(text: str | None) -> str:
    """Return the RECAT-EU letters that the type in `text` can have; all six if it is unknown."""
    code = find_designator(text)
    return "ABCDEF" if code is None else _POSSIBLE_RECAT_CLASSES[_catalogue().classes[code]]


def letter_in_type(text: str | None) -> str | None:
    """Return the ICAO class written in `text`, as in `ZZZZ/M` or the FAA's `H/ZZZZ/L`, or None."""
    found = re.fullmatch(r"([JH])/\w{2,4}(?:/\w)?|\w{2,6}/([JHML])", (text or "").upper())
    return None if found is None else found[1] or found[2]


def _designator_of_iata_code(text: str) -> str | None:
    """Look up a code like `744`, or an airline's own for a variant, like `78P` or `B77F`."""
    catalogue = _catalogue()
    if text in catalogue.iata:
        return catalogue.iata[text]
    variant = _VARIANT_CODE.fullmatch(text)
    if variant is None:
        return None
    return catalogue.iata.get(variant["code"]) or catalogue.families.get(variant["code"][:2])


@functools.cache
def _catalogue() -> _Catalogue:
    content = tomllib.loads((RESOURCES / "aircraft-types.toml").read_text(encoding="utf-8"))
    classes = {
        code: group["icao"] + group["recat"]
        for group in content["group"]
        for code in group["types"].split()
    }
    iata = {code: icao for icao, codes in content["iata"].items() for code in codes.split()}
    names = tuple((re.compile(rf"\b(?:{form})"), icao) for icao, form in content["names"].items())
    surface = re.compile(rf"\b(?:{'|'.join(content['surface'])})\b")
    return _Catalogue(classes, iata, names, content["families"], surface)
