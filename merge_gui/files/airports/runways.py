"""The choice of runways to import, and the interval between landings on different runways."""

import cmath
from collections.abc import Sequence
from itertools import combinations

from merge_gui.files.airports.airport import Airport, runway_name
from merge_gui.files.errors import FileError
from merge_gui.files.tables.wording import short_list
from solvers.airspace import Chart, Runway, runway_ends
from solvers.validation import MAX_FINALS, quote

_MAX_RUNWAYS_LISTED = 24
_PARALLEL_TOLERANCE_DEG = 15
# ICAO's least spacing for independent parallel approaches, 1,035 m.
_INDEPENDENT_SPACING_NM = 0.55
_DEPENDENT_S = 45
_HEAD_ON_S = 240
_REASON_BY_INTERVAL = {
    0: "The runways are parallel and far enough apart to be independent",
    _DEPENDENT_S: "Runways cross, converge or are close",
    _HEAD_ON_S: "Runways are used against each other",
}


def arrival_counts(airport: Airport) -> dict[str, int]:
    """Return the number of arrivals to each runway of `airport` that has any, in order of name."""
    counts = {name: len(airport.arrivals_to(name)) for name in sorted(airport.runways)}
    return {name: count for name, count in counts.items() if count}


def choose_runways(airport: Airport, asked: Sequence[str]) -> tuple[str, ...]:
    """Return the standard names of the runways of `airport` to import.

    Each item of `asked` may name several, with commas or spaces between. If it names none, the
    result is the file's usual runway, or else the one with the most arrivals. Raises `FileError`
    if a runway is unknown or has no arrival, or if there are too many.
    """
    counts = arrival_counts(airport)
    if not counts:
        cause = "none of their fixes is defined" if airport.arrivals else "it has no STAR for them"
        raise FileError(f"no runway of {airport.code} has an arrival: {cause}")
    names = [part for each in asked for part in each.replace(",", " ").split()]
    usual = airport.usual_runway if airport.usual_runway in airport.runways else None
    busiest = max(counts, key=lambda name: (counts[name], airport.runways[name].runway.miles))
    chosen = tuple(dict.fromkeys(map(runway_name, names))) or (usual or busiest,)
    for name in chosen:
        if name not in counts:
            exists = name in airport.runways
            missing = f"arrival for runway {name}" if exists else f"runway {quote(name)}"
            others = short_list(list(counts), _MAX_RUNWAYS_LISTED)
            raise FileError(f"{airport.code} has no {missing}; those with arrivals are {others}")
    if len(chosen) > MAX_FINALS:
        raise FileError(f"{len(chosen)} runways are over the limit of {MAX_FINALS}")
    return chosen


def interval_between_finals(chart: Chart) -> tuple[int, list[str]]:
    """Return the seconds between landings on different runways of `chart`, and notes on why.

    A scenario has one such interval, so the pair of runways that needs the longest decides it.
    """
    if len(chart.runways) == 1:
        return 0, []
    seconds = max(_interval_between(chart, *pair) for pair in combinations(chart.runways, 2))
    return seconds, [
        f"{_REASON_BY_INTERVAL[seconds]}, so the import set {seconds} s between landings on "
        "different runways. The Points tab shows the value in use.",
        "The schedule chooses among the runways that an aircraft's route serves. Set its final to "
        "keep it to one.",
    ]


def _interval_between(chart: Chart, one: Runway, other: Runway) -> int:
    threshold, far_end = runway_ends(chart, one)
    other_threshold, _ = runway_ends(chart, other)
    # Rotated so that the real axis runs along the first runway.
    offset = (other_threshold - threshold) * cmath.rect(1, -cmath.phase(far_end - threshold))
    lateral_nm = abs(offset.imag)
    angle_deg = abs((one.course - other.course + 180) % 360 - 180)
    if angle_deg >= 180 - _PARALLEL_TOLERANCE_DEG:
        return _HEAD_ON_S
    is_independent = angle_deg <= _PARALLEL_TOLERANCE_DEG and lateral_nm >= _INDEPENDENT_SPACING_NM
    return 0 if is_independent else _DEPENDENT_S
