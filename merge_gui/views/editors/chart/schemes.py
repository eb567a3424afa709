"""The chart's tables of delay schemes (trombones, point merges and dog-legs) and of holds."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import pairwise

from merge_gui.state.editing.chart import holds, schemes
from merge_gui.state.editing.chart.charting import chart_of
from merge_gui.state.editing.chart.rebuilding import fixes_of
from merge_gui.state.editing.chart.selection import SelectedPart
from merge_gui.views.editors.chart.sheet import (
    Sheet,
    SheetColumn,
    SheetCommand,
    choice_cell,
    derived_cell,
    number_cell,
    number_column,
    origin_column,
)
from merge_gui.views.editors.grid.model import Cell, ColumnHeading, editable
from merge_gui.views.editors.grid.parsing import parse_number
from merge_gui.wording import track_name
from solvers import Scenario, ScenarioError
from solvers.airspace import Chart, Holding, PointMerge, TrackKey, Trombone
from solvers.airspace.chart.schemes import Scheme
from solvers.model.clock import format_duration
from solvers.model.routes import Shape

_SIDES = ("left", "right")


def _first_track(chart: Chart, scheme: Scheme) -> TrackKey:
    return schemes.tracks_with(chart, scheme)[0]


def _first_that_fits(attempts: Iterable[Callable[[], Chart]], description: str) -> Chart:
    """Return the result of the first attempt that does not raise `ScenarioError`."""
    for attempt in attempts:
        try:
            return attempt()
        except ScenarioError:
            continue
    raise ScenarioError(f"no track has room for {description}")


def _tracks_selected_first(chart: Chart, chosen: SelectedPart | None) -> list[TrackKey]:
    """List the chart's tracks, with the selected track first."""
    return sorted(chart.tracks, key=lambda key: chosen is None or key != chosen.track)


def _add_scheme(shape: Shape, scenario: Scenario, chosen: SelectedPart | None) -> Chart:
    chart = chart_of(scenario)
    miles = schemes.USUAL_MILES[shape]
    segments = (
        segment
        for key in _tracks_selected_first(chart, chosen)
        for segment in pairwise(fixes_of(chart, key))
    )
    attempts = (partial(schemes.add_scheme, chart, shape, *each, miles) for each in segments)
    return _first_that_fits(attempts, f"another {shape}")


def _start_fix_cell(chart: Chart, scheme: Scheme) -> Cell:
    """Offer every fix at which the scheme could start, those of its own tracks first."""
    # No scheme starts at a track's last fix, and a trombone needs a fix before it.
    first = 1 if isinstance(scheme, Trombone) else 0
    keys = sorted(chart.tracks, key=lambda key: scheme not in chart.tracks[key].schemes)
    arc = schemes.arc_fixes(chart, scheme)[1:-1] if isinstance(scheme, PointMerge) else ()
    fixes = (fix for key in keys for fix in fixes_of(chart, key)[first:-1] if fix not in arc)
    return choice_cell(scheme.fix, list(dict.fromkeys(fixes)))


def _side_cell(chart: Chart, scheme: Scheme) -> Cell:
    return (
        Cell("")
        if isinstance(scheme, Trombone)
        else choice_cell(schemes.side_of(chart, scheme), _SIDES)
    )


def _all_schemes(chart: Chart) -> list[Scheme]:
    """List each scheme once, although tracks may share it."""
    return list(dict.fromkeys(each for track in chart.tracks.values() for each in track.schemes))


SCHEMES = Sheet[Scheme](
    "Schemes",
    _all_schemes,
    (
        SheetColumn(
            ColumnHeading("Kind", sample="point-merge"), lambda _, scheme: Cell(scheme.shape)
        ),
        SheetColumn(
            ColumnHeading(
                "At", "Where the downwind ends, or the dog-leg or sequencing leg starts.", "WWWW"
            ),
            _start_fix_cell,
            lambda chart, scheme, text: schemes.move_scheme(
                chart, scheme, text, schemes.side_of(chart, scheme)
            ),
        ),
        SheetColumn(
            ColumnHeading(
                "NM",
                "The extension, the sequencing leg, or what a dog-leg adds.",
                "00.0",
                numeric=True,
            ),
            lambda chart, scheme: number_cell(round(schemes.miles_of(chart, scheme), 2)),
            lambda chart, scheme, text: schemes.resize(chart, scheme, parse_number(text)),
        ),
        SheetColumn(
            ColumnHeading("Side", "Left or right, in the direction of flight.", "right"),
            _side_cell,
            lambda chart, scheme, text: schemes.move_scheme(
                chart, scheme, scheme.fix, "left" if text == "left" else "right"
            ),
        ),
        SheetColumn(
            ColumnHeading("Gives", "The most delay, in minutes and seconds.", numeric=True),
            lambda chart, scheme: derived_cell(
                format_duration(schemes.seconds_of(chart, _first_track(chart, scheme), scheme))
            ),
        ),
        SheetColumn(
            ColumnHeading("Name", "What the advice calls it, if not by its kind."),
            lambda _, scheme: editable(scheme.name),
            lambda chart, scheme, text: schemes.change_scheme(chart, scheme, name=text),
        ),
        SheetColumn(
            ColumnHeading("On", sample="NORTH to ALPHA"),
            lambda chart, scheme: derived_cell(
                ", ".join(map(track_name, schemes.tracks_with(chart, scheme)))
            ),
        ),
        origin_column(lambda _, scheme: scheme.invented),
    ),
    (
        SheetCommand(
            "+ Trombone",
            "Add a downwind that may be extended",
            adding=partial(_add_scheme, "trombone"),
        ),
        SheetCommand(
            "+ Point merge", "Add an arc round a fix", adding=partial(_add_scheme, "point-merge")
        ),
        SheetCommand(
            "+ Dog-leg", "Add a segment that may be bent", adding=partial(_add_scheme, "dog-leg")
        ),
        SheetCommand("Remove", "Remove the scheme", schemes.remove_scheme),
    ),
    lambda chart, scheme: SelectedPart("scheme", scheme.fix, _first_track(chart, scheme)),
    "No delay schemes: time is lost by speed and in holds alone.",
)


def _fixes_free_for_hold(chart: Chart, keys: Iterable[TrackKey]) -> list[str]:
    """List the fixes of these tracks that are on a route and have no hold yet."""
    fixes = (fix for key in keys if key.route for fix in fixes_of(chart, key))
    return [each for each in dict.fromkeys(fixes) if each not in chart.hold_at]


def _add_hold(scenario: Scenario, chosen: SelectedPart | None) -> Chart:
    chart = chart_of(scenario)
    free = [key for key in _tracks_selected_first(chart, chosen) if chart.tracks[key].hold is None]
    entries = {fixes_of(chart, key)[0] for key in free}
    # An entry fix is the last choice.
    places = sorted(_fixes_free_for_hold(chart, free), key=entries.__contains__)
    return _first_that_fits((partial(holds.add_hold, chart, fix) for fix in places), "another hold")


def _hold_column(title: str, tip: str, field: str) -> SheetColumn[Holding]:
    return number_column(
        ColumnHeading(title, tip),
        field,
        lambda _, hold: hold,
        holds.change_hold,
        optional=field == "inbound",
    )


def _lap_cell(chart: Chart, hold: Holding) -> Cell:
    lap = holds.lap_of(chart, hold)
    return (
        derived_cell(format_duration(lap))
        if lap
        else derived_cell("unused", "Choose it under Tracks.")
    )


HOLDS = Sheet[Holding](
    "Holds",
    lambda chart: chart.holds,
    (
        SheetColumn(
            ColumnHeading("Fix", sample="WWWW"),
            lambda chart, hold: choice_cell(
                hold.fix, [hold.fix, *_fixes_free_for_hold(chart, chart.tracks)]
            ),
            holds.move_hold,
        ),
        _hold_column(
            "Course", "The inbound true course. If empty, the hold lies along the track.", "inbound"
        ),
        SheetColumn(
            ColumnHeading("Turn"),
            lambda _, hold: choice_cell(hold.turn, _SIDES),
            lambda chart, hold, text: holds.change_hold(chart, hold, turn=text),
        ),
        _hold_column("Leg, s", "The time on each straight leg.", "leg_seconds"),
        _hold_column("Knots", "The greatest indicated airspeed at the fix.", "speed"),
        _hold_column("Laps", "The most laps that an aircraft may fly.", "laps"),
        _hold_column(
            "Levels", "The number of levels in the fix's stack, 1,000 ft apart.", "levels"
        ),
        SheetColumn(
            ColumnHeading("Lap", "In minutes and seconds.", "unused", numeric=True), _lap_cell
        ),
        origin_column(lambda _, hold: hold.invented),
        SheetColumn(
            ColumnHeading("Pattern", "Tells apart the holds at one fix.", "WWWWWW"),
            lambda _, hold: derived_cell(hold.name),
        ),
        SheetColumn(
            ColumnHeading("On", sample="NORTH to ALPHA"),
            lambda chart, hold: derived_cell(
                ", ".join(map(track_name, holds.tracks_with(chart, hold)))
            ),
        ),
    ),
    (
        SheetCommand("Add", "Add a hold to a route that has none", adding=_add_hold),
        SheetCommand("Remove", "Remove the hold", holds.remove_hold),
    ),
    lambda _, hold: holds.hold_part(hold),
    "No holds.",
)
