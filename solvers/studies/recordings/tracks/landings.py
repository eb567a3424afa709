"""Finding the landings in position reports, and sorting them by airport."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from solvers.studies.recordings.progress import Stage
from solvers.studies.recordings.recording import (
    ENTRY_RADIUS_NM,
    Landing,
    RecordedAirport,
    RecordedFinal,
    RecordedTrack,
)
from solvers.studies.recordings.tracks import airports
from solvers.studies.recordings.tracks.cleaning import AirTrack, clean_tracks
from solvers.studies.recordings.tracks.descents import (
    APPROACH_SPEEDS_KT,
    Descent,
    Glide,
    descents_of,
    glide_of,
)
from solvers.studies.recordings.tracks.finals import FINAL_LENGTH_NM, FinalLine, find_finals
from solvers.studies.recordings.tracks.geometry import course_deg, offset_nm
from solvers.studies.recordings.tracks.reports import FlightLabel, Reports
from solvers.studies.recordings.tracks.timing import (
    USUAL_PACE_S_PER_NM,
    FinalRun,
    entry_of,
    times_at_end,
)

_LAST_REPORTS_TRIED = 2
_AIRPORT_RADIUS_NM = 2
_MAX_STRAIGHT_STEP_S = 90
_MAX_DISTANCE_TO_FINAL_NM = 20
# No aircraft lands, turns round and lands again so soon. Its go-around was out of coverage.
_MIN_TIME_BETWEEN_LANDINGS_S = 1200
_MIN_DEPARTURE_CLIMB_FT = 1000
_LAST_MINUTE_S = 60
_MIN_FLIGHTS_CUT_OFF = 4
_CUT_OFF_MARGIN_S = 30
_DRAWN_RADIUS_NM = 1.25 * ENTRY_RADIUS_NM
_DRAWN_STEP_S = 20


class _Approach(NamedTuple):
    descent: Descent
    final: FinalLine
    run: FinalRun


def find_airports(
    reports: Reports, left_out: Counter[str], stage: Stage
) -> tuple[RecordedAirport, ...]:
    """Return the airports at which `reports` show landings, with the busiest first.

    Faulty reports, go-arounds and flights that do not land are counted in `left_out`. Raises
    `ReviewStopped` if the `stage` is stopped.
    """
    flights_by_aircraft = [
        [(flight, descents_of(flight)) for flight in track.flights()]
        for track in clean_tracks(reports, left_out, stage.part(0, 0.6, "Cleaning the tracks"))
    ]
    glides = [
        glide
        for flights in stage.part(0.6, 0.65, "Finding the runways").each(flights_by_aircraft)
        for _, descents in flights
        for descent in descents
        if not descent.climbs_away and (glide := glide_of(descent))
    ]
    every_flight = [flight for flights in flights_by_aircraft for flight, _ in flights]
    finals = find_finals(
        sorted(glides, key=_by_position),
        min((flight.altitudes_ft.min() for flight in every_flight), default=0),
        stage.part(0.65, 0.75, "Finding the runways"),
    )
    cut_off_time = _cut_off_time(every_flight)
    by_final: defaultdict[FinalLine, list[_Approach]] = defaultdict(list)
    for flights in stage.part(0.75, 0.9, "Finding the landings").each(flights_by_aircraft):
        for approach in _landings_of(flights, finals, cut_off_time, left_out):
            by_final[approach.final].append(approach)
    groups = airports.group_by_airport([final for final in finals if final in by_final])
    found = [
        _airport(group, by_final, reports.labels, stage)
        for group in stage.part(0.9, 1, "Timing the landings").each(groups)
    ]
    return tuple(sorted(found, key=lambda airport: -len(airport.landings)))


def _by_position(glide: Glide) -> tuple[float, float]:
    """Order glides in a way that the order of the rows in a file cannot change."""
    return glide.position.real, glide.position.imag


def _cut_off_time(flights: Sequence[AirTrack]) -> float:
    """Return the time at which the recording ends in the midst of traffic, or else infinity.

    A recording of whole flights ends with its last arrival, which does land.
    """
    ends = np.array([flight.times[-1] for flight in flights])
    last = float(ends.max(initial=-math.inf))
    in_the_air = np.count_nonzero(ends > last - _LAST_MINUTE_S)
    return last if in_the_air >= _MIN_FLIGHTS_CUT_OFF else math.inf


def _landings_of(
    flights: Sequence[tuple[AirTrack, list[Descent]]],
    finals: Sequence[FinalLine],
    cut_off_time: float,
    left_out: Counter[str],
) -> list[_Approach]:
    """Return the approaches of one aircraft that end in a landing."""
    approaches: list[_Approach] = []
    for flight, descents in flights:
        own = [approach for each in descents if (approach := _approach_of(each, finals))]
        approaches += own
        if not own:
            left_out[_kind_of_other_flight(flight)] += 1
    landings = []
    for number, approach in enumerate(approaches, start=1):
        tries_again = any(
            later.run.times[-1] - approach.run.times[-1] < _MIN_TIME_BETWEEN_LANDINGS_S
            for later in approaches[number : number + 1]
        )
        due = approach.run.times[-1] - USUAL_PACE_S_PER_NM * approach.run.along_nm[-1]
        if approach.descent.climbs_away or tries_again:
            left_out["go-arounds"] += 1
        elif due > cut_off_time + _CUT_OFF_MARGIN_S:
            left_out["flights still on final when the recording ends"] += 1
        else:
            landings.append(approach)
    return landings


def _kind_of_other_flight(flight: AirTrack) -> str:
    climb_ft = flight.altitudes_ft[-1] - flight.altitudes_ft[0]
    if climb_ft > _MIN_DEPARTURE_CLIMB_FT:
        return "departures"
    if climb_ft < -_MIN_DEPARTURE_CLIMB_FT:
        return "descending flights that are not seen on a final"
    return "overflights and fragments of tracks"


def _approach_of(descent: Descent, finals: Sequence[FinalLine]) -> _Approach | None:
    """Return the final on which `descent` ends, with its reports there, or None."""
    part = descent.last_part
    miles = np.abs(offset_nm(part.positions[-1], [final.position for final in finals]))
    slowest_kt, fastest_kt = APPROACH_SPEEDS_KT
    seconds = np.diff(part.times)
    candidates = []
    for index in np.flatnonzero(miles < _MAX_DISTANCE_TO_FINAL_NM).tolist():
        final = finals[index]
        places = final.locate(part.positions)
        steps = np.diff(places)
        # A step over a gap in the coverage shows no heading. Short of the runway, a low flight on
        # the line must be inbound; past the end, it may be on the opposite final.
        is_taken_as_inbound = (seconds > _MAX_STRAIGHT_STEP_S) & (places.real[1:] < 0)
        headings = np.where(is_taken_as_inbound, 1, steps)
        # No step leads to the first report, so it takes the heading of the second.
        held = final.holds(places, np.append(headings[0], headings), part.altitudes_ft)
        last = int(np.flatnonzero(held).max(initial=0))
        # The last report may be faulty, and those at the airport may have left the runway.
        at_airport = np.abs(places[last:]).max() < _AIRPORT_RADIUS_NM
        if last == 0 or not (at_airport or last >= len(part) - _LAST_REPORTS_TRIED):
            continue
        speeds_kt = 3600 * steps.real / seconds
        is_flown = (speeds_kt > slowest_kt) & (speeds_kt < fastest_kt)
        first = last
        while first > 0 and held[first - 1] and is_flown[first - 1]:
            first -= 1
        run = FinalRun(part.times[first : last + 1], places.real[first : last + 1])
        # A faulty last report makes a final of its own, which is one step long.
        is_doubtful = not final.is_well_used and last - first <= 1
        rank = (is_doubtful, -last, abs(places[last].imag))
        candidates.append((rank, _Approach(descent, final, run)))
    if not candidates:
        return None
    _, latest_and_nearest = min(candidates, key=lambda each: each[0])
    return latest_and_nearest


def _airport(
    finals: Sequence[FinalLine],
    approaches: Mapping[FinalLine, list[_Approach]],
    labels: Sequence[FlightLabel],
    stage: Stage,
) -> RecordedAirport:
    centre = airports.centre_of(finals)
    landings = []
    drawn = []
    for final, runway in airports.runway_names(finals).items():
        end = complex(offset_nm(centre, final.position))
        start = end - FINAL_LENGTH_NM * final.direction
        drawn.append(RecordedFinal(runway, round(course_deg(final.direction), 1), start, end))
        times = times_at_end([each.run for each in approaches[final]])
        for approach, time in zip(approaches[final], times, strict=True):
            stage.check()
            landings.append(_landing(approach.descent, time, runway, centre, labels))
    return RecordedAirport(
        airports.name_of_position(centre),
        tuple(sorted(landings, key=lambda each: (each.time, each.id))),
        latitude=centre.imag,
        longitude=centre.real,
        finals=tuple(sorted(drawn, key=lambda each: each.runway)),
    )


def _landing(
    descent: Descent, time: float, runway: str, centre: complex, labels: Sequence[FlightLabel]
) -> Landing:
    flight = descent.flight
    places = offset_nm(centre, flight.positions)
    entry, bearing = entry_of(flight.times, places, time) or (None, None)
    label = labels[int(np.bincount(descent.last_part.label).argmax())]
    first_drawn = np.flatnonzero(np.abs(places) > _DRAWN_RADIUS_NM).max(initial=0)
    drawn = flight[int(first_drawn) :].thinned(_DRAWN_STEP_S)
    return Landing(
        label.id,
        round(time),
        runway,
        entry=entry,
        bearing=bearing,
        type=label.type,
        wake=label.wake,
        track=RecordedTrack(drawn.times, offset_nm(centre, drawn.positions), drawn.altitudes_ft),
    )
