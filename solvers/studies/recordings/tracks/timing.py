"""The times at which a flight crosses the entry circle and passes the end of its final."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats
from solvers.studies.recordings.recording import ENTRY_RADIUS_NM, Places
from solvers.studies.recordings.tracks.finals import FINAL_LENGTH_NM
from solvers.studies.recordings.tracks.geometry import course_deg
from solvers.studies.recordings.transits import MAX_TRANSIT_S

USUAL_PACE_S_PER_NM = 3600 / 140
"""The pace of an airliner on its final approach."""

_MAX_UNSEEN_ENTRY_NM = 3
_MAX_STEPS_BACK = 6
_OWN_PACE_OVER_NM = 1
_OWN_PACE_FACTORS = (0.7, 1.6)
_PROFILE_NM = np.linspace(-FINAL_LENGTH_NM - 5, 5, 201)


class FinalRun(NamedTuple):
    """A flight's successive reports on a final approach; at least one."""

    times: Floats
    along_nm: Floats
    """The distance past the end of the final, which is negative before it. It increases."""


def times_at_end(runs: Sequence[FinalRun]) -> list[float]:
    """Return the time at which each of the `runs` of one final passes its end.

    A flight that is not seen there is carried on as the others slow down, scaled to its own speed.
    """
    usual_s = _usual_seconds_past_end(runs)
    times = []
    for run in runs:
        if run.along_nm[0] <= 0 <= run.along_nm[-1]:
            times.append(float(np.interp(0, run.along_nm, run.times)))
            continue
        usual = np.interp(run.along_nm, _PROFILE_NM, usual_s)
        earlier = max(np.searchsorted(run.along_nm, run.along_nm[-1] - _OWN_PACE_OVER_NM) - 1, 0)
        factor = 1.0
        if usual[-1] > usual[earlier]:
            own_factor = (run.times[-1] - run.times[earlier]) / (usual[-1] - usual[earlier])
            factor = float(np.clip(own_factor, *_OWN_PACE_FACTORS))
        times.append(float(run.times[-1] - factor * usual[-1]))
    return times


def entry_of(times: Floats, places: Places, landing: float) -> tuple[int, float] | None:
    """Return the time and the bearing at which a track enters the circle about the airport.

    `places` are in NM from the airport. Of several entries, as from a hold on the circle, it is the
    first within the longest transit before the `landing`. None means that no entry is seen.
    """
    miles = np.abs(places)
    inward = np.flatnonzero((miles[:-1] > ENTRY_RADIUS_NM) & (miles[1:] <= ENTRY_RADIUS_NM))
    if not len(inward) and _begins_just_inside(miles):
        inward = np.array([0])
    entry = None
    for before in inward:
        share = (miles[before] - ENTRY_RADIUS_NM) / (miles[before] - miles[before + 1])
        time = times[before] + share * (times[before + 1] - times[before])
        place = places[before] + share * (places[before + 1] - places[before])
        entry = round(time), round(course_deg(place), 1) % 360
        if landing - time <= MAX_TRANSIT_S:
            break
    return entry


def _begins_just_inside(miles: Floats) -> bool:
    """Return whether a track was cut near the circle, so that its first step leads back to it."""
    inside_nm = ENTRY_RADIUS_NM - miles[0]
    first_step_nm = miles[0] - miles[1]
    return bool(0 <= inside_nm < min(_MAX_UNSEEN_ENTRY_NM, _MAX_STEPS_BACK * first_step_nm))


def _usual_seconds_past_end(runs: Sequence[FinalRun]) -> Floats:
    """Return the usual flying time from the final's end to each distance of `_PROFILE_NM`."""
    middles_nm = np.concatenate([(run.along_nm[:-1] + run.along_nm[1:]) / 2 for run in runs])
    paces = np.concatenate([np.diff(run.times) / np.diff(run.along_nm) for run in runs])
    pace = np.full(len(_PROFILE_NM), USUAL_PACE_S_PER_NM)
    if len(paces):
        mile_of_step = np.floor(middles_nm)
        by_mile = [mile_of_step == mile for mile in np.unique(mile_of_step)]
        pace = np.interp(
            _PROFILE_NM,
            [np.median(middles_nm[steps]) for steps in by_mile],
            [np.median(paces[steps]) for steps in by_mile],
        )
    seconds = np.cumsum(pace) * (_PROFILE_NM[1] - _PROFILE_NM[0])
    return np.asarray(seconds - np.interp(0, _PROFILE_NM, seconds))
