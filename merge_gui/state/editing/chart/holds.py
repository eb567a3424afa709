"""Edits of a chart's holding patterns. A fix may have several, which share one stack of levels."""

import cmath
from typing import Any, NamedTuple

import numpy as np

from merge_gui.state.editing.chart.invention import is_imported
from merge_gui.state.editing.chart.rebuilding import fixes_of, rebuild_chart
from merge_gui.state.editing.chart.selection import SelectedPart
from solvers import ScenarioError
from solvers.airspace import Chart, Holding, TrackKey
from solvers.airspace.allowance import allowance_of
from solvers.airspace.chart.plane import angle_of
from solvers.airspace.derivation import derive
from solvers.airspace.flight.holding import usual_lap
from solvers.validation import quote

_MAX_HOLD_SPEED_KT = 230
_MIN_LEG_S = 30
_MAX_LEG_S = 600
_DRAGGED_LEG_STEP_S = 5
# The fields that a published hold specifies. Its laps and levels are always assumed.
_PUBLISHED_FIELDS = ("fix", "inbound", "turn", "leg_seconds", "speed")


class OuterEnd(NamedTuple):
    """The end of a holding pattern that is away from its fix."""

    place: complex
    nm_per_leg_second: complex
    """How far and in which direction it moves for each second that is added to the legs."""


def hold_part(hold: Holding) -> SelectedPart:
    """Return the selection that stands for a holding pattern."""
    return SelectedPart("hold", hold.fix, pattern=hold.name)


def selected_hold(chart: Chart, chosen: SelectedPart) -> Holding | None:
    """Return the holding pattern that a selection stands for, or None if there is none."""
    return next((hold for hold in chart.holds if hold_part(hold) == chosen), None)


def hold_title(hold: Holding) -> str:
    """Return a pattern's fix, with its name if it has one."""
    return f"{hold.fix} ({hold.name})" if hold.name else hold.fix


def tracks_with(chart: Chart, hold: Holding) -> list[TrackKey]:
    """List the tracks that fly this holding pattern."""
    return [key for key, track in chart.tracks.items() if chart.hold_of(track) == hold]


def lap_of(chart: Chart, hold: Holding) -> int | None:
    """Return the longest lap time of a holding pattern, in seconds; None if no track uses it."""
    courses = derive(chart).courses
    allowed = (allowance_of(courses[key]).hold for key in tracks_with(chart, hold))
    return max((each.lap for each in allowed if each), default=None)


def outer_end(chart: Chart, key: TrackKey) -> OuterEnd:
    """Return the outer end of the pattern that the track `key` flies. It must have a hold."""
    course = derive(chart).courses[key]
    lap = usual_lap(course)
    assert lap is not None
    assert course.hold is not None
    inbound = course.hold.inbound
    axis = cmath.rect(1, lap.direction[0] if inbound is None else angle_of(inbound))
    along_nm = ((lap.place - lap.place[0]) / axis).real
    farthest = int(np.abs(along_nm).argmax())
    outward = axis if along_nm[farthest] > 0 else -axis
    return OuterEnd(complex(lap.place[farthest]), outward * float(lap.groundspeed.mean()) / 3600)


def drag_outer_end(chart: Chart, hold: Holding, start: complex, offset: complex) -> Chart:
    """Lengthen or shorten a pattern's legs, so that its end at `start` follows `offset`, in NM."""
    ends = [outer_end(chart, key) for key in tracks_with(chart, hold)]
    end = min(ends, key=lambda each: abs(each.place - start))
    seconds = hold.leg_seconds + (offset / end.nm_per_leg_second).real
    rounded_s = round(seconds / _DRAGGED_LEG_STEP_S) * _DRAGGED_LEG_STEP_S
    return change_hold(chart, hold, leg_seconds=min(max(rounded_s, _MIN_LEG_S), _MAX_LEG_S))


def add_hold(chart: Chart, fix: str, leg_seconds: float = 60) -> Chart:
    """Add a hold at `fix`, at the lowest speed of any track there but at most 230 kt."""
    if fix in {each.hold for each in chart.tracks.values()}:
        raise ScenarioError(f"there is a hold at {quote(fix)} already")
    speeds = (w.speed for key in chart.tracks for w in chart.waypoints_of(key) if w.fix == fix)
    speed = min([*speeds, _MAX_HOLD_SPEED_KT])
    hold = Holding(fix, leg_seconds=leg_seconds, speed=speed, invented=is_imported(chart))
    return _put_hold(chart, hold)


def move_hold(chart: Chart, hold: Holding, fix: str) -> Chart:
    """Move a holding pattern to another fix, where every route that passes will fly it."""
    if fix == hold.fix:
        return chart
    return _put_hold(remove_hold(chart, hold), _changed(chart, hold, fix=fix, name=""))


def change_hold(chart: Chart, hold: Holding, **fields: Any) -> Chart:
    """Change fields of a holding pattern. The levels change for all the patterns at its fix."""
    new = _changed(chart, hold, **fields)
    holds = [new if each == hold else each for each in chart.holds]
    if "levels" in fields:
        holds = [h.replace(levels=new.levels) if h.fix == hold.fix else h for h in holds]
    return chart.replace(holds=holds)


def remove_hold(chart: Chart, hold: Holding) -> Chart:
    """Remove a holding pattern. The tracks that flew it are left without a hold."""
    tracks = {
        key: chart.tracks[key].replace(hold=None, pattern="") for key in tracks_with(chart, hold)
    }
    return rebuild_chart(chart, tracks, holds=[each for each in chart.holds if each != hold])


def _changed(chart: Chart, hold: Holding, **fields: Any) -> Holding:
    new = hold.replace(**fields)
    reshaped = any(getattr(new, each) != getattr(hold, each) for each in _PUBLISHED_FIELDS)
    return new.replace(invented=True) if reshaped and is_imported(chart) else new


def _put_hold(chart: Chart, hold: Holding) -> Chart:
    """Make `hold` the hold of every route that passes its fix, in place of any other."""
    keys = [key for key in chart.tracks if key.route and hold.fix in fixes_of(chart, key)]
    if not keys:
        raise ScenarioError(
            f"no route passes {quote(hold.fix)} up to its first merge point, where holds must be"
        )
    tracks = {key: chart.tracks[key].replace(hold=hold.fix, pattern=hold.name) for key in keys}
    others = [each for each in chart.holds if each.fix != hold.fix]
    return rebuild_chart(chart, tracks, holds=[*others, hold])
