"""Solve with every method, and print the results side by side.

Exits with 0 if any method finds a safe schedule, and otherwise with 1.
"""

import argparse

from merge_gui.cli.inputs import add_input_arguments, load_input
from merge_gui.cli.output import (
    print_json,
    print_line,
    print_table,
    progress_bar,
    stop_on_interrupt,
)
from merge_gui.cli.solving import add_method_options, given_options
from merge_gui.files.results.schedule_file import result_to_dict
from merge_gui.wording import small_corrections_note
from solvers import METHODS, Result
from solvers.airspace import Plan
from solvers.studies.comparison import (
    COLUMNS,
    DEFAULT_TIME_LIMIT,
    compare_methods,
    remark,
    row_of,
)


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    add_method_options(parser, DEFAULT_TIME_LIMIT)
    parser.add_argument("--json", action="store_true", help="print a list of results as JSON")


def run(arguments: argparse.Namespace) -> int:
    scenario = load_input(arguments)
    results = []
    with stop_on_interrupt() as stop, progress_bar("Comparing") as show:
        running = compare_methods(
            scenario, time_limit=arguments.time_limit, stop=stop, **given_options(arguments)
        )
        for done, method in enumerate(METHODS.values()):
            show(done / len(METHODS), method.title)
            results.append(next(running))
    if arguments.json:
        print_json([result_to_dict(result) for result in results])
    else:
        rows = [
            (result.method, *row_of(result, results[0], _plan_if_safe(result)))
            for result in results
        ]
        print_table(("Method", *COLUMNS), rows, "<<" + ">" * (len(COLUMNS) - 1))
        print_line(small_corrections_note(scenario.criterion))
        print_line()
        for result in results:
            if text := remark(result, results[0], _plan_if_safe(result)):
                print_line(f"{result.method}: {text}")
    return 0 if any(result.safe for result in results) else 1


def _plan_if_safe(result: Result) -> Plan | None:
    return result.plan if result.safe else None
