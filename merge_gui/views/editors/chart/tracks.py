"""The chart's tables of tracks, and of the heights and speeds along them."""

from typing import Any, NamedTuple

from merge_gui.state.editing.chart import charting, holds, profile, tracks
from merge_gui.state.editing.chart.rebuilding import fixes_of, known_fix, points_at
from merge_gui.state.editing.chart.selection import SelectedPart
from merge_gui.views.editors.chart.sheet import (
    Sheet,
    SheetColumn,
    SheetCommand,
    choice_cell,
    derived_cell,
    number_column,
    origin_column,
)
from merge_gui.views.editors.grid.model import Cell, ColumnHeading, editable
from merge_gui.wording import track_name
from solvers import Scenario, ScenarioError
from solvers.airspace import Chart, TrackKey, Waypoint
from solvers.airspace.allowance import allowance_of
from solvers.airspace.derivation import derive
from solvers.model.clock import format_duration
from solvers.validation import quote

NO_HOLD = "(none)"
# Where a new route starts, from its final point: NM to the east, and (imaginary) to the north.
_NEW_ENTRY_OFFSET_NM = 40 + 20j
_QUARTER_TURN = 1j


def _name_cell(chart: Chart, key: TrackKey) -> Cell:
    return derived_cell(track_name(key)) if key.route is None else editable(key.route)


def _own_fixes(chart: Chart, key: TrackKey) -> list[str]:
    return [each.fix for each in chart.tracks[key].waypoints]


def _edit_fixes(chart: Chart, key: TrackKey, text: str) -> Chart:
    """Reroute a track through the typed fixes, which commas or spaces separate."""
    names_may_have_spaces = "," in text or text in chart.fix_named
    names = text.split(",") if names_may_have_spaces else text.split()
    fixes = [known_fix(chart, name.strip()) for name in names if name.strip()]
    # The user may also have typed the points at the track's ends, which are not its own fixes.
    current = fixes_of(chart, key)
    is_leg = key.route is None
    if is_leg and fixes[:1] == current[:1]:
        fixes = fixes[1:]
    if fixes[-1:] == current[-1:]:
        fixes = fixes[:-1]
    return tracks.reroute(chart, key, fixes, chart.tracks[key].to)


def _edit_hold(chart: Chart, key: TrackKey, text: str) -> Chart:
    track = chart.tracks[key]
    if text == NO_HOLD:
        return chart.with_track(key, track.replace(hold=None, pattern=""))
    for hold in chart.holds:
        if holds.hold_title(hold) == text:
            return chart.with_track(key, track.replace(hold=hold.fix, pattern=hold.name))
    raise ScenarioError(f"the chart has no hold at {quote(text)}")


def _hold_cell(chart: Chart, key: TrackKey) -> Cell:
    on_the_way = [hold for fix in fixes_of(chart, key) for hold in chart.holds if hold.fix == fix]
    if key.route is None or not on_the_way:
        return Cell("")
    own = chart.hold_of(chart.tracks[key])
    choices = (*map(holds.hold_title, on_the_way), NO_HOLD)
    return choice_cell(holds.hold_title(own) if own else NO_HOLD, choices)


def _add_route(scenario: Scenario, chosen: SelectedPart | None) -> Chart:
    chart = charting.chart_of(scenario)
    end = chart.point_named[scenario.finals[0]].at.fix
    used = {fix for key in chart.tracks for fix in fixes_of(chart, key)}
    unused = chart.fix_named.keys() - used
    if chosen and chosen.name in unused and not points_at(chart, chosen.name):
        return tracks.draw_track(chart, [chosen.name, end])
    # Each new route comes from another side.
    offset = _NEW_ENTRY_OFFSET_NM * _QUARTER_TURN ** len(chart.routes)
    return tracks.draw_track(chart, [chart.place_of(end) + offset, end])


def _add_branch(chart: Chart, key: TrackKey) -> Chart:
    if key.route is None:
        raise ScenarioError("only a route has branches, and this is a leg")
    return tracks.add_branch(chart, key.route)


TRACKS = Sheet[TrackKey](
    "Tracks",
    lambda chart: list(chart.tracks),
    (
        SheetColumn(
            ColumnHeading("Route", "A route has a row for each branch.", "leg from ALPHA"),
            _name_cell,
            change=lambda scenario, key, text: charting.rename_route(
                scenario, key.route or "", text
            ),
        ),
        SheetColumn(
            ColumnHeading("Through", "The names of its fixes, in order.", "WWWWW, WWWWW, WWWW"),
            lambda chart, key: editable(", ".join(_own_fixes(chart, key))),
            _edit_fixes,
        ),
        SheetColumn(
            ColumnHeading("To", "The merge point at its end.", "WWWWW"),
            lambda chart, key: choice_cell(chart.tracks[key].to, list(chart.point_named)),
            lambda chart, key, text: tracks.reroute(chart, key, _own_fixes(chart, key), text),
        ),
        SheetColumn(
            ColumnHeading("Hold", "Which of the holds on its way it uses.", "WWWW"),
            _hold_cell,
            _edit_hold,
        ),
        SheetColumn(
            ColumnHeading(
                "Time", "The flying time with no clearances, in minutes and seconds.", numeric=True
            ),
            lambda chart, key: derived_cell(
                format_duration(allowance_of(derive(chart).courses[key]).seconds)
            ),
        ),
    ),
    (
        SheetCommand("Add route", "Add a route, whose fixes can then be typed", adding=_add_route),
        SheetCommand("Add branch", "Give the route a way to another point", _add_branch),
        SheetCommand("Prefer", "Make it the route's first branch", tracks.prefer),
        SheetCommand("Remove", "Remove the track; its fixes stay", tracks.remove_track),
    ),
    lambda _, key: SelectedPart("track", track=key),
    "No routes yet. Draw one on the chart, or add one here and type its fixes.",
)


class _WaypointRow(NamedTuple):
    """One row of the Heights table: a track, and the index of one of its waypoints."""

    track: TrackKey
    waypoint: int


def _waypoint_rows(chart: Chart) -> list[_WaypointRow]:
    return [
        _WaypointRow(key, index)
        for key in chart.tracks
        for index in range(len(chart.waypoints_of(key)))
    ]


def _track_cell(chart: Chart, row: _WaypointRow) -> Cell:
    name = track_name(row.track)
    return derived_cell(name if row.waypoint == 0 else "", name)


def _waypoint(chart: Chart, row: _WaypointRow) -> Waypoint:
    return chart.waypoints_of(row.track)[row.waypoint]


def _change_waypoint(chart: Chart, row: _WaypointRow, **fields: Any) -> Chart:
    old = _waypoint(chart, row)
    new = profile.with_speed(old, fields["speed"]) if "speed" in fields else old.replace(**fields)
    return tracks.set_waypoint(chart, *row, new)


_SPEED_LIMIT_TIP = (
    " that can be asked for, as far as the next fix. With none, the usual speed is the limit."
)

HEIGHTS = Sheet[_WaypointRow](
    "Heights",
    _waypoint_rows,
    (
        SheetColumn(
            ColumnHeading("Track", sample="NORTHWEST to ALPHA"),
            _track_cell,
        ),
        SheetColumn(
            ColumnHeading(
                "Fix", "A point's figures hold for every track that meets there.", "WWWW"
            ),
            lambda chart, row: Cell(_waypoint(chart, row).fix),
        ),
        number_column(
            ColumnHeading("Feet", "The height at the fix.", "00000"),
            "altitude",
            _waypoint,
            _change_waypoint,
        ),
        number_column(
            ColumnHeading("Knots", "The usual indicated airspeed, as far as the next fix."),
            "speed",
            _waypoint,
            _change_waypoint,
        ),
        number_column(
            ColumnHeading("Least", f"The least speed{_SPEED_LIMIT_TIP}"),
            "least",
            _waypoint,
            _change_waypoint,
            optional=True,
        ),
        number_column(
            ColumnHeading("Most", f"The greatest speed{_SPEED_LIMIT_TIP}"),
            "greatest",
            _waypoint,
            _change_waypoint,
            optional=True,
        ),
        SheetColumn(
            ColumnHeading("Turn", "Whether the turn begins before the fix, or over it."),
            lambda chart, row: choice_cell(
                "over" if _waypoint(chart, row).fly_over else "by", ("by", "over")
            ),
            lambda chart, row, text: _change_waypoint(chart, row, fly_over=text == "over"),
        ),
        origin_column(lambda chart, row: _waypoint(chart, row).invented, "The way to the next fix"),
    ),
    part=lambda _, row: SelectedPart("track", track=row.track),
    guidance="No tracks yet.",
)
