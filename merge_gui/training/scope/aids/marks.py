"""Spacing marks on the radar scope: how much too close each aircraft is to the one ahead."""

from collections.abc import Iterator, Mapping
from itertools import dropwhile, pairwise, takewhile

from merge_gui.training.scope.picture import TrafficPicture
from solvers.airspace import Flight
from solvers.airspace.flight.pilot import is_open
from solvers.airspace.flight.progress import TrackProgress
from solvers.model.points import Passes


def shortfalls(
    picture: TrafficPicture, soonest: Mapping[str, Passes], wanted: Mapping[str, Passes]
) -> dict[str, int]:
    """Return the seconds by which each aircraft is too close; negative if it has room to spare.

    An aircraft with nobody ahead of it is left out. `soonest` has each aircraft's estimates at the
    points ahead, if it were turned in now. Aircraft queue in the order of the arrival manager's
    `wanted` times, so that the two aids agree, or else in the order of their nominal times.
    """
    flights = picture.sky.flights
    found: dict[str, int] = {}
    stretchable_points = {
        name: _points_after_a_stretch(flights[name], picture.acts_at(name)) for name in soonest
    }
    world = picture.sky.world
    due = {name: int(world.nominal[world.index_of[name]]) for name in soonest}
    due |= {name: max(passes.values()) for name, passes in wanted.items()}
    for point in world.rules_at:
        stretching = [
            n for n in sorted(soonest, key=due.__getitem__) if point in stretchable_points[n]
        ]
        for name, shortfall in _shortfalls_at(picture, point, soonest, stretching):
            if point in _marked_points(flights[name], soonest[name]):
                found[name] = max(shortfall, found.get(name, shortfall))
    return found


def _shortfalls_at(
    picture: TrafficPicture, point: str, soonest: Mapping[str, Passes], stretching: list[str]
) -> Iterator[tuple[str, int]]:
    """Yield each aircraft's shortfall at one point.

    The aircraft in `stretching` can still lengthen their paths. In that order, each takes the first
    gap that is wide enough. All others keep their times.
    """
    sky = picture.sky
    times = {
        name: soonest.get(name, {}).get(point, passes[point])
        for name, passes in picture.estimates.items()
        if point in passes
    }
    waiting = [name for name in stretching if point in soonest[name]]
    placed = {name: time for name, time in times.items() if name not in waiting}
    fixed = sorted(placed, key=placed.__getitem__)
    for leader, name in pairwise(fixed):
        if name in soonest:
            yield name, placed[leader] + sky.interval(leader, name, point) - placed[name]
    for name in waiting:
        time = times[name]
        first_free_time = None
        for other in sorted(placed, key=placed.__getitem__):
            if placed[other] < time + sky.interval(name, other, point):
                first_free_time = placed[other] + sky.interval(other, name, point)
                time = max(time, first_free_time)
        placed[name] = time
        if first_free_time is not None:
            yield name, first_free_time - times[name]


def _points_after_a_stretch(flight: Flight, time: int) -> list[str]:
    """Return the points before which the flight can still stretch its path at `time`."""
    if flight.heading_at(time) is not None:
        return [each.course.to for each in flight.tracks[flight.track_at(time) :]]
    unheld = flight.unheld(time)

    def has_no_stretch_left(track: TrackProgress) -> bool:
        detours = track.course.detours
        return not any(is_open(track, d, unheld) or track.can_extend(d, unheld) for d in detours)

    return [
        each.course.to
        for each in dropwhile(has_no_stretch_left, flight.tracks[flight.track_at(time) :])
    ]


def _marked_points(flight: Flight, ahead: Mapping[str, int]) -> list[str]:
    """Return the points that a flight's mark refers to.

    They are the next point, and those after it up to the first leg that has its own delay scheme.
    """
    courses = [each.course for each in flight.tracks if each.course.to in ahead]
    return [each.to for each in (*courses[:1], *takewhile(lambda c: not c.detours, courses[1:]))]
