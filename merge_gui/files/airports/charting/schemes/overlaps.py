"""Finds the invented parts of an imported chart that overlap another track or part."""

from typing import NamedTuple

from merge_gui.files.airports.charting.draft import ChartDraft
from solvers.airspace import Chart, DogLeg, Holding, TrackKey, Trombone
from solvers.airspace.placement import Room

TOUCH_NM = 1
"""A line that only touches a part, as where routes meet at its fix, measures up to this."""


class Overlaps(NamedTuple):
    """The parts for which no free room was found."""

    holds: dict[Holding, float]
    """The length in NM of the other lines in each hold."""
    schemes: list[Trombone | DogLeg]

    @property
    def names(self) -> list[str]:
        """Each part in words, such as "the hold at ALPHA"."""
        holds = [f"the hold at {hold.fix}" for hold in self.holds]
        return holds + [f"the {scheme.shape} at {scheme.fix}" for scheme in self.schemes]


def find_overlaps(draft: ChartDraft, chart: Chart) -> Overlaps:
    """Return the invented parts of `chart` that overlap, and note them in `draft`."""
    room = Room(chart)
    overlaps = Overlaps(
        {
            hold: overlap_nm
            for hold in chart.holds
            if has_invented_pattern(draft, hold)
            and (overlap_nm := room.hold_overlap_nm(hold)) > TOUCH_NM
        },
        [
            scheme
            for scheme, key in invented_schemes(chart).items()
            if room.crowding(key, scheme).overlap_nm > TOUCH_NM
        ],
    )
    draft.assume(
        "No free room was found for some invented parts, which overlap another track or part on "
        "the map: {}. Fewer routes leave more room.",
        *overlaps.names,
    )
    return overlaps


def has_invented_pattern(draft: ChartDraft, hold: Holding) -> bool:
    """Return whether the file gives no pattern at the fix of `hold`."""
    return draft.original(hold.fix) not in draft.airport.patterns


def invented_schemes(chart: Chart) -> dict[Trombone | DogLeg, TrackKey]:
    """Return each invented trombone and dog-leg, with one of the tracks that fly it."""
    return {
        scheme: key
        for key, track in chart.tracks.items()
        for scheme in track.schemes
        if isinstance(scheme, Trombone | DogLeg) and scheme.invented
    }
