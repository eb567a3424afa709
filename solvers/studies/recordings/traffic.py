"""Recorded arrivals as the aircraft of a scenario."""

from collections import Counter
from collections.abc import Sequence

from solvers.model.aircraft import Aircraft
from solvers.studies.recordings.arrivals import RecordedArrival
from solvers.studies.recordings.spacing import RecordedSpacing

MAX_DELAY_S = 1800
"""The most delay that a recorded aircraft can be given. None can be early."""


def aircraft_of(
    arrivals: Sequence[RecordedArrival],
    spacing: RecordedSpacing,
    start: int,
    *,
    on_own_runways: bool = False,
) -> list[Aircraft]:
    """Return `arrivals` as aircraft in nominal order, with the Unix time `start` as second 0.

    With `on_own_runways`, each must use the final point that is named as its runway. An id that
    comes again gets a number.
    """
    aircraft = []
    uses: Counter[str] = Counter()
    for arrival in sorted(arrivals, key=lambda each: each.nominal):
        landing = arrival.landing
        name = landing.id
        while uses[name]:
            uses[landing.id] += 1
            name = f"{landing.id} ({uses[landing.id]})"
        uses[name] += 1
        aircraft.append(
            Aircraft(
                name,
                arrival.nominal - start,
                wake=spacing.usual_wake and (arrival.wake or spacing.usual_wake),
                type=landing.type,
                accelerate=0,
                decelerate=MAX_DELAY_S,
                final=landing.runway if on_own_runways else None,
                recorded=landing.time - start,
            )
        )
    return aircraft
