"""Finds the fixes and holding patterns to which the legs of ARINC 424 procedures refer.

A name alone does not identify a fix: a VOR and an NDB may share one, and so may waypoints of
different regions or airports.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from merge_gui.files.airports.airport import PublishedHold
from merge_gui.files.airports.sources.arinc_records import ArincRecord
from merge_gui.files.airports.sources.geodesy import course_and_miles
from merge_gui.files.errors import FileError
from solvers.airspace import Position

VHF_NAVAID = "D"
LOCALIZER = "PI"
_NDBS = ("DB", "PN")
# Terminal and en-route waypoints, VHF navaids, en-route and terminal NDBs, and localizers.
FIX_KINDS = ("PC", "EA", VHF_NAVAID, *_NDBS, LOCALIZER)
HOLDING = "EP"

# The names of fixes are used again in other parts of the world.
_MAX_FIX_DISTANCE_NM = 600


class FixReference(NamedTuple):
    """How a record names a fix. `region` is its ICAO region, and `kind` that of its record."""

    name: str
    region: str
    kind: str

    @classmethod
    def of(cls, record: ArincRecord) -> "FixReference":
        """Return the fix of `record`, which is a leg or a holding pattern."""
        return cls(record.fix, record.field(35, 36), record.fix_kind)

    @classmethod
    def navaid_of(cls, leg: ArincRecord) -> "FixReference":
        """Return the recommended navaid of `leg`."""
        return cls(leg.navaid, leg.field(55, 56), leg.field(79, 80) or VHF_NAVAID)


class AirportFixes:
    """The fixes that the procedures of the airport `code`, at `centre`, have asked for so far.

    `records_by_name` holds the file's records of all fixes. The attribute `positions` gives the
    place of each fix by its name on the chart, and `faults` the error of each unreadable one.
    """

    def __init__(
        self, records_by_name: Mapping[str, Sequence[ArincRecord]], code: str, centre: Position
    ) -> None:
        self._records_by_name = records_by_name
        self._code = code
        self._centre = centre
        self._records: dict[FixReference, ArincRecord | None] = {}
        self._found_by_name: dict[str, list[ArincRecord | None]] = {}
        self.positions: dict[str, Position] = {}
        self.faults: dict[str, str] = {}

    def name_of(self, reference: FixReference) -> str:
        """Return the chart's name for a fix: its own, with a number if another fix has that too."""
        if reference not in self._records:
            self._records[reference] = self._find(reference)
        record = self._records[reference]
        namesakes = self._found_by_name.setdefault(reference.name, [])
        if record not in namesakes:
            namesakes.append(record)
        number = namesakes.index(record) + 1
        name = reference.name if number == 1 else f"{reference.name}-{number}"
        if record is not None and name not in self.positions:
            try:
                self.positions[name] = _position(record)
            except FileError as error:
                self.faults[name] = str(error)
        return name

    def holding_patterns(
        self, records: Sequence[ArincRecord], variation: float
    ) -> tuple[dict[str, PublishedHold], list[str]]:
        """Return the patterns in the holding `records` by fix, and a remark for each damaged one.

        Of several at one fix, the airport's own is taken, or else the lowest. `variation` is the
        magnetic variation in degrees, positive to the east.
        """
        patterns: dict[str, PublishedHold] = {}
        remarks = []
        ranked = []
        for record in records:
            owner = record.field(7, 10)
            if owner in (self._code, "ENRT", "") and self._is_in_use(FixReference.of(record)):
                try:
                    pattern = _read_pattern(record, variation)
                except FileError as error:
                    remarks.append(f"The holding record at {record.fix} was ignored: {error}.")
                    continue
                ranked.append(((owner != self._code, pattern.floor_ft or 0), record, pattern))
        for _, record, pattern in sorted(ranked, key=lambda each: each[0]):
            patterns.setdefault(self.name_of(FixReference.of(record)), pattern)
        return patterns, remarks

    def _is_in_use(self, reference: FixReference) -> bool:
        """Return whether a procedure has asked for this fix, and not only for a namesake."""
        return any(
            used.name == reference.name
            and (used.region == reference.region or not (used.region and reference.region))
            for used in self._records
        )

    def _find(self, reference: FixReference) -> ArincRecord | None:
        """Prefer a record of the right kind, airport and region, and then the nearest."""
        ranked = []
        for record in self._records_by_name.get(reference.name, ()):
            kinds = {record.kind, reference.kind}
            if VHF_NAVAID in kinds and not kinds.isdisjoint(_NDBS):
                continue
            try:
                _, distance_nm = course_and_miles(self._centre, _position(record))
            except FileError:
                distance_nm = _MAX_FIX_DISTANCE_NM
            if distance_nm <= _MAX_FIX_DISTANCE_NM:
                is_foreign = record.kind.startswith("P") and record.field(7, 10) != self._code
                is_elsewhere = record.field(20, 21) != reference.region
                rank = record.kind != reference.kind, is_foreign, is_elsewhere, distance_nm
                ranked.append((rank, record))
        return min(ranked)[1] if ranked else None


def _position(record: ArincRecord) -> Position:
    record.check_width()
    # A DME with no VOR has its position in later columns.
    is_dme_only = record.kind == VHF_NAVAID and not record.field(33, 33)
    return record.position(56 if is_dme_only else 33)


def _read_pattern(record: ArincRecord, variation: float) -> PublishedHold:
    record.check_width()
    minutes = record.tenths(48, 49, "a time")
    return PublishedHold(
        inbound=record.course(40, variation),
        left=record.field(44, 44) == "L",
        leg_seconds=60 * minutes if minutes else None,
        leg_miles=None if minutes else record.tenths(45, 47, "a distance"),
        knots=record.number(60, 62, "a speed"),
        floor_ft=record.feet(50),
        ceiling_ft=record.feet(55),
    )
