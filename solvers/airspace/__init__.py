"""Charts of a terminal area, and the clearances and flights that carry out a schedule on one.

    chart ─derive→ routes and points ─solve→ times ─clear→ clearances ─fly→ positions

The solvers work only in seconds. A `Chart` in `Scenario.chart` describes the airspace in fixes,
miles and knots, and the scenario's routes and points are derived from it. `fly` (or `Result.plan`)
turns a schedule into clearances and flights, and reports any loss of separation. To control one
aircraft yourself, make its `Flight` with `entering`, and add clearances with `Flight.given`.

Times are seconds on the scenario's clock, distances are nautical miles (NM), altitudes are feet and
speeds are knots. A place is a complex number: NM east of the chart's centre, plus i times NM north.
The names exported here are public; the modules below this package are internal.
"""

from solvers.airspace.chart.chart import Chart, TrackKey
from solvers.airspace.chart.parts import Fix, Minima, Position, Runway, Spacing, Wind
from solvers.airspace.chart.plane import Plane
from solvers.airspace.chart.schemes import DogLeg, Holding, PointMerge, Trombone
from solvers.airspace.chart.tracks import ChartPoint, ChartRoute, Track, Waypoint
from solvers.airspace.control.levels import with_levels
from solvers.airspace.control.monitor import Loss, monitor
from solvers.airspace.control.plan import Plan, entering, fly
from solvers.airspace.control.reach import cleared_for, reachable
from solvers.airspace.control.stacks import levels_of
from solvers.airspace.flight.clearances import Clearance, Kind, Unable
from solvers.airspace.flight.flight import Flight, State
from solvers.airspace.flight.words import spoken, words
from solvers.airspace.outlines import Outline, outlines, runway_ends
from solvers.airspace.traffic import charted, spaced_at_entry, spaced_traffic

__all__ = [
    "Chart",
    "ChartPoint",
    "ChartRoute",
    "Clearance",
    "DogLeg",
    "Fix",
    "Flight",
    "Holding",
    "Kind",
    "Loss",
    "Minima",
    "Outline",
    "Plan",
    "Plane",
    "PointMerge",
    "Position",
    "Runway",
    "Spacing",
    "State",
    "Track",
    "TrackKey",
    "Trombone",
    "Unable",
    "Waypoint",
    "Wind",
    "charted",
    "cleared_for",
    "entering",
    "fly",
    "levels_of",
    "monitor",
    "outlines",
    "reachable",
    "runway_ends",
    "spaced_at_entry",
    "spaced_traffic",
    "spoken",
    "with_levels",
    "words",
]
