"""The working data from which an airport's chart is built: branches, fixes and assumptions."""

import cmath
from collections import defaultdict
from dataclasses import dataclass, field

from merge_gui.files.airports.airport import Airport, ArrivalStep
from solvers.airspace import Fix, Plane
from solvers.airspace.chart.plane import angle_of, course_of
from solvers.airspace.chart.schemes import Scheme
from solvers.airspace.chart.tracks import span_of

_SAME_PLACE_NM = 0.2


@dataclass(eq=False)
class DraftBranch:
    """The path of one route to one runway, while its chart is being built. No fix is in it twice.

    Attributes
    ----------
    route, procedure, runway : str
        The names of the three.
    steps : list of ArrivalStep
        The fixes in order. Once joined to the final approach, they end at the threshold.
    published : tuple of ArrivalStep
        The steps as the file gives them, which never change.
    heading : complex or None
        The direction of the published vector after the last fix, as a unit vector on the map.
    schemes : list of Scheme
        Its point merges and trombones.
    hold : str or None
        The fix of its hold.
    """

    route: str
    procedure: str
    runway: str
    steps: list[ArrivalStep]
    published: tuple[ArrivalStep, ...]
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


class Assumptions:
    """The sentences that tell the user what an import assumed, changed or left out."""

    def __init__(self) -> None:
        self._cases_by_sentence: dict[str, dict[str, None]] = defaultdict(dict)
        self._leading: set[str] = set()

    def add(self, sentence: str, *cases: str, leading: bool = False) -> None:
        """Record a sentence, which is `leading` if it changes the result more than most.

        Each `sentence` is shown once. The `cases` of all its calls are listed in place of its `{}`.
        One that has a `{}` but never a case is not shown.
        """
        if cases or "{}" not in sentence:
            self._cases_by_sentence[sentence].update(dict.fromkeys(cases))
            if leading:
                self._leading.add(sentence)

    @property
    def leading_count(self) -> int:
        """The number of leading sentences."""
        return len(self._leading)

    @property
    def sentences(self) -> tuple[str, ...]:
        """All sentences with their cases, the leading ones first."""
        in_order = sorted(self._cases_by_sentence, key=lambda each: each not in self._leading)
        return tuple(
            sentence.replace("{}", ", ".join(cases), 1)
            if (cases := self._cases_by_sentence[sentence])
            else sentence
            for sentence in in_order
        )


class ChartDraft:
    """The fixes of a chart that is being built, and the assumptions made so far.

    It knows the published fixes of `airport` and those added since. `plane` is the flat map, on
    which a place is a complex number in NM. `assume` adds to `assumptions`.
    """

    def __init__(self, airport: Airport, plane: Plane, assumptions: Assumptions) -> None:
        self.airport = airport
        self.plane = plane
        self.assume = assumptions.add
        self.final_fixes: set[str] = set()
        """The fixes on the final approaches."""
        self.thresholds: set[str] = set()
        """The fixes that were added at the runways' published thresholds."""
        self.repeated_routes: dict[str, str] = {}
        """For each route that is left out as a repeat, the route that it repeats."""
        self._invented: dict[str, complex] = {}
        self._original_by_copy: dict[str, str] = {}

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
        latitude, longitude = round(position.latitude, 6), round(position.longitude, 6)
        invented = not self.is_published(name) and name not in self.thresholds
        return Fix(name, latitude, longitude, invented)

    def original(self, fix: str) -> str:
        """Return the name of the fix of which `fix` is a copy, or `fix` if it is no copy."""
        return self._original_by_copy.get(fix, fix)

    def is_published(self, fix: str) -> bool:
        """Return whether `fix` comes from the airport file, or is a copy of one that does."""
        return self.original(fix) not in self._invented

    def copy(self, fix: str, number: int) -> str:
        """Add a fix at the same place as `fix`, named `FIX/number`, and return its name."""
        name = self.add_fix(f"{fix}/{number}", self.place(fix))
        self._original_by_copy[name] = self.original(fix)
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


class RunwayFrame:
    """The places of a `draft` as seen from one `runway`.

    Such a place is a complex number. Its real part is the distance out from the threshold along the
    extended centreline, and its imaginary part is the distance to one side, both in NM. The names
    of new fixes end in `suffix`.
    """

    def __init__(self, draft: ChartDraft, runway: str, suffix: str = "") -> None:
        self._suffix = suffix
        self._draft = draft
        self.runway = runway
        end = draft.airport.runways[runway].runway
        self._threshold = draft.plane.place(end.latitude, end.longitude)
        self.outward = -cmath.rect(1, angle_of(end.course))
        """The direction of the extended centreline, as a unit vector on the map."""

    def place(self, fix: str) -> complex:
        """Return the place of `fix` relative to the runway."""
        return (self._draft.place(fix) - self._threshold) / self.outward

    def out_nm(self, fix: str) -> float:
        """Return how far `fix` is out from the threshold, along the extended centreline."""
        return self.place(fix).real

    def add_fix(self, prefix: str, place: complex, side: float = 0) -> str:
        """Add a fix named like `BASE27N`. Unless `side` is 0, its sign gives the compass letter."""
        name = f"{prefix}{self.runway}"
        if side:
            course_to_side = course_of(cmath.phase(1j * side * self.outward))
            name += "NESW"[round(course_to_side / 90) % 4]
        return self._draft.add_fix(name + self._suffix, self._threshold + place * self.outward)
