"""The working data from which an airport's chart is built: branches, fixes and assumptions."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field

from merge_gui.files.airports.airport import Airport, ArrivalStep
from merge_gui.files.tables.wording import short_list
from solvers.airspace import Fix, Plane
from solvers.airspace.chart.schemes import Scheme
from solvers.airspace.chart.tracks import span_of

_SAME_PLACE_NM = 0.2
_MAX_CASES_LISTED = 40


@dataclass(eq=False)
class DraftBranch:
    """The path of one route to one runway, while its chart is being built. No fix is in it twice.

    Attributes
    ----------
    route, runway : str
        The names of the two.
    steps : list of ArrivalStep
        The fixes in order. Once joined to the final approach, they end at the threshold.
    heading : complex or None
        The direction of the published vector after the last fix, as a unit vector on the map.
    schemes : list of Scheme
        Its delay schemes: point merges, trombones and dog-legs.
    hold : str or None
        The fix of its hold.
    """

    route: str
    runway: str
    steps: list[ArrivalStep]
    heading: complex | None = None
    schemes: list[Scheme] = field(default_factory=list)
    hold: str | None = None

    @property
    def fixes(self) -> list[str]:
        """The names of the fixes, in order."""
        return [step.fix for step in self.steps]

    def fixes_inside_schemes(self) -> set[str]:
        """Return the fixes that a delay scheme moves or skips. No point or hold can be there."""
        fixes = self.fixes
        spans = (span_of(scheme, fixes) for scheme in self.schemes)
        return {fix for start, rejoin in spans for fix in fixes[start + 1 : rejoin]}


class ChartDraft:
    """The fixes of a chart that is being built, and the assumptions made so far.

    It knows the published fixes of `airport` and those added since. `plane` is the flat map, on
    which a place is a complex number in NM.
    """

    def __init__(self, airport: Airport, plane: Plane, routes: Collection[str]) -> None:
        self.routes = routes
        self.airport = airport
        self.plane = plane
        self._invented: dict[str, complex] = {}
        self._copies: set[str] = set()
        self._cases_by_sentence: dict[str, dict[str, None]] = defaultdict(dict)

    def place(self, fix: str) -> complex:
        """Return the place of `fix` on the map, in NM. Raises `KeyError` for an unknown fix."""
        if fix in self._invented:
            return self._invented[fix]
        position = self.airport.fixes[fix]
        return self.plane.place(position.latitude, position.longitude)

    def miles(self, one: str, other: str) -> float:
        """Return the distance in NM between the fixes `one` and `other`."""
        return abs(self.place(one) - self.place(other))

    def fix(self, name: str) -> Fix:
        """Return the fix `name` as a part of a chart, with its latitude and longitude."""
        position = self.airport.fixes.get(name) or self.plane.position(self._invented[name])
        return Fix(name, round(position.latitude, 6), round(position.longitude, 6))

    def is_published(self, fix: str) -> bool:
        """Return whether `fix` comes from the airport file, or is a copy of another fix."""
        return fix not in self._invented or fix in self._copies

    def copy(self, fix: str, number: int) -> str:
        """Add a fix at the same place as `fix`, named `FIX/number`, and return its name."""
        name = self.add_fix(f"{fix}/{number}", self.place(fix))
        self._copies.add(name)
        return name

    def add_fix(self, name: str, place: complex) -> str:
        """Add a fix at `place` on the map, in NM, and return its name.

        An added fix with this `name` and nearly this place is reused. If the name is taken by any
        other fix, it gets a number, as in `NAME-2`.
        """
        candidate = name
        number = 1
        while True:
            if candidate not in self.airport.fixes:
                known_place = self._invented.setdefault(candidate, place)
                if abs(known_place - place) < _SAME_PLACE_NM:
                    return candidate
            number += 1
            candidate = f"{name}-{number}"

    def assume(self, sentence: str, *cases: str) -> None:
        """Record an assumption for the user.

        Each `sentence` is shown once. The `cases` of all its calls are listed in place of its `{}`.
        """
        self._cases_by_sentence[sentence].update(dict.fromkeys(cases))

    @property
    def assumptions(self) -> tuple[str, ...]:
        """The recorded sentences with their cases. One that has a `{}` but no cases is left out."""
        return tuple(
            sentence.replace("{}", short_list(list(cases), _MAX_CASES_LISTED))
            if cases
            else sentence
            for sentence, cases in self._cases_by_sentence.items()
            if cases or "{}" not in sentence
        )
