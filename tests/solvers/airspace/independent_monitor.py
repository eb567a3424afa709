"""A second monitor, which reads exported tracks and shares no code with the first."""

from collections import defaultdict
from itertools import permutations

import numpy as np

from merge_gui.files.results.tracks_file import track_rows

ICAO_NM = {"JH": 6, "JM": 7, "JL": 8, "HH": 4, "HM": 5, "HL": 6, "ML": 5}
MAX_FEET_PER_MINUTE = 4500
_EQUATOR_NM = 3443.918
_ECCENTRICITY_SQUARED = 0.00669438


class ExportedTrack:
    def __init__(self, rows):
        time, latitude, longitude, self.feet, self.course = np.array(rows).T
        self.first, self.last = int(time[0]), int(time[-1])
        north, east = np.radians(latitude), np.radians(longitude)
        radius = _EQUATOR_NM / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(north) ** 2)
        x, y = radius * np.cos(north) * np.cos(east), radius * np.cos(north) * np.sin(east)
        self.xyz = np.stack([x, y, radius * (1 - _ECCENTRICITY_SQUARED) * np.sin(north)], axis=1)
        self.flown = np.concatenate(([0], np.cumsum(length(np.diff(self.xyz, axis=0)))))
        on_final = (angle(self.course, self.course[-1]) <= 10) & (
            length(self.xyz - self.xyz[-1]) <= 30
        )
        self.established = np.logical_and.accumulate(on_final[::-1])[::-1]


def length(vectors):
    return np.linalg.norm(vectors, axis=-1)


def angle(one, other):
    return np.abs((one - other + 180) % 360 - 180)


def faults_in(plan):
    """Each breach of 3 NM or 1,000 ft, of ICAO's wake distances, or of a believable climb rate."""
    rows = defaultdict(list)
    for time, _, callsign, latitude, longitude, feet, _, course in track_rows(plan):
        rows[callsign].append((time, latitude, longitude, feet, course))
    tracks = {callsign: ExportedTrack(each) for callsign, each in rows.items()}
    wake = {each.id: each.wake for each in plan.scenario.aircraft}
    faults = [
        ("rate", name)
        for name, track in tracks.items()
        if 60 * np.abs(np.diff(track.feet)).max() > MAX_FEET_PER_MINUTE
    ]
    for (name, one), (other_name, other) in permutations(tracks.items(), 2):
        seconds = np.arange(max(one.first, other.first), min(one.last, other.last) + 1)
        at, other_at = seconds - one.first, seconds - other.first
        if name < other_name and loses_radar(one, at, other, other_at):
            faults.append(("radar", name, other_name))
        wake_nm = ICAO_NM.get(f"{wake[name]}{wake[other_name]}")
        if wake_nm and is_in_wake(one, at, other, other_at, wake_nm):
            faults.append(("wake", name, other_name))
    return faults


def loses_radar(one, at, other, other_at):
    lost = (length(one.xyz[at] - other.xyz[other_at]) < 2.99) & (
        np.abs(one.feet[at] - other.feet[other_at]) < 999
    )
    separate_finals = length(one.xyz[-1] - other.xyz[-1]) > 0.1
    if separate_finals and angle(one.course[-1], other.course[-1]) <= 15:
        lost &= ~(one.established[at] & other.established[other_at])
    return lost.any()


def is_in_wake(leader, at, follower, follower_at, wake_nm):
    near = length(leader.xyz[at] - follower.xyz[follower_at]) < wake_nm
    for now, follower_now in zip(at[near], follower_at[near], strict=True):
        oldest = leader.flown.searchsorted(leader.flown[now] - wake_nm)
        aside = length(leader.xyz[oldest : now + 1] - follower.xyz[follower_now])
        nearest = oldest + aside.argmin()
        below = leader.feet[nearest] - follower.feet[follower_now]
        behind = leader.flown[now] - leader.flown[nearest]
        if aside.min() <= 0.25 and -100 <= below < 999 and 0 < behind < wake_nm - 0.2:
            return True
    return False
