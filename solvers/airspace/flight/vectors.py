"""Radar vectors: an aircraft leaves its track on a heading, and returns by going direct to a fix.

On a heading, an aircraft keeps the speed of the segment that it left, and descends no lower than
the fix to which it was flying. If nothing more is said, it turns back at the edge of the area, so
every flight has an end. Times in this module are seconds that leave out holding.
"""

import cmath
import dataclasses
import math
from itertools import pairwise

import numpy as np

from solvers.airspace.chart.plane import angle_of
from solvers.airspace.chart.schemes import Side
from solvers.airspace.flight.air import true_airspeed, turn_radius
from solvers.airspace.flight.clearances import Unable
from solvers.airspace.flight.course import Course, Vertex
from solvers.airspace.flight.path import path_along, pieces_through
from solvers.airspace.flight.progress import TrackProgress, replace_corners, usual_progress
from solvers.airspace.flight.turns import Piece, Pose, pose_after, wrap_angle

# A vector adds corners before the corner of the track to which it leads. Their `Vertex.order` is
# that corner's, less these amounts, which keeps them after any corner that a scheme adds.
_LEVEL_OFF_ORDER = 0.4
_EDGE_ORDER = 0.3
_DIRECT_ORDER = 0.2

_SMALL_TURN_RAD = math.radians(3)
"""A turn of less than this is made the short way, whichever side was said."""
_INTERCEPT_RAD = math.radians(30)
"""The widest angle at which an aircraft joins its track, apart from the track's own turn."""
_LINE_UP_NM = 4.0
"""An aircraft that is sent direct to a runway from one side joins its track this far out."""
_MIN_SEGMENT_NM = 0.5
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


def turn_to_heading(progress: TrackProgress, time: float, heading: int, side: Side | None) -> float:
    """Return the change of ground track, in radians to the left, that gives `heading` (degrees).

    The aircraft turns to `side`, or the shorter way if that is None.
    """
    wind = progress.course.wind
    through_air = cmath.rect(_true_airspeed(progress, time), angle_of(heading))
    over_ground = through_air - cmath.rect(wind.speed, angle_of(wind.direction))
    turn = wrap_angle(cmath.phase(over_ground) - progress.outlook(time)[0].direction)
    shorter_side = "left" if turn > 0 else "right"
    if side in (None, shorter_side) or abs(turn) < _SMALL_TURN_RAD:
        return turn
    return turn - math.copysign(math.tau, turn)


def on_heading(progress: TrackProgress, time: float, turn: float) -> TrackProgress:
    """Return the flight that turns by `turn` radians at `time`, and then flies straight on.

    Every extension is cancelled. Raises `Unable` if the track has no fix ahead.
    """
    course = progress.course
    pose, corners = progress.outlook(time)
    if not (ahead := corners_ahead(progress, time)):
        raise Unable(f"holding at {course.to}")
    left_for = ahead[0]
    altitude = progress.altitude_at(time)
    level_off_ft = min(altitude, max(left_for.altitude, course.lowest_level))
    radius = _present_radius(progress, time)
    arc = Piece(radius * abs(turn), turn)
    rolled_out = arc.end(pose)
    to_edge_nm = max(course.area.miles_to_edge(*rolled_out), 2 * _MIN_SEGMENT_NM)
    descent_nm = min(max(abs(left_for.place - pose.place), _MIN_SEGMENT_NM), to_edge_nm / 2)
    outbound = [(arc, Piece(descent_nm)), (Piece(to_edge_nm - descent_nm),)]
    level_off = pose_after(pose, outbound[0])
    edge = pose_after(level_off, outbound[1])

    segment = corners[0]._replace(altitude=level_off_ft, radius=radius, fly_over=True)
    own_corners = [
        segment._replace(order=left_for.order - _LEVEL_OFF_ORDER, place=level_off.place),
        segment._replace(order=left_for.order - _EDGE_ORDER, place=edge.place),
    ]
    way_back = _corners_direct(course, edge, level_off_ft, radius, ahead, [])
    ways = [*outbound, *pieces_through(edge, way_back, _exit_direction(course))]
    path = path_along(pose, altitude, [*own_corners, *way_back], ways)
    # A cleared speed has lapsed near the merge point, and a longer path must not revive it.
    limit = progress.limit if time < progress.settles else None
    changed = progress.continued(time, path, limit, frozenset())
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
    ways = list(pieces_through(pose, route, _exit_direction(course)))
    changed = progress.continued(
        time,
        path_along(pose, altitude, route, ways),
        progress.limit if time < progress.settles else None,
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
    """Return the corners of a flight from `pose` straight to the first of `onward`, and on."""
    target = onward[0]
    if len(onward) == 1:
        onward = [*_room_to_turn(course, pose, target._replace(radius=radius)), target]
    onward = [onward[0]._replace(radius=radius), *onward[1:]]
    added = [*_laid_on_the_way(course, pose, onward, skipped), *onward]
    # An aircraft that has descended early does not climb back to the heights of its track.
    ceiling_ft = max(altitude, target.altitude)
    before_target = [each for each in added if each.order < target.order]
    orders = np.linspace(target.order - _DIRECT_ORDER, target.order, len(before_target) + 1)
    return [
        *(
            each._replace(order=float(order), altitude=min(each.altitude, ceiling_ft))
            for each, order in zip(before_target, orders, strict=False)
        ),
        *added[len(before_target) :],
    ]


def _room_to_turn(course: Course, pose: Pose, point: Vertex) -> list[Vertex]:
    """Return the corners, if any, that an aircraft needs to cross a merge point the right way."""
    exit_direction = _exit_direction(course)
    added = point._replace(order=point.order - _DIRECT_ORDER)
    if course.ends_on_runway and exit_direction is not None:
        to_go = point.place - pose.place
        off_centreline = abs(wrap_angle(cmath.phase(to_go) - exit_direction))
        off_course = abs(wrap_angle(pose.direction - exit_direction))
        is_near = abs(to_go) < _LINE_UP_NM
        if off_centreline > _INTERCEPT_RAD or (is_near and off_course > _INTERCEPT_RAD):
            usual = usual_progress(course).path
            altitude = np.interp(usual.miles[-1] - _LINE_UP_NM, usual.miles, usual.altitude)
            place = point.place - cmath.rect(_LINE_UP_NM, exit_direction)
            return [added._replace(place=place, altitude=float(altitude), fly_over=False)]
    # An aircraft that is too near to make the turn flies on, and comes round again.
    for radii in range(5):
        start = Piece(radii * point.radius).end(pose)
        (way,) = pieces_through(start, [point], exit_direction)
        tightest_nm = _TIGHTEST_SHARE_OF_RADIUS * point.radius
        if all(piece.miles >= tightest_nm * abs(piece.turn) for piece in way):
            return [added._replace(place=start.place, fly_over=True)] if radii else []
    return []


def _laid_on_the_way(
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


def _true_airspeed(progress: TrackProgress, time: float) -> float:
    indicated = np.interp(time, progress.ahead.time, progress.ahead.airspeed)
    return float(true_airspeed(indicated, progress.altitude_at(time)))


def _present_radius(progress: TrackProgress, time: float) -> float:
    return turn_radius(_true_airspeed(progress, time) + progress.course.wind.speed)
