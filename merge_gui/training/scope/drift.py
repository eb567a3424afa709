"""The errors in the estimated times on the radar scope.

Aircraft always fly exactly as the chart says. Only the estimates that the trainee sees are wrong,
and their errors shrink to zero before the first point.
"""

import cmath
import random
from typing import NamedTuple

from merge_gui.training.exercises.scope import Scope
from solvers.airspace import Flight
from solvers.airspace.chart.plane import angle_of
from solvers.airspace.flight.progress import usual_progress

_MAX_WIND_ERROR_SHARE = 0.15
"""The largest error in the forecast wind, as a share of its speed."""
_SETTLING_SHARE = 2 / 3
"""The share of the flight to the first point after which an estimate is exact."""


class Drift(NamedTuple):
    """The error of an aircraft's estimates: `error` seconds late at `entry`, 0 from `settles`."""

    error: float
    entry: int
    settles: int

    def at(self, now: int) -> int:
        """Return the error at `now`, in seconds.

        It shrinks evenly between `entry` and `settles`.
        """
        share_left = (self.settles - now) / (self.settles - self.entry)
        return round(self.error * min(max(share_left, 0), 1))


def drift_of(scope: Scope, flight: Flight) -> Drift:
    """Return a flight's drift: an error of its own, plus one in the wind that all flights share."""
    course = flight.tracks[0].course
    undisturbed = usual_progress(course)
    seconds = undisturbed.end
    mean_speed_kt = undisturbed.path.miles[-1] / seconds * 3600
    displacement_nm = course.places[-1] - course.places[0]
    wind_from_kt = cmath.rect(course.wind.speed, angle_of(course.wind.direction))
    # The dot product of the two vectors, which is the headwind times the distance.
    headwind_kt_nm = (wind_from_kt * displacement_nm.conjugate()).real
    wind_delay_s = 3600 * headwind_kt_nm / mean_speed_kt**2
    error_s = 0.0
    if scope.drift:
        wind_error_s = wind_delay_s * _MAX_WIND_ERROR_SHARE * _random_factor(scope, "the wind")
        error_s = scope.drift * _random_factor(scope, flight.callsign) + wind_error_s
    settles = flight.entry + max(round(seconds * _SETTLING_SHARE), 1)
    return Drift(float(error_s), flight.entry, settles)


def _random_factor(scope: Scope, subject: str) -> float:
    """Return a number from −1 to 1 that depends only on the exercise's seed and the subject."""
    return 2 * random.Random(f"{scope.seed} {subject}").random() - 1
