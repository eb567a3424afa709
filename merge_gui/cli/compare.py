"""Run every method side by side. Exits with 0 if any finds a safe schedule, else with 1."""

import argparse

from merge_gui.cli.inputs import add_input_arguments, load_input
from merge_gui.cli.output import print_json, print_table, progress_bar, say, stop_on_interrupt
from merge_gui.cli.solving import add_method_options, given_options, load_exact
from merge_gui.files.schedule_file import result_to_dict
from solvers import solve
from solvers.studies.comparison import COLUMNS, entrants, row_of

_TIME_LIMIT = 10.0


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    add_method_options(parser, _TIME_LIMIT)
    parser.add_argument("--json", action="store_true", help="print a list of results as JSON")


def run(arguments: argparse.Namespace) -> int:
    scenario, field, results = load_input(arguments), entrants(given_options(arguments)), []
    load_exact()
    with stop_on_interrupt() as stop, progress_bar("Comparing") as show:
        for done, entrant in enumerate(field):
            show(done / len(field), entrant.title)
            results.append(
                solve(
                    scenario,
                    entrant.method,
                    time_limit=arguments.time_limit,
                    stop=stop,
                    **entrant.options,
                )
            )
    if arguments.json:
        print_json([result_to_dict(result) for result in results])
    else:
        rows = [(result.method, *row_of(result, results[0])) for result in results]
        print_table(("Method", *COLUMNS), rows, "<<" + ">" * (len(COLUMNS) - 1))
        say()
        for result in results:
            if result.message:
                say(f"{result.method}: {result.message}")
    return 0 if any(result.safe for result in results) else 1
