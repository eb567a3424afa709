"""The columns of the aircraft table: what each shows, how it sorts, and how it is edited."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from merge_gui.state.editing.point_edits import finals_in_reach
from merge_gui.state.editing.route_edits import put_on_route, take_off_route
from merge_gui.views.editors.grid.model import Cell, ColumnHeading, editable
from merge_gui.views.editors.grid.parsing import (
    parse_clock_time,
    parse_duration,
    parse_number,
    parse_signed_duration,
)
from merge_gui.views.traffic.colours import action_colour
from merge_gui.views.widgets.theme import themes
from merge_gui.wording import clearances_to, format_cost
from solvers import ClassSeparation, Result, Scenario
from solvers.model.clock import format_duration
from solvers.model.path_advice import schedule_action, schedule_advice
from solvers.model.points import Passes

if TYPE_CHECKING:
    from solvers.airspace import Plan

NO_ROUTE = "(no route)"
ANY_FINAL = "(any)"


class ScenarioColumn(NamedTuple):
    """An editable column that shows a field of the scenario's aircraft.

    Each function takes the scenario and the aircraft's index. `cell` returns what is shown,
    `change` applies typed text, and `key` returns the value to sort by. `in_use` says whether the
    column holds anything for a scenario.
    """

    heading: ColumnHeading
    cell: Callable[[Scenario, int], Cell]
    change: Callable[[Scenario, int, str], Scenario]
    key: Callable[[Scenario, int], float | str]
    in_use: Callable[[Scenario], bool] = lambda scenario: True


class ScheduledAircraft(NamedTuple):
    """One aircraft's part of a result: its times, and on a chart the flight plan."""

    scenario: Scenario
    aircraft: int
    """The aircraft's index in `scenario`, which is the scenario that the result answers."""
    time: int
    passes: Passes
    plan: "Plan | None" = None

    @property
    def deviation(self) -> int:
        return self.time - self.scenario.aircraft[self.aircraft].nominal

    @property
    def cost(self) -> float:
        return float(self.scenario.cost_of(self.aircraft, self.time))

    @property
    def final(self) -> str:
        """The name of the last point that the aircraft passes; empty if there are no points."""
        return next(reversed(list(self.passes)), "")


class ResultColumn(NamedTuple):
    """A read-only column that shows part of the result. `key` returns the value to sort by."""

    heading: ColumnHeading
    cell: Callable[[ScheduledAircraft], Cell]
    key: Callable[[ScheduledAircraft], float]


def find_scheduled(
    result: Result | None, identity: str, plan: "Plan | None" = None
) -> ScheduledAircraft | None:
    """Return an aircraft's part of a result, or None if the result gives it no time."""
    if result is None or result.times is None or identity not in result.scenario.index_of:
        return None
    index = result.scenario.index_of[identity]
    passes = result.passes[index] if result.passes else {}
    return ScheduledAircraft(result.scenario, index, result.times[index], passes, plan)


def _any_has(field: str, unset: object = None) -> Callable[[Scenario], bool]:
    return lambda scenario: any(getattr(each, field) != unset for each in scenario.aircraft)


def _text_column(heading: ColumnHeading, field: str) -> ScenarioColumn:
    def value(scenario: Scenario, index: int) -> str:
        return getattr(scenario.aircraft[index], field) or ""

    def change(scenario: Scenario, index: int, text: str) -> Scenario:
        if field == "id":
            return scenario.replace_aircraft(index, id=text)
        return scenario.replace_aircraft(index, **{field: text or None})

    return ScenarioColumn(
        heading,
        lambda scenario, index: editable(value(scenario, index)),
        change,
        value,
        _any_has(field),
    )


def _wake_cell(scenario: Scenario, index: int) -> Cell:
    separation = scenario.separation
    classes = separation.classes if isinstance(separation, ClassSeparation) else ()
    return editable(scenario.aircraft[index].wake)._replace(choices=classes)


def _route_cell(scenario: Scenario, index: int) -> Cell:
    name = scenario.aircraft[index].route
    choices = (*(route.name for route in scenario.routes), NO_ROUTE)
    return Cell(name or "", name or NO_ROUTE, choices)


def _change_route(scenario: Scenario, index: int, text: str) -> Scenario:
    if text == NO_ROUTE:
        return take_off_route(scenario, [index])
    return put_on_route(scenario, [index], text)


def _final_cell(scenario: Scenario, index: int) -> Cell:
    name = scenario.aircraft[index].final
    return Cell(name or "", name or ANY_FINAL, (*finals_in_reach(scenario, index), ANY_FINAL))


def _change_final(scenario: Scenario, index: int, text: str) -> Scenario:
    return scenario.replace_aircraft(index, final=None if text == ANY_FINAL else text)


def _point_column(name: str) -> ResultColumn:
    def cell(scheduled: ScheduledAircraft) -> Cell:
        return Cell(
            scheduled.scenario.clock(scheduled.passes[name]) if name in scheduled.passes else ""
        )

    heading = ColumnHeading(f"At {name}", f"When it passes {name}, if it does.", CLOCK_SAMPLE)
    return ResultColumn(heading, cell, lambda scheduled: scheduled.passes.get(name, math.inf))


def _time_column(heading: ColumnHeading, field: str) -> ScenarioColumn:
    def cell(scenario: Scenario, index: int) -> Cell:
        time = getattr(scenario.aircraft[index], field)
        return editable(None if time is None else scenario.clock(time))

    def change(scenario: Scenario, index: int, text: str) -> Scenario:
        near = scenario.aircraft[index].nominal
        time = parse_clock_time(scenario, text, near) if text or field == "nominal" else None
        return scenario.replace_aircraft(index, **{field: time})

    def key(scenario: Scenario, index: int) -> float:
        time = getattr(scenario.aircraft[index], field)
        return math.inf if time is None else float(time)

    return ScenarioColumn(heading, cell, change, key)


def _limit_column(heading: ColumnHeading, field: str) -> ScenarioColumn:
    def seconds(scenario: Scenario, index: int) -> int:
        return int(getattr(scenario, field)[index])

    def cell(scenario: Scenario, index: int) -> Cell:
        if (own := getattr(scenario.aircraft[index], field)) is not None:
            return editable(own)
        tip = "From the route. Type a value to give this aircraft its own."
        return Cell(str(seconds(scenario, index)), "", colour=themes.current.muted, tip=tip)

    def change(scenario: Scenario, index: int, text: str) -> Scenario:
        parse = parse_signed_duration if field == "accelerate" else parse_duration
        return scenario.replace_aircraft(index, **{field: parse(text) if text else None})

    return ScenarioColumn(heading, cell, change, seconds)


def _weight_column(heading: ColumnHeading, field: str) -> ScenarioColumn:
    def cell(scenario: Scenario, index: int) -> Cell:
        return editable(f"{weight(scenario, index):.10g}")

    def weight(scenario: Scenario, index: int) -> float:
        return float(getattr(scenario.aircraft[index], field))

    def change(scenario: Scenario, index: int, text: str) -> Scenario:
        return scenario.replace_aircraft(index, **{field: parse_number(text)})

    return ScenarioColumn(heading, cell, change, weight, _any_has(field, unset=1))


def _advice_cell(scheduled: ScheduledAircraft) -> Cell:
    passage = scheduled.scenario, scheduled.aircraft, scheduled.time, scheduled.passes
    return Cell(
        schedule_advice(*passage), swatch=action_colour(themes.current, schedule_action(*passage))
    )


def _clearances_cell(scheduled: ScheduledAircraft) -> Cell:
    if scheduled.plan is None:
        return Cell("")
    clearances_given = clearances_to(scheduled.plan, scheduled.scenario.ids[scheduled.aircraft])
    return Cell(" · ".join(clearances_given) or "none", tip="\n".join(clearances_given))


def _first_clearance(scheduled: ScheduledAircraft) -> float:
    clearances_given = (
        scheduled.plan.spoken_to(scheduled.scenario.ids[scheduled.aircraft])
        if scheduled.plan
        else ()
    )
    return clearances_given[0].time if clearances_given else math.inf


CLOCK_SAMPLE = "00:00:00"
"""The sample text that sets the width of a column of clock times."""
_CLEAR_TIP = " If it has a route, clear the cell to follow that."

CALLSIGN = _text_column(
    ColumnHeading("Callsign", "The aircraft's unique name.", "WWW0000"), "id"
)._replace(in_use=lambda scenario: True)
ROUTE = _text_column(
    ColumnHeading(
        "Route", "The route to the merge point, which sets the aircraft's window.", "NORTH1"
    ),
    "route",
)._replace(cell=_route_cell, change=_change_route, in_use=lambda scenario: bool(scenario.routes))
NOMINAL = _time_column(
    ColumnHeading(
        "Nominal",
        "When it would pass the merge point with no instructions: t nom in the paper.",
        CLOCK_SAMPLE,
    ),
    "nominal",
)
_ASSIGNED = ResultColumn(
    ColumnHeading(
        "Assigned",
        "When the schedule has it pass the merge point: t in the paper.",
        CLOCK_SAMPLE,
    ),
    lambda scheduled: Cell(scheduled.scenario.clock(scheduled.time)),
    lambda scheduled: scheduled.time,
)
_COST = ResultColumn(
    ColumnHeading("Cost", "Its part of the total cost.", "000 000", numeric=True),
    lambda scheduled: Cell(format_cost(scheduled.cost)),
    lambda scheduled: scheduled.cost,
)
ADVICE = ResultColumn(
    ColumnHeading(
        "Advice",
        "How to fly the change: speed first, then stretches, then whole laps.",
        "■ slow down 0:00, point-merge leg 0:00",
    ),
    _advice_cell,
    lambda scheduled: scheduled.deviation,
)
_CLEARANCES = ResultColumn(
    ColumnHeading(
        "Clearances",
        "What to say to the pilot, and when. Point at a cell to read them all.",
        "00:00:00 reduce speed 000 knots · 00:00:00 extend downwind · 00:00:00 turn base",
    ),
    _clearances_cell,
    _first_clearance,
)
_RUNWAY = ResultColumn(
    ColumnHeading("Runway", "The runway, or other last point, that the schedule gives it."),
    lambda scheduled: Cell(scheduled.final),
    lambda scheduled: (
        scheduled.scenario.finals.index(scheduled.final)
        if scheduled.final in scheduled.scenario.finals
        else 0
    ),
)
_FIXED_FINAL = _text_column(
    ColumnHeading("Fixed to", "A runway that the schedule must keep for it."), "final"
)._replace(cell=_final_cell, change=_change_final)
_RECORDED = _time_column(
    ColumnHeading("Recorded", "When it really landed. The schedule ignores it.", CLOCK_SAMPLE),
    "recorded",
)
COLUMNS: tuple[ScenarioColumn | ResultColumn, ...] = (
    CALLSIGN,
    _text_column(
        ColumnHeading("Wake", "The wake class, which sets the separation from other aircraft."),
        "wake",
    )._replace(cell=_wake_cell),
    ROUTE,
    NOMINAL,
    _ASSIGNED,
    ResultColumn(
        ColumnHeading(
            "Change",
            "Assigned minus nominal, in minutes and seconds: the deviation x.",
            "+00:00",
            numeric=True,
        ),
        lambda scheduled: Cell(format_duration(scheduled.deviation, signed=True)),
        lambda scheduled: scheduled.deviation,
    ),
    _COST,
    ADVICE,
    _time_column(
        ColumnHeading(
            "Pinned",
            "A time that the schedule must keep. Clear the cell to unpin it.",
            CLOCK_SAMPLE,
        ),
        "pinned",
    )._replace(in_use=_any_has("pinned")),
    _limit_column(
        ColumnHeading(
            "Gain, s",
            "The most time that it can gain; if negative, the least that it must lose."
            + _CLEAR_TIP,
            numeric=True,
            symbol="t acc",
        ),
        "accelerate",
    ),
    _limit_column(
        ColumnHeading(
            "Lose, s", "The most time that it can lose." + _CLEAR_TIP, numeric=True, symbol="t dec"
        ),
        "decelerate",
    ),
    _text_column(ColumnHeading("Type", "The ICAO type designator.", "WWWW"), "type"),
    _weight_column(
        ColumnHeading("Early weight", "Multiplies its cost when early.", numeric=True),
        "early_weight",
    ),
    _weight_column(
        ColumnHeading("Late weight", "Multiplies its cost when late.", numeric=True), "late_weight"
    ),
)


def columns_for(scenario: Scenario) -> tuple[ScenarioColumn | ResultColumn, ...]:
    """Return the columns to show for a scenario.

    These are `COLUMNS`, with the recorded times if there are any, the runway if there are several,
    the clearances if there is a chart, and the time at each upstream point.
    """
    upstream = [_point_column(point.name) for point in scenario.points if point.leg is not None]
    advice = ADVICE
    advice_index = COLUMNS.index(ADVICE)
    if upstream:
        sample = "■ slow down 0:00, trombone 0:00 before ALPHA; slow down 0:00 after ALPHA"
        advice = advice._replace(heading=advice.heading._replace(sample=sample))
    elif not scenario.routes:
        advice = advice._replace(heading=advice.heading._replace(sample="■ speed up 00:00"))
    recorded = (_RECORDED,) if _any_has("recorded")(scenario) else ()
    runway = (_RUNWAY, _FIXED_FINAL) if len(scenario.finals) > 1 else ()
    columns: tuple[ScenarioColumn | ResultColumn, ...] = (
        *COLUMNS[:advice_index],
        *recorded,
        *runway,
        advice,
        *upstream,
        *COLUMNS[advice_index + 1 :],
    )
    if scenario.chart is None:
        return columns
    # Beside a chart the table is narrow, and the clearances must be in view without scrolling.
    leading: list[ScenarioColumn | ResultColumn] = [CALLSIGN, NOMINAL, _ASSIGNED, _COST]
    if runway:
        leading.append(_RUNWAY)
    leading.append(_CLEARANCES)
    return (*leading, *(each for each in columns if each not in leading))
