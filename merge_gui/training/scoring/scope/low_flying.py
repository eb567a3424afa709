"""The charge for descending an aircraft far below its route, while it is still far out.

The scope has no terrain, so such a descent would otherwise be a free way out of every conflict.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from merge_gui.training.exercises.scoring_rules import (
    FAR_BELOW_FT,
    FAR_OUT_NM,
    LOW_FLYING_FREE_S,
    LOW_FLYING_POINTS,
)
from merge_gui.training.play.stored_score import Deduction
from merge_gui.training.scope.sky import Sky
from merge_gui.training.scoring.scope.calls import Call
from solvers.airspace import Flight, Kind
from solvers.arrays import Floats
from solvers.model.clock import format_duration


def low_flying_charges(sky: Sky, calls: Sequence[Call]) -> Iterator[Deduction]:
    """Charge once for each aircraft that was kept low for long, and blame its descent."""
    descents = [call for call in calls if call.order == Kind.DESCEND and call.exchange.taken]
    for callsign in dict.fromkeys(call.callsign for call in descents):
        low = _seconds_low(sky.flights[callsign])
        if len(low) > LOW_FLYING_FREE_S:
            own = [each for each in descents if each.callsign == callsign]
            call = next((each for each in reversed(own) if each.acts_at <= low[0]), own[0])
            reason = (
                f"Too low. {call.text}. For {format_duration(len(low))} it flew more than "
                f"{FAR_BELOW_FT:,} ft below its route, and more than {FAR_OUT_NM} NM out."
            )
            yield Deduction(LOW_FLYING_POINTS, reason, call.moment, (callsign,))


def _seconds_low(flight: Flight) -> Floats:
    """Return the seconds at which a flight is low and far out."""
    flown = flight.seconds
    below_ft = flight.track_motion.at(flown.time).altitude - flown.altitude
    out_nm = np.abs(flown.place - flown.place[-1])
    is_low = (below_ft > FAR_BELOW_FT) & (out_nm > FAR_OUT_NM)
    seconds: Floats = flown.time[is_low]
    return seconds
