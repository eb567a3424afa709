"""Detection of fixes that have different names but the same position, which count as one fix."""

from collections import Counter
from collections.abc import Collection

from merge_gui.files.airports.airport import Airport
from solvers.airspace import Plane

_SAME_PLACE_NM = 0.3


def find_fix_aliases(airport: Airport, runways: Collection[str], plane: Plane) -> dict[str, str]:
    """Return the name that replaces each duplicate fix on the arrivals to `runways`.

    Fixes of `airport` within 0.3 NM on the map `plane` count as one. The name that is kept is one
    with a published hold, or else the one that most arrivals use.
    """
    uses = Counter(
        step.fix
        for arrival in airport.arrivals
        if arrival.runway in runways
        for step in arrival.steps
        if step.fix in airport.fixes and step.fix not in airport.faults
    )

    def rank(fix: str) -> tuple[bool, bool, int]:
        # openScope hides the fixes whose names start with an underscore.
        return fix not in airport.patterns, fix.startswith("_"), -uses[fix]

    kept: dict[str, complex] = {}
    aliases = {}
    for fix in sorted(uses, key=rank):
        place = plane.place(airport.fixes[fix].latitude, airport.fixes[fix].longitude)
        nearby = [name for name, other in kept.items() if abs(other - place) < _SAME_PLACE_NM]
        if nearby:
            aliases[fix] = nearby[0]
        else:
            kept[fix] = place
    return aliases
