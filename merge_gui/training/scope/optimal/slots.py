"""The times at which the optimal controller is content for an aircraft to pass its points."""

from collections.abc import Mapping
from typing import NamedTuple

from merge_gui.training.scope.optimal.remaining import reduced_margin
from merge_gui.training.scope.optimal.sequencing import TargetSequence
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.sky import passes_of
from solvers.airspace import Flight
from solvers.airspace.control.timing import TOLERANCE_S

_RESERVE_FOR_DRIFT_S = 3
"""The part of the margin that is not given up to save a call while estimates still drift."""


class Slot(NamedTuple):
    """An aircraft's time at one point. Between `earliest` and `latest`, it is not worth a call."""

    earliest: float
    target: int
    latest: float
    without_margin: int
    """Before this second, the aircraft would break a rule."""

    def miss_s(self, time: float) -> float:
        """Return the seconds by which `time` lies outside the slot."""
        return max(self.earliest - time, time - self.latest, 0)


def slots_of(
    picture: TrafficPicture,
    sequence: TargetSequence,
    name: str,
    leaders: Mapping[str, Flight],
    margin: int,
    lateness_s: int,
) -> dict[str, Slot]:
    """Return an aircraft's slot at each point, in true times, which have no drift.

    `leaders` are the flights that are planned ahead of it. Where one of them is later than its
    target, the slot moves back to keep the interval and `margin`. The aircraft may be up to
    `lateness_s` later than its own target.
    """
    drift = picture.drift(name)
    least_margin = reduced_margin(margin)
    if drift or any(map(picture.drift, leaders)):
        least_margin = max(least_margin, min(margin, _RESERVE_FOR_DRIFT_S))
    slots = {}
    for point, wanted in sequence.targets[name].items():
        target = wanted
        earliest = wanted - (margin - least_margin)
        for leader, flight in leaders.items():
            needed_s = _interval_s(picture, leader, name, point, flight)
            if needed_s is None:
                continue
            leaders_point = point if point in flight.passes else flight.tracks[-1].course.to
            passes = passes_of(flight)[leaders_point] + picture.drift(leader)
            leaders_target = sequence.targets[leader].get(leaders_point, passes)
            planned_gap_s = wanted - leaders_target
            if planned_gap_s > 0:
                target = max(target, passes + min(planned_gap_s, needed_s + margin))
                least_gap_s = min(planned_gap_s, needed_s + least_margin)
                earliest = max(earliest, passes + least_gap_s)
        slots[point] = Slot(
            earliest=min(earliest - 0.5, target - 1) - drift,  # Times are judged to the second.
            target=target - drift,
            latest=target + max(lateness_s, TOLERANCE_S) - drift,
            without_margin=target - margin - drift,
        )
    return slots


def _interval_s(
    picture: TrafficPicture, leader: str, follower: str, point: str, leaders_flight: Flight
) -> int | None:
    """Return the interval that the follower needs at its `point`, or None if it needs none."""
    world = picture.sky.world
    if point in leaders_flight.passes:
        return picture.sky.interval(leader, follower, point)
    if point in world.finals and world.between_finals:
        return world.between_finals
    return None
