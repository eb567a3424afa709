"""The pilot's response to a speed or path clearance: the changed flight, or a refusal.

Times in this module are seconds that leave out holding.
"""

from solvers.airspace.chart.schemes import Trombone
from solvers.airspace.flight.clearances import SPEEDS, Clearance, Kind, Unable
from solvers.airspace.flight.course import Detour
from solvers.airspace.flight.motion import SETTLED_MILES, SpeedLimit
from solvers.airspace.flight.progress import SPEED_STEP_KT, TrackProgress, clearable_speeds


def apply_clearance(progress: TrackProgress, clearance: Clearance, time: float) -> TrackProgress:
    """Return the flight along a track after a speed or path clearance.

    Parameters
    ----------
    progress
        The flight along the track so far.
    clearance
        The clearance. It must not concern holding.
    time
        The time of the clearance, minus the seconds held by then.

    Raises
    ------
    Unable
        If the pilot cannot follow the clearance.
    """
    if clearance.kind in SPEEDS:
        return progress.with_limit(time, _checked_speed_limit(progress, clearance, time))
    detour = detour_for(progress, clearance, time)
    if clearance.kind is Kind.EXTEND:
        return progress.with_detour(time, detour)
    return progress.turned_in(time, detour)


def turn_for(detour: Detour) -> Kind:
    """Return the kind of clearance that turns an aircraft in from `detour`."""
    return Kind.TURN_BASE if isinstance(detour.scheme, Trombone) else Kind.DIRECT


def is_open(progress: TrackProgress, detour: Detour, time: float) -> bool:
    """Return whether the aircraft is cleared along `detour` and has not turned in by `time`."""
    return detour.start in progress.extended and time < progress.last_turn(detour)


def detour_for(progress: TrackProgress, clearance: Clearance, time: float) -> Detour:
    """Return the delay scheme to which a path clearance applies at second `time`.

    That is the scheme at `clearance.fix` or, with no fix, the first one for which the clearance
    makes sense. Raises `Unable` if there is none.
    """
    extending = clearance.kind is Kind.EXTEND
    candidates = [
        each
        for each in progress.course.detours
        if clearance.fix in (None, each.scheme.fix)
        and (extending or clearance.kind is turn_for(each))
    ]
    if not candidates:
        what = {Kind.TURN_BASE: "trombone", Kind.DIRECT: "point merge or dog-leg"}
        where = f"at {clearance.fix}" if clearance.fix else f"before {progress.course.to}"
        raise Unable(f"there is no {what.get(clearance.kind, 'way to extend')} {where}")
    for each in candidates:
        if extending:
            applies = not is_open(progress, each, time) and progress.can_extend(each, time)
        else:
            applies = is_open(progress, each, time)
        if applies:
            return each
    last = candidates[-1]
    if is_open(progress, last, time):
        raise Unable("already extending")
    if progress.can_extend(last, time):
        raise Unable(f"not extending, will turn at {last.scheme.fix}")
    raise Unable(f"already turned after {last.scheme.fix}")


def _checked_speed_limit(
    progress: TrackProgress, clearance: Clearance, time: float
) -> SpeedLimit | None:
    """Validate a speed clearance, and return the new limit; None for the usual speeds."""
    if time >= progress.settles:
        raise Unable(f"within {SETTLED_MILES:g} miles of {progress.course.to}")
    if clearance.kind is Kind.RESUME:
        if progress.limit is None:
            raise Unable("already at normal speed")
        return None
    knots = clearance.knots
    faster = clearance.kind is Kind.INCREASE
    if knots is None or knots % SPEED_STEP_KT != 0:
        raise Unable("say a speed in tens of knots")
    corners = progress.corners_after(time)
    if knots < (least := min(each.least for each in corners)):
        raise Unable(f"minimum speed {least:g} knots")
    if knots > (greatest := max(each.greatest for each in corners)):
        raise Unable(f"maximum speed {greatest:g} knots")
    if progress.limit == (knots, faster):
        raise Unable(f"already cleared to {knots} knots")
    if progress.limit is None and knots not in clearable_speeds(corners, faster):
        if not faster and knots < corners[0].least:
            raise Unable(f"minimum speed here {corners[0].least:g} knots")
        raise Unable(f"normal speed is {corners[0].speed:g} knots")
    return SpeedLimit(knots, faster)
