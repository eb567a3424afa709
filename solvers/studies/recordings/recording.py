"""A recording of arrivals: its landings, airport by airport, and the tracks that led to them.

Times are Unix times in seconds. A place is a complex number: NM east of the airport's centre, plus
i times NM north.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from datetime import UTC, date, datetime, timedelta, tzinfo
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Floats

Places = NDArray[np.complex128]
AltitudeUnit = Literal["feet", "metres"]

ENTRY_RADIUS_NM = 40
UNKNOWN_RUNWAY = "unknown"
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


@dataclass(frozen=True, eq=False)
class RecordedTrack:
    """The last part of one arrival's track, cleaned and thinned for drawing."""

    times: Floats
    places: Places
    altitudes_ft: Floats


@dataclass(frozen=True)
class Landing:
    """One recorded landing. Whatever the recording does not give is None.

    Attributes
    ----------
    id
        The flight's name, usually its callsign. It need not be unique.
    time
        The Unix time of the landing, in seconds.
    runway
        The name of the runway.
    entry
        The Unix time at which it crossed the circle of 40 NM about the airport.
    bearing
        The bearing of that crossing from the airport, in degrees true.
    route
        The name of its arrival route, which stands in for a missing bearing.
    type, wake
        Its aircraft type and its wake class, as the recording writes them.
    track
        Its track, if the landing was found in position reports.
    """

    id: str
    time: int
    runway: str = UNKNOWN_RUNWAY
    _: KW_ONLY
    entry: int | None = None
    bearing: float | None = None
    route: str | None = None
    type: str | None = None
    wake: str | None = None
    track: RecordedTrack | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class RecordedFinal:
    """A final approach that was found in the tracks.

    Attributes
    ----------
    runway
        Its name, from its true course. That can differ by one from the name painted on the runway.
    course
        Its course, in degrees true.
    start, end
        The places at which to begin and end drawing it. Landings are timed at `end`.
    """

    runway: str
    course: float
    start: complex
    end: complex


@dataclass(frozen=True)
class RecordedAirport:
    """One airport of a recording.

    Attributes
    ----------
    name
        Its name in a landing log, which may be empty. In tracks, its latitude and longitude.
    landings
        Its landings in order of time; at least one.
    latitude, longitude
        Its centre in degrees, if it was found in tracks.
    finals
        Its final approaches, if it was found in tracks.
    """

    name: str
    landings: tuple[Landing, ...] = field(repr=False)
    latitude: float | None = None
    longitude: float | None = None
    finals: tuple[RecordedFinal, ...] = ()


@dataclass(frozen=True)
class Recording:
    """The landings that a set of files holds.

    Attributes
    ----------
    title
        A name for the files, for display.
    airports
        The airports, with the one that has the most landings first.
    left_out
        The number of rows, reports or flights that were left out, by cause. A cause is a plural
        phrase such as "duplicate reports".
    notes
        Sentences for the user on how the files were read.
    altitude_unit
        The unit in which the altitudes of tracks were taken. None for a landing log, and for
        tracks whose files differ in it.
    zone
        The time zone in which days begin and times are shown.
    is_invented
        Whether it is the bundled example, which shows no real airport.
    """

    title: str
    airports: tuple[RecordedAirport, ...]
    left_out: Mapping[str, int] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    altitude_unit: AltitudeUnit | None = None
    zone: tzinfo = UTC
    is_invented: bool = False

    def moment(self, time: float) -> datetime:
        """Return the Unix time `time` as a date and time in the recording's zone."""
        return (_EPOCH + timedelta(seconds=time)).astimezone(self.zone)

    def midnight(self, day: date) -> int:
        """Return the Unix time at which `day` begins in the recording's zone."""
        return round(
            (datetime.combine(day, datetime.min.time(), self.zone) - _EPOCH).total_seconds()
        )
