"""Radar vectors: an aircraft leaves its track on a heading, and returns by going direct to a fix.

On a heading, an aircraft keeps the speed of the segment that it left, and descends no lower than
the corner to which it was flying. If nothing more is said, it turns back at the edge of the area,
so every flight has an end. Times in this module are seconds that leave out holding.

A track has *corners* (see `Vertex`), of which some are named fixes. A vector replaces the corners
ahead with corners of its own, so that the rest of the flight model flies it like any other path.
"""

import cmath
import dataclasses
import math
from itertools import pairwise

import numpy as np

from solvers.airspace.chart.area import Area
from solvers.airspace.chart.plane import angle_of
from solvers.airspace.chart.schemes import Side
from solvers.airspace.flight.air import true_airspeed, turn_radius
from solvers.airspace.flight.clearances import Unable
from solvers.airspace.flight.course import Course, Vertex
from solvers.airspace.flight.motion import SpeedLimit
from solvers.airspace.flight.path import path_along, path_through, pieces_through
from solvers.airspace.flight.progress import TrackProgress, replace_corners, usual_progress
from solvers.airspace.flight.turns import Piece, Pose, pose_after, wrap_angle

# A vector adds corners before the corner of the track to which it leads. Their `Vertex.order` is
# that corner's, less these amounts, which keeps them after any corner that a scheme adds.
_LEVEL_OFF_ORDER = 0.4
_EDGE_ORDER = 0.3
_DIRECT_ORDER = 0.2

SMALL_TURN_RAD = math.radians(3)
"""A turn of less than this has no side: it is made the short way, whichever side was said."""
_INTERCEPT_RAD = math.radians(30)
"""The widest angle at which an aircraft joins its track, apart from the track's own turn."""
_LINE_UP_NM = 4.0
"""An aircraft that is sent direct to a runway from one side joins its track this far out.

One that is nearer than twice this, and only a little to one side, joins it halfway.
"""
_BASE_LEG_SPEED_KT = 180
"""On a heading, an aircraft can be slowed to this, if its track is as slow further on."""
_CLIMB_FEET_PER_NM = 400
_MIN_SEGMENT_NM = 0.5
_MOST_RADII_FLOWN_ON = 4
# Turns are sized for the highest speed with a tailwind, so a somewhat tighter one can be flown.
_TIGHTEST_SHARE_OF_RADIUS = 0.6
_SAME_MOMENT_S = 1e-6


def corners_ahead(progress: TrackProgress, time: float) -> list[Vertex]:
    """Return the fixes of the usual track that an aircraft has not passed or skipped by `time`."""
    orders = [order for order, turned in progress.turns if turned > time + _SAME_MOMENT_S]
    next_order = min(orders, default=math.inf)
    return [each for each in progress.course.usual if each.order >= next_order]


def natural_corner(progress: TrackProgress, time: float) -> Vertex:
    """Return the first fix at which an aircraft can rejoin its track without a sharp turn.

    There must be a fix ahead. If none of them suits, the result is the merge point.
    """
    course = progress.course
    place = progress.outlook(time)[0].place
    ahead = corners_ahead(progress, time)
    for corner, following in pairwise(ahead):
        onward = cmath.phase(following.place - corner.place)
        usual_inbound = cmath.phase(corner.place - course.places[int(corner.order) - 1])
        usual_turn = abs(wrap_angle(onward - usual_inbound))
        turn = abs(wrap_angle(onward - cmath.phase(corner.place - place)))
        is_too_near = abs(corner.place - place) < 2 * corner.radius
        if not is_too_near and turn <= usual_turn + _INTERCEPT_RAD:
            return corner
    return ahead[-1]


def usual_altitude(course: Course, miles_to_go: float) -> float:
    """Return the altitude in feet that is usual `miles_to_go` NM before the end of a track."""
    usual = usual_progress(course).path
    return float(np.interp(usual.miles[-1] - miles_to_go, usual.miles, usual.altitude))


def turn_to_heading(progress: TrackProgress, time: float, heading: int, side: Side | None) -> float:
    """Return the change of ground track, in radians to the left, that gives `heading` (degrees).

    The aircraft turns to `side`, or the shorter way if that is None.
    """
    wind = progress.course.wind
    through_air = cmath.rect(_true_airspeed(progress, time), angle_of(heading))
    over_ground = through_air - cmath.rect(wind.speed, angle_of(wind.direction))
    turn = wrap_angle(cmath.phase(over_ground) - progress.outlook(time)[0].direction)
    shorter_side = "left" if turn > 0 else "right"
    if side in (None, shorter_side) or abs(turn) < SMALL_TURN_RAD:
        return turn
    return turn - math.copysign(math.tau, turn)


def on_heading(progress: TrackProgress, time: float, turn: float, area: Area) -> TrackProgress:
    """Return the flight that turns by `turn` radians at `time`, and then flies straight on.

    Every extension is cancelled. Raises `Unable` if the track has no fix ahead.
    """
    course = progress.course
    pose, corners = progress.outlook(time)
    if not (ahead := corners_ahead(progress, time)):
        raise Unable(f"holding at {course.to}")
    left_for = ahead[0]
    altitude = progress.altitude_at(time)
    # On a sequencing leg the next corner is higher than the next fix, and the leg's level is kept.
    level_off_ft = min(altitude, max(corners[0].altitude, left_for.altitude))
    if course.ends_on_runway:
        # An aircraft that is broken off from a low final approach climbs away from the ground.
        level_off_ft = max(level_off_ft, course.lowest_level)
    radius = _present_radius(progress, time)
    arc = Piece(radius * abs(turn), turn)
    rolled_out = arc.end(pose)
    to_edge_nm = max(area.miles_to_edge(*rolled_out), 2 * _MIN_SEGMENT_NM)
    climb_nm = (level_off_ft - altitude) / _CLIMB_FEET_PER_NM
    to_level_nm = max(abs(left_for.place - pose.place), climb_nm, _MIN_SEGMENT_NM)
    to_level_nm = min(to_level_nm, to_edge_nm / 2)
    outbound = [(arc, Piece(to_level_nm)), (Piece(to_edge_nm - to_level_nm),)]
    level_off = pose_after(pose, outbound[0])
    edge = pose_after(level_off, outbound[1])

    slowest_ahead_kt = min(each.least for each in ahead)
    least_kt = min(corners[0].least, max(slowest_ahead_kt, _BASE_LEG_SPEED_KT))
    segment = corners[0]._replace(
        altitude=level_off_ft, least=least_kt, radius=radius, fly_over=True
    )
    own_corners = [
        segment._replace(order=left_for.order - _LEVEL_OFF_ORDER, place=level_off.place),
        segment._replace(order=left_for.order - _EDGE_ORDER, place=edge.place),
    ]
    way_back = _corners_direct(course, edge, level_off_ft, radius, ahead, [])
    ways = [*outbound, *pieces_through(edge, way_back, _exit_direction(course))]
    path = path_along(pose, altitude, [*own_corners, *way_back], ways)
    changed = progress.continued(time, path, _speed_in_force(progress, time), frozenset())
    return dataclasses.replace(changed, edge_order=own_corners[-1].order)


def direct_to(progress: TrackProgress, time: float, fix: str | None) -> TrackProgress:
    """Return the flight that turns at `time` straight to `fix`, and follows its track from there.

    Extensions that begin before the fix are cancelled. Raises `Unable` unless the fix is ahead on
    this track.
    """
    course = progress.course
    pose, corners = progress.outlook(time)
    ahead = corners_ahead(progress, time)
    names = [course.fix_at(each) for each in ahead]
    if not names:
        raise Unable(f"holding at {course.to}")
    if fix not in names:
        raise Unable(f"we can go direct to {' or '.join(names)} only")
    skipped, onward = ahead[: names.index(fix)], ahead[names.index(fix) :]
    target = onward[0]
    already_bound_there = not skipped and all(
        each.order >= target.order - _DIRECT_ORDER for each in corners
    )
    if already_bound_there and not progress.is_on_heading(time):
        raise Unable(f"already proceeding to {fix}")

    kept = [d for d in course.detours if d.start in progress.extended and d.start >= target.order]
    for detour in kept:
        onward = replace_corners(onward, detour, detour.outer)
    altitude = progress.altitude_at(time)
    radius = _present_radius(progress, time)
    route = _corners_direct(course, pose, altitude, radius, onward, skipped)
    # An aircraft that has been slowed on a heading need not speed up again on its way to the fix.
    for at, corner in enumerate(route):
        if corner.order <= target.order:
            route[at] = corner._replace(least=min(corner.least, corners[0].least))
    changed = progress.continued(
        time,
        path_through(pose, altitude, route, _exit_direction(course)),
        _speed_in_force(progress, time),
        frozenset(each.start for each in kept),
    )
    skipped_orders = progress.skipped | {int(each.order) for each in skipped}
    return dataclasses.replace(changed, edge_order=None, skipped=skipped_orders)


def _corners_direct(
    course: Course,
    pose: Pose,
    altitude: float,
    radius: float,
    onward: list[Vertex],
    skipped: list[Vertex],
) -> list[Vertex]:
    """Return the corners of a flight from `pose` straight to the first of `onward`, and on.

    `radius` is that of the first turn, in NM, and `skipped` has the corners that are left out.
    """
    target = onward[0]
    is_merge_point = len(onward) == 1
    if is_merge_point:
        onward = [*_room_to_turn(course, pose, target._replace(radius=radius)), target]
    onward = [onward[0]._replace(radius=radius), *onward[1:]]
    corners = [*_skipped_corners_in_line(course, pose, onward, skipped), *onward]
    before_target = [each for each in corners if each.order < target.order]
    orders = np.linspace(
        target.order - _DIRECT_ORDER, target.order, len(before_target), endpoint=False
    )
    # An aircraft that has descended early does not climb back to the heights of its track.
    ceiling_ft = max(altitude, target.altitude)
    renumbered = [
        each._replace(order=float(order), altitude=min(each.altitude, ceiling_ft))
        for each, order in zip(before_target, orders, strict=True)
    ]
    return [*renumbered, *corners[len(before_target) :]]


def _room_to_turn(course: Course, pose: Pose, point: Vertex) -> list[Vertex]:
    """Return the corners, if any, that an aircraft needs to cross a merge point the right way."""
    exit_direction = _exit_direction(course)
    added = point._replace(order=point.order - _DIRECT_ORDER)
    if exit_direction is not None and (out_nm := _line_up_miles(course, pose, exit_direction)):
        place = point.place - cmath.rect(out_nm, exit_direction)
        altitude = usual_altitude(course, out_nm)
        return [added._replace(place=place, altitude=altitude, fly_over=False)]
    # An aircraft that is too near to make the turn flies on, and comes round again.
    for radii in range(_MOST_RADII_FLOWN_ON + 1):
        start = Piece(radii * point.radius).end(pose)
        (way,) = pieces_through(start, [point], exit_direction)
        tightest_nm = _TIGHTEST_SHARE_OF_RADIUS * point.radius
        if all(piece.miles >= tightest_nm * abs(piece.turn) for piece in way):
            return [added._replace(place=start.place, fly_over=True)] if radii else []
    return []


def _line_up_miles(course: Course, pose: Pose, runway_direction: float) -> float:
    """Return how far from its runway an aircraft joins the centreline; 0 if it need not."""
    if not course.ends_on_runway:
        return 0
    to_go = course.places[-1] - pose.place
    off_centreline = abs(wrap_angle(cmath.phase(to_go) - runway_direction))
    off_course = abs(wrap_angle(pose.direction - runway_direction))
    is_near = abs(to_go) < _LINE_UP_NM
    if off_centreline > _INTERCEPT_RAD or (is_near and off_course > _INTERCEPT_RAD):
        return _LINE_UP_NM
    return min(_LINE_UP_NM, abs(to_go) / 2) if off_centreline > SMALL_TURN_RAD else 0


def _skipped_corners_in_line(
    course: Course, pose: Pose, onward: list[Vertex], skipped: list[Vertex]
) -> list[Vertex]:
    """Move the skipped corners onto the straight way, each at its usual distance from the end.

    The aircraft then has the track's heights and speeds for the distance that it has to go.
    """
    first_way = next(pieces_through(pose, onward, _exit_direction(course)))
    if not first_way:
        return []
    arc, line, *_ = first_way
    rolled_out = arc.end(pose)
    following = course.places[math.ceil(onward[0].order)]
    straight_nm = abs(following - rolled_out.place)
    laid: list[Vertex] = []
    to_go_nm = 0.0
    for corner in reversed(skipped):
        to_go_nm += abs(following - corner.place)
        following = corner.place
        along_nm = straight_nm - to_go_nm
        if _MIN_SEGMENT_NM < along_nm < line.miles - _MIN_SEGMENT_NM:
            place = Piece(along_nm).end(rolled_out).place
            laid.insert(0, corner._replace(place=place, radius=onward[0].radius, fly_over=True))
    return laid


def _exit_direction(course: Course) -> float | None:
    """Return the direction in which a vectored aircraft must cross the end of its track."""
    if course.ends_on_runway:
        return float(usual_progress(course).path.direction[-1])
    return course.exit


def _speed_in_force(progress: TrackProgress, time: float) -> SpeedLimit | None:
    """Return the cleared speed. It lapses near the merge point, and no vector revives it."""
    return progress.limit if time < progress.settles else None


def _true_airspeed(progress: TrackProgress, time: float) -> float:
    indicated = np.interp(time, progress.ahead.time, progress.ahead.airspeed)
    return float(true_airspeed(indicated, progress.altitude_at(time)))


def _present_radius(progress: TrackProgress, time: float) -> float:
    return turn_radius(_true_airspeed(progress, time) + progress.course.wind.speed)
