"""Export of a schedule, as JSON or as a table. The manual lists the columns."""

import json
from pathlib import Path
from typing import Any

from merge_gui.files.storage.atomic import write_atomically
from merge_gui.files.storage.spreadsheets import write_table
from merge_gui.files.storage.stopping import fly_stoppably, until_stopped
from solvers import Result, Scenario
from solvers.airspace import Loss, Plan
from solvers.model.path_advice import schedule_advice

HEADERS = (
    "id",
    "time",
    "clock",
    "nominal",
    "deviation",
    "advice",
    "route",
    "wake",
    "cost",
    "status",
)


def result_to_dict(result: Result) -> dict[str, Any]:
    """Return `result` as a JSON object, with times in seconds.

    If the scenario has a chart, the schedule is flown, and the object also holds the clearances and
    any losses of separation. Raises `WritingStopped` if a stop was requested.
    """
    plan = fly_stoppably(result)
    schedule = until_stopped(result.schedule.items())
    written = {
        "status": result.status.value,
        "method": result.method,
        "cost": result.cost,
        "bound": result.bound,
        "seconds": result.seconds,
        "schedule": [_aircraft_to_dict(result, plan, name, time) for name, time in schedule],
        "conflict": list(result.conflict),
        "message": result.message,
    }
    if plan is None:
        return written
    return written | {
        "message": f"{result.message} {plan.warning}".strip(),
        "losses": [_loss_to_dict(plan, loss) for loss in plan.losses],
        "unflown": list(plan.unflown),
    }


def _loss_to_dict(plan: Plan, loss: Loss) -> dict[str, Any]:
    latitude, longitude, _ = plan.chart.plane.locate(loss.place)
    return {
        "ids": list(loss.ids),
        "rule": "radar" if loss.wake_miles is None else "wake",
        "at_entry": loss.at_entry,
        "first": loss.first,
        "last": loss.last,
        "time": loss.time,
        "miles": round(loss.miles, 2),
        "feet": round(loss.feet),
        "latitude": round(latitude, 6),
        "longitude": round(longitude, 6),
        "near": loss.near,
    }


def _aircraft_to_dict(result: Result, plan: Plan | None, name: str, time: int) -> dict[str, Any]:
    index = result.scenario.index_of[name]
    entry: dict[str, Any] = {
        "id": name,
        "time": time,
        "deviation": time - result.scenario.aircraft[index].nominal,
    }
    if result.passes is not None:
        entry["points"] = dict(result.passes[index])
    if plan is not None:
        entry["clearances"] = [each._asdict() for each in plan.spoken_to(name)]
    return entry


def point_headers(scenario: Scenario) -> dict[str, str]:
    """Return the header of the column for each point of `scenario`, by name, final points last.

    The headers are the points' names. If any could be mistaken for another column, all are
    numbered instead, as in `point 1: time`.
    """
    names = [point.name for point in sorted(scenario.points, key=lambda each: each.leg is None)]
    folded_names = {name.strip().casefold() for name in names}
    other_headers = {*HEADERS, *_flight_headers(scenario), "final"}
    if len(folded_names) == len(names) and folded_names.isdisjoint(other_headers):
        return {name: name.strip() for name in names}
    return {name: f"point {number}: {name.strip()}" for number, name in enumerate(names, start=1)}


def schedule_headers(scenario: Scenario) -> tuple[str, ...]:
    """Return the headers of a schedule for `scenario`, with those that its points and chart add."""
    points = ("final", *point_headers(scenario).values()) if scenario.points else ()
    return (*HEADERS, *points, *_flight_headers(scenario))


def _flight_headers(scenario: Scenario) -> tuple[str, ...]:
    return () if scenario.chart is None else ("clearances", "monitor")


def _flight_cells(plan: Plan | None, name: str) -> tuple[str, ...]:
    if plan is None:
        return ()
    clearances = (f"{plan.scenario.clock(time)} {text}" for time, text in plan.spoken_to(name))
    return "; ".join(clearances), "; ".join(plan.findings_of(name)) or "separated"


def schedule_rows(result: Result) -> list[tuple[Any, ...]]:
    """Return a row for each aircraft of `result`, in order of time, to match `schedule_headers`.

    Times are in seconds. Raises `WritingStopped` if a stop was requested.
    """
    scenario = result.scenario
    points = point_headers(scenario)
    costs = [] if result.times is None else scenario.costs(result.times).tolist()
    plan = fly_stoppably(result)
    rows = []
    for name, time in until_stopped(result.schedule.items()):
        index = scenario.index_of[name]
        aircraft = scenario.aircraft[index]
        passes = result.passes[index] if result.passes else None
        deviation = time - aircraft.nominal
        timing = (time, scenario.clock(time), aircraft.nominal, deviation)
        details = (aircraft.route, aircraft.wake, round(costs[index], 4), result.status.value)
        advice = schedule_advice(scenario, index, time, passes or None)
        point_cells: tuple[object, ...] = ()
        if passes:
            final_point = list(passes)[-1]
            point_cells = (final_point, *(passes.get(point) for point in points))
        rows.append((name, *timing, advice, *details, *point_cells, *_flight_cells(plan, name)))
    return rows


def save_schedule(result: Result, path: Path | str) -> None:
    """Write the schedule of a result to a file.

    Parameters
    ----------
    result : Result
        The result to export. If it has no schedule, a table gets only its headers.
    path : Path or str
        The file to create or replace. The suffix `.json`, `.xlsx` or `.tsv` chooses that format,
        and any other gives CSV. Times and deviations are written in seconds.

    Raises
    ------
    FileError
        If the file cannot be written. The write is atomic, so an existing file is then unchanged.
    """
    if Path(path).suffix.lower() == ".json":
        text = json.dumps(result_to_dict(result), ensure_ascii=False, indent=1)
        write_atomically(path, (text + "\n").encode())
    else:
        write_table(path, schedule_headers(result.scenario), schedule_rows(result))
