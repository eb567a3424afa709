"""Fits the invented trombones, holds and dog-legs of an imported chart into its free space.

A dog-leg bends one segment sideways to make it longer. Without one, a route with no other scheme
could absorb delay only by slowing down or by a whole lap of a hold.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

from merge_gui.files.airports.charting.draft import ChartDraft
from merge_gui.files.airports.charting.schemes.holds import TERMINAL_AREA_NM
from merge_gui.files.airports.charting.schemes.overlaps import (
    TOUCH_NM,
    has_invented_pattern,
    invented_schemes,
)
from solvers.airspace import Chart, Track, TrackKey, Trombone
from solvers.airspace.chart.schemes import Scheme
from solvers.airspace.placement import DogLegSite, Room

MIN_DOG_LEG_SEGMENT_NM = 9.0
_MAX_DOG_LEG_NM = 6.0
_MIN_TROMBONE_NM = 3
# A route whose trombone is shorter than this gets a dog-leg too.
_AMPLE_TROMBONE_NM = 6
_NEIGHBOUR_NM = 12

Paths = Sequence[Sequence[TrackKey]]
"""For each branch of a route, its tracks from its start to the runway."""


def fit_invented_parts(
    draft: ChartDraft, chart: Chart, paths: Paths, check_stop: Callable[[], None]
) -> Chart:
    """Return `chart` with its invented parts clear of each other and of other routes, if possible.

    Trombones are shortened, holds with no published pattern are turned, and routes that have no
    ample scheme gain a dog-leg. Those of `paths` that come first have the first choice. `draft`
    receives the assumptions. `check_stop` is called between the steps, and may raise.
    """
    check_stop()
    chart = _shorten_trombones(chart, paths)
    check_stop()
    chart = _turn_holds(draft, chart)
    check_stop()
    chart = _add_dog_legs(chart, paths)
    check_stop()
    chart = _turn_covered_holds(draft, chart)
    draft.assume(
        "These delay schemes are invented, and their sizes decide how much delay a route can "
        "absorb without holding: {}.",
        *(
            f"a {scheme.shape} of {scheme.miles:g} NM at {scheme.fix}"
            for scheme in invented_schemes(chart)
        ),
        leading=True,
    )
    return chart


def _shorten_trombones(chart: Chart, paths: Paths) -> Chart:
    """Shorten each invented trombone to its room. One with no room gives way to a dog-leg."""
    room = Room(chart, [hold for hold in chart.holds if hold.inbound is not None])
    trombones = {
        scheme: key
        for path in paths
        for key in path
        for scheme in chart.tracks[key].schemes
        if isinstance(scheme, Trombone) and scheme.invented
    }
    for trombone, key in trombones.items():
        room.vacate(key, trombone)
    for trombone, key in trombones.items():
        users = [each for each, track in chart.tracks.items() if trombone in track.schemes]
        user_paths = [path for path in paths if any(each in users for each in path)]
        clear_nm = room.clear_miles(key, trombone, trombone.miles)
        fitted: list[Trombone] = []
        if clear_nm >= _MIN_TROMBONE_NM:
            fitted = [trombone.replace(miles=clear_nm)]
        elif not _all_have_room_for_a_dog_leg(chart, room, user_paths):
            fitted = [trombone]
        for each in fitted:
            room.occupy(key, each)
        if fitted != [trombone]:
            for user in users:
                others = [each for each in chart.tracks[user].schemes if each != trombone]
                chart = _with_schemes(chart, user, [*others, *fitted])
    return chart


def _all_have_room_for_a_dog_leg(chart: Chart, room: Room, paths: Paths) -> bool:
    sites = (_best_dog_leg(chart, room, path) for path in paths)
    return all(site and not room.crowding(site.key, site.dog_leg).overlap_nm for site in sites)


def _turn_holds(draft: ChartDraft, chart: Chart) -> Chart:
    holds = list(chart.holds)
    free = [index for index, hold in enumerate(holds) if has_invented_pattern(draft, hold)]
    room = Room(chart, [hold for index, hold in enumerate(holds) if index not in free])
    # In the second round, each hold also makes way for its neighbours that were laid after it.
    crowded = [
        one
        for one in free
        if any(
            draft.miles(holds[one].fix, holds[other].fix) < _NEIGHBOUR_NM
            for other in free
            if other > one
        )
    ]
    for index in free + crowded:
        holds[index] = room.turned_clear(holds[index])
        room.occupy_hold(holds[index])
    return chart.replace(holds=holds)


def _turn_covered_holds(draft: ChartDraft, chart: Chart) -> Chart:
    """Turn a hold again if a part that was laid after it has found no room elsewhere."""
    room = Room(chart)
    holds = list(chart.holds)
    for index, hold in enumerate(holds):
        overlap_nm = room.hold_overlap_nm(hold)
        if overlap_nm > TOUCH_NM and has_invented_pattern(draft, hold):
            turned = room.turned_clear(hold)
            if room.hold_overlap_nm(turned) < overlap_nm:
                holds[index] = turned
                room.occupy_hold(turned)
    return chart.replace(holds=holds)


def _add_dog_legs(chart: Chart, paths: Paths) -> Chart:
    room = Room(chart)
    for path in paths:
        if any(_has_ample_scheme(chart.tracks[key]) for key in path):
            continue
        site = _best_dog_leg(chart, room, path)
        if site is None:
            continue
        room.occupy(site.key, site.dog_leg)
        # Routes that share the segment before their first merge point share the dog-leg too.
        segment = _segment_from(chart, site.key, site.dog_leg.fix)
        for other in list(room.dog_leg_sites(_keys_with(chart, segment))):
            if other.dog_leg.replace(miles=site.dog_leg.miles) == site.dog_leg:
                schemes = chart.tracks[other.key].schemes
                if not any(each.fix == site.dog_leg.fix for each in schemes):
                    chart = _with_schemes(chart, other.key, [*schemes, site.dog_leg])
    return chart


def _best_dog_leg(chart: Chart, room: Room, path: Sequence[TrackKey]) -> DogLegSite | None:
    """Choose a long segment, as late as there is room. Half the size will do if only that fits."""
    sites = [site for site in room.dog_leg_sites(path) if site.segment_nm >= MIN_DOG_LEG_SEGMENT_NM]
    ranked = []
    for position, site in enumerate(reversed(sites)):
        full_nm = min(_MAX_DOG_LEG_NM, site.segment_nm // 3)
        _, end = _segment_from(chart, site.key, site.dog_leg.fix)
        is_remote = abs(chart.place_of(end)) > TERMINAL_AREA_NM
        for miles in (full_nm, full_nm / 2):
            sized = site._replace(dog_leg=site.dog_leg.replace(miles=miles))
            overlap_nm, nearby_nm = room.crowding(site.key, sized.dog_leg)
            # Each segment has a site on either side, of which the less crowded is better.
            segment_number = position // 2
            rank = (
                overlap_nm,
                site.is_awkward,
                is_remote,
                miles < full_nm,
                segment_number,
                nearby_nm,
            )
            ranked.append((rank, sized))
    return min(ranked, key=lambda each: each[0])[1] if ranked else None


def _segments(chart: Chart, key: TrackKey) -> list[tuple[str, str]]:
    return list(pairwise(each.fix for each in chart.waypoints_of(key)))


def _segment_from(chart: Chart, key: TrackKey, fix: str) -> tuple[str, str]:
    return next(segment for segment in _segments(chart, key) if segment[0] == fix)


def _keys_with(chart: Chart, segment: tuple[str, str]) -> list[TrackKey]:
    return [key for key in chart.tracks if segment in _segments(chart, key)]


def _has_ample_scheme(track: Track) -> bool:
    return any(
        not (isinstance(each, Trombone) and each.invented and each.miles < _AMPLE_TROMBONE_NM)
        for each in track.schemes
    )


def _with_schemes(chart: Chart, key: TrackKey, schemes: list[Scheme]) -> Chart:
    return chart.with_track(key, chart.tracks[key].replace(schemes=schemes))
