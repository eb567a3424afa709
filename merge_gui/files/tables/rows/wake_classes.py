"""Resolution of conflicts between the wake letters and the aircraft types in an arrival list.

Three schemes use letters: ICAO's J, H, M and L, RECAT-EU's A to F, and the FAA's A to I. The same
letter can mean different classes, so the list's letters are judged as a whole.
"""

from collections.abc import Sequence

from merge_gui.files.aircraft_types import class_of_type, letter_in_type, possible_recat_classes
from merge_gui.files.tables.wording import short_list
from solvers import Aircraft

_ICAO_LETTERS = set("JHML")
_RECAT_LETTERS = set("ABCDEF")
_ICAO_ONLY_LETTERS = set("JML")
# The ICAO class for each of the FAA's consolidated wake turbulence categories.
_ICAO_BY_FAA_LETTER = dict(zip("ABCDEFGHI", "JHHHMMMML", strict=True))


def resolve_wake_classes(aircraft: Sequence[Aircraft], notes: list[str]) -> list[Aircraft]:
    """Return `aircraft` with their wake letters checked against their types.

    Where an ICAO letter and a known type disagree, the type decides. If letters from A to F cannot
    be RECAT-EU's, the letters of known types are cleared, so that a preset later takes the class
    from the type. Conflicts are explained in sentences appended to `notes`.
    """
    letters = {(each.wake or "").upper() for each in aircraft}
    faa_letter = _first_faa_only_letter(letters)
    impossible = [
        f"{each.type} marked {each.wake}"
        for each in aircraft
        if each.wake in _RECAT_LETTERS and each.wake not in possible_recat_classes(each.type)
    ]
    if impossible or (faa_letter and not letters & _ICAO_ONLY_LETTERS):
        cause = f"{faa_letter} comes after F" if faa_letter else f"{impossible[0]} is impossible"
        notes.append(
            f"The wake letters are not RECAT-EU's, as {cause}; they may be the FAA's A to I. "
            "The classes were taken from the types."
        )
        return _clear_letters_of_known_types(aircraft, notes, is_faa=faa_letter is not None)
    return _correct_icao_letters(aircraft, notes)


def _first_faa_only_letter(letters: set[str]) -> str | None:
    if beyond_recat := letters & {"G", "I"}:
        return min(beyond_recat)
    # H is normally ICAO's heavy. Among the letters A to F, with no J, M or L, it is the FAA's.
    if "H" in letters and letters & _RECAT_LETTERS and not letters & _ICAO_ONLY_LETTERS:
        return "H"
    return None


def _correct_icao_letters(aircraft: Sequence[Aircraft], notes: list[str]) -> list[Aircraft]:
    resolved = []
    corrections = []
    for each in aircraft:
        from_type = class_of_type(each.type, "icao")
        if each.wake in _ICAO_LETTERS and from_type not in (None, each.wake):
            corrections.append(f"{each.id} ({each.type}) is {from_type}, not {each.wake}")
            each = each.replace(wake=from_type)
        elif each.wake is None and from_type is None and (letter := letter_in_type(each.type)):
            each = each.replace(wake=letter)
        resolved.append(each)
    if corrections:
        listed = short_list(corrections, separator="; ")
        notes.append(f"Where letter and type disagree, the type gave the wake class: {listed}.")
    return resolved


def _clear_letters_of_known_types(
    aircraft: Sequence[Aircraft], notes: list[str], *, is_faa: bool
) -> list[Aircraft]:
    """Clear the letter where the type is known, and elsewhere convert it to ICAO's if possible."""
    resolved = []
    untyped = []
    for each in aircraft:
        wake = None
        if class_of_type(each.type, "icao") is None:
            letter = (each.wake or "").upper()
            if letter in _ICAO_ONLY_LETTERS:
                wake = letter
            # A to C are heavy or super in both RECAT-EU and the FAA's scheme.
            elif is_faa or letter in ("A", "B", "C"):
                wake = _ICAO_BY_FAA_LETTER.get(letter)
            if wake:
                untyped.append(each.id)
        resolved.append(each.replace(wake=wake))
    if untyped:
        notes.append(
            f"With no known type, the letter was read as the FAA's for {short_list(untyped)}."
        )
    return resolved
