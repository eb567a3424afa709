"""Find the best safe schedule. Exits with 0 if there is a safe one, and otherwise with 1."""

import argparse
from pathlib import Path

from merge_gui.cli.inputs import add_input_arguments, load_input, refuse_overwriting
from merge_gui.cli.output import exit_code, print_json, print_line, print_table, warn
from merge_gui.cli.solving import add_method_arguments, print_verdict, solve_as_asked
from merge_gui.files.results.schedule_file import (
    point_headers,
    result_to_dict,
    save_schedule,
    schedule_headers,
    schedule_rows,
)
from solvers import Result, Status
from solvers.explain.repairs import find_repairs

_REPAIR_TIME_LIMIT_S = 5.0


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    add_method_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="OUT",
        help="also write the schedule as .csv, .xlsx or .json",
    )


def run(arguments: argparse.Namespace) -> int:
    output: Path | None = arguments.output
    refuse_overwriting(arguments.file, output)
    result = solve_as_asked(load_input(arguments), arguments)
    if output is not None:
        if result.times is not None or output.suffix.lower() == ".json":
            save_schedule(result, output)
        else:
            warn(f"There is no schedule, so {output} was not written.")
    if arguments.json:
        print_json(result_to_dict(result))
    else:
        _print_result(result, min(_REPAIR_TIME_LIMIT_S, arguments.time_limit - result.seconds))
    return exit_code(result)


def _print_schedule(result: Result) -> None:
    scenario = result.scenario
    points = ("final", *point_headers(scenario).values()) if scenario.points else ()
    advice_column = "advice" if scenario.chart is None else "clearances"
    columns = ("id", "wake", "route", *points, "time", "clock", "deviation", advice_column)
    rows = []
    for values in schedule_rows(result):
        row = dict(zip(schedule_headers(scenario), values, strict=True))
        row["deviation"] = f"{row['deviation']:+}" if row["deviation"] else 0
        rows.append([row[column] for column in columns])
    text_columns = ("id", "wake", "route", "final", "clock", advice_column)
    alignment = "".join("<" if column in text_columns else ">" for column in columns)
    print_table(columns, rows, alignment)


def _print_result(result: Result, seconds_for_repairs: float) -> None:
    if result.times is not None:
        _print_schedule(result)
        print_line()
    print_verdict(result)
    if result.status is Status.INFEASIBLE:
        print_line(f"Conflict: {', '.join(result.conflict)}")
        for repair in find_repairs(result.scenario, time_limit=seconds_for_repairs):
            proof = "proved least" if repair.proved_least else "not proved least"
            print_line(f"Repair: {repair.title} ({proof}). {repair.detail}")
