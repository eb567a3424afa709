"""Cleaning of position reports: what remains is each aircraft's believable path in the air."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.studies.recordings.progress import Stage
from solvers.studies.recordings.tracks.geometry import Positions, offset_nm
from solvers.studies.recordings.tracks.reports import Reports

MAX_SILENCE_S = 600
"""After a longer time with no airborne report, an aircraft counts as being on another flight."""

POSITION_JUMPS = "position jumps"
"""The cause under which reports are counted that their aircraft cannot have reached."""

_THINNED_STEP_S = 10
_MAX_SPEED_NM_S = 800 / 3600
_POSITION_ERROR_NM = 0.3
_MAX_CLIMB_FT_S = 120
_ALTITUDE_ERROR_FT = 300
_LONG_RUN_S = 120
_LONG_RUN_REPORTS = 4
# Among sparse reports, a faulty one may be reachable from one side, and so begin a good run.
_REPORTS_TRIED = 2
# A report is a spike if the way through it is this many times the direct way past it.
_SPIKE_DETOUR = 1.6
_SPIKE_PASSES = 3
_MAX_TAXI_SPEED_KT = 50
_MAX_ROLLING_SPEED_KT = 100
_MAX_TAXI_STEP_NM = 0.3
_MIN_UNSEEN_TURN_S = 90
_MAX_LANDING_ROLL_S = 180
_GROUND_LEVEL_ERROR_FT = 30


@dataclass(frozen=True, eq=False)
class AirTrack:
    """Reports of one aircraft in order of time. The fields are those of `Reports`."""

    times: Floats
    positions: Positions
    altitudes_ft: Floats
    label: Ints

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, rows: slice | Ints | Bools) -> Self:
        return type(self)(
            self.times[rows], self.positions[rows], self.altitudes_ft[rows], self.label[rows]
        )

    def steps_nm(self) -> Floats:
        """Return the distance from each report to the next."""
        return np.abs(offset_nm(self.positions[:-1], self.positions[1:]))

    def thinned(self, step_s: int) -> Self:
        """Return the last report of each `step_s` seconds, and so also the very last."""
        return self[np.append(np.diff(self.times // step_s) > 0, True)]

    def flights(self) -> list[Self]:
        """Return the parts of the track between its long silences."""
        breaks = np.flatnonzero(np.diff(self.times) > MAX_SILENCE_S) + 1
        return [self[start:end] for start, end in zip([0, *breaks], [*breaks, None], strict=True)]


def clean_tracks(reports: Reports, left_out: Counter[str], stage: Stage) -> Iterator[AirTrack]:
    """Yield each aircraft's airborne track, thinned to a report about every 10 s.

    The result does not depend on the order of `reports`. Faulty reports are counted in `left_out`.
    """
    rows = _usable_rows(reports, left_out)
    starts = np.flatnonzero(np.diff(reports.aircraft[rows])) + 1
    every = AirTrack(reports.times, reports.positions, reports.altitudes_ft, reports.label)
    for own_rows in stage.each(np.split(rows, starts) if len(rows) else []):
        track = _clean(every[own_rows], left_out)
        if len(track):
            yield track


def _usable_rows(reports: Reports, left_out: Counter[str]) -> Ints:
    """Return the distinct airborne reports that have all their values, by aircraft and time."""
    longitudes, latitudes = reports.positions.real, reports.positions.imag
    # Receivers write zeros for a position that they lack.
    has_position = (np.abs(latitudes) <= 90) & (np.abs(longitudes) <= 360)
    has_position &= reports.positions != 0
    usable = np.ones(len(reports.times), dtype=np.bool_)
    for cause, faulty in (
        ("reports with no time or position", ~(np.isfinite(reports.times) & has_position)),
        # Flightradar24 gives the altitude 0 on the ground, however high the airport is.
        ("reports on the ground", reports.on_ground | (reports.altitudes_ft == 0)),
        ("reports with no altitude", ~np.isfinite(reports.altitudes_ft)),
    ):
        left_out[cause] += int(np.count_nonzero(usable & faulty))
        usable &= ~faulty
    rows = np.flatnonzero(usable)
    keys = (reports.altitudes_ft, longitudes, latitudes, reports.times, reports.aircraft)
    rows = rows[np.lexsort([key[rows] for key in keys])]
    repeats = np.ones(len(rows), dtype=np.bool_)
    for key in keys:
        repeats &= np.diff(key[rows], prepend=np.nan) == 0
    left_out["duplicate reports"] += int(np.count_nonzero(repeats))
    return rows[~repeats]


def _clean(track: AirTrack, left_out: Counter[str]) -> AirTrack:
    def keep(before: AirTrack, test: Callable[[AirTrack], Bools], cause: str) -> AirTrack:
        after = before[test(before)] if len(before) > 1 else before
        left_out[cause] += len(before) - len(after)
        return after

    track = keep(track, _has_moved, "frozen positions")
    track = keep(track, _has_reachable_position, POSITION_JUMPS)
    # Removing one spike can reveal another beside it.
    for _ in range(_SPIKE_PASSES):
        count = len(track)
        track = keep(track, _is_no_position_spike, POSITION_JUMPS)
        if len(track) == count:
            break
    # A jump may have hidden that the reports on either side of it are the same.
    track = keep(track, _has_moved, "frozen positions")
    track = keep(track, _has_new_time, "duplicate reports")
    track = track.thinned(_THINNED_STEP_S)
    track = keep(track, _is_airborne, "reports on the ground")
    track = keep(track, _has_reachable_altitude, "altitude jumps")
    track = keep(track, _is_no_altitude_spike, "altitude jumps")
    # A jump on the ground looks like flight, until the reports around it are gone.
    return keep(track, _is_airborne, "reports on the ground")


def _has_moved(track: AirTrack) -> Bools:
    return np.append(True, track.positions[1:] != track.positions[:-1])


def _has_new_time(track: AirTrack) -> Bools:
    return np.append(True, np.diff(track.times) > 0)


def _has_reachable_position(track: AirTrack) -> Bools:
    def can_follow(earlier: Any, later: Any) -> Any:
        miles = np.abs(offset_nm(track.positions[earlier], track.positions[later]))
        seconds = track.times[later] - track.times[earlier]
        return miles <= _MAX_SPEED_NM_S * seconds + _POSITION_ERROR_NM

    return _consistent_reports(track.times, can_follow)


def _has_reachable_altitude(track: AirTrack) -> Bools:
    def can_follow(earlier: Any, later: Any) -> Any:
        feet = np.abs(track.altitudes_ft[later] - track.altitudes_ft[earlier])
        seconds = track.times[later] - track.times[earlier]
        return feet <= _MAX_CLIMB_FT_S * seconds + _ALTITUDE_ERROR_FT

    return _consistent_reports(track.times, can_follow)


def _consistent_reports(times: Floats, can_follow: Callable[[Any, Any], Any]) -> Bools:
    """Keep the longest run of reports with no jump, and each run that can be joined to it.

    A long run is kept in any case: a track that was estimated jumps once, when coverage resumes.
    `can_follow(earlier, later)` takes two indices, or two arrays of them.
    """

    def is_long(run: range) -> bool:
        seconds = times[run[-1]] - times[run[0]]
        return len(run) >= _LONG_RUN_REPORTS and bool(seconds >= _LONG_RUN_S)

    count = len(times)
    rows = np.arange(count)
    jumps = (np.flatnonzero(~can_follow(rows[:-1], rows[1:])) + 1).tolist()
    runs = [range(start, end) for start, end in zip([0, *jumps], [*jumps, count], strict=True)]
    longest = runs.index(max(runs, key=len))
    joined = [runs[longest]]
    for run in reversed(runs[:longest]):
        for end in reversed(run[-_REPORTS_TRIED:]):
            if is_long(run) or can_follow(end, joined[-1][0]):
                joined.append(range(run.start, end + 1))
                break
    joined.reverse()
    for run in runs[longest + 1 :]:
        for start in run[:_REPORTS_TRIED]:
            if is_long(run) or can_follow(joined[-1][-1], start):
                joined.append(range(start, run.stop))
                break
    kept = np.zeros(count, dtype=np.bool_)
    for run in joined:
        kept[run.start : run.stop] = True
    return kept


def _is_no_position_spike(track: AirTrack) -> Bools:
    """Find the jumps that are small enough to be flown between two sparse reports."""
    steps = track.steps_nm()
    through = steps[:-1] + steps[1:]
    direct = np.abs(offset_nm(track.positions[:-2], track.positions[2:]))
    is_brief = track.times[2:] - track.times[:-2] < MAX_SILENCE_S
    is_detour = is_brief & (through > _SPIKE_DETOUR * direct + _POSITION_ERROR_NM)
    # A spike also makes detours of its neighbours, but smaller ones.
    detour = np.pad(np.where(is_detour, through - direct, 0), 2)
    return ~((detour[1:-1] > detour[:-2]) & (detour[1:-1] >= detour[2:]))


def _is_no_altitude_spike(track: AirTrack) -> Bools:
    climbs = np.diff(track.altitudes_ft)
    is_sharp = (np.abs(climbs) > _ALTITUDE_ERROR_FT) & (np.diff(track.times) < MAX_SILENCE_S)
    is_spike = is_sharp[:-1] & is_sharp[1:] & (climbs[:-1] * climbs[1:] < 0)
    # A spike also makes its neighbours look like spikes, but they lie nearer to the rest.
    size = np.pad(np.where(is_spike, np.abs(climbs[:-1] - climbs[1:]), 0), 2)
    return ~((size[1:-1] > size[:-2]) & (size[1:-1] >= size[2:]))


def _is_airborne(track: AirTrack) -> Bools:
    """Find the taxiing by its speed, and the landing roll by being at the level of the taxiing."""
    taxiing = np.flatnonzero(_is_taxiing(track))
    airborne = np.ones(len(track), dtype=np.bool_)
    if len(taxiing):
        rows = np.arange(taxiing[-1] + 1)
        next_taxiing = taxiing[np.searchsorted(taxiing, rows)]
        is_soon = track.times[next_taxiing] - track.times[rows] < _MAX_LANDING_ROLL_S
        height_ft = np.abs(track.altitudes_ft[rows] - track.altitudes_ft[next_taxiing])
        airborne[rows] = ~(is_soon & (height_ft < _GROUND_LEVEL_ERROR_FT))
    return airborne


def _is_taxiing(track: AirTrack) -> Bools:
    seconds = np.diff(track.times)
    miles = track.steps_nm()
    is_slow = 3600 * miles < _MAX_TAXI_SPEED_KT * seconds
    # A flight that turns back while out of coverage also seems slow, but then it flies on.
    is_unseen_turn = (seconds > _MIN_UNSEEN_TURN_S) & np.append(~is_slow[1:], False)
    is_taxi_step = is_slow & ~is_unseen_turn & (seconds < MAX_SILENCE_S)
    # A step may also begin in the air: then it is long, or its start was reached at flying speed.
    was_rolling = np.append(False, (3600 * miles < _MAX_ROLLING_SPEED_KT * seconds)[:-1])
    begins_on_ground = is_taxi_step & was_rolling & (miles < _MAX_TAXI_STEP_NM)
    return np.asarray(np.append(False, is_taxi_step) | np.append(begins_on_ground, False))
