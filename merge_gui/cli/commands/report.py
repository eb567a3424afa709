"""Solve, and write a PDF with the scenario, timeline, criterion, advice and totals."""

import argparse
from pathlib import Path

from merge_gui.cli.drawing import start_qt
from merge_gui.cli.inputs import add_input_arguments, load_input, refuse_overwriting
from merge_gui.cli.output import exit_code, print_line
from merge_gui.cli.solving import add_method_arguments, caveat, solve_as_asked


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    add_method_arguments(parser)
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT.pdf", help="the file to write"
    )


def run(arguments: argparse.Namespace) -> int:
    refuse_overwriting(arguments.file, arguments.output)
    scenario = load_input(arguments)
    start_qt()
    from merge_gui.views.report import write_report

    result = solve_as_asked(scenario, arguments)
    write_report(result, arguments.output)
    print_line(
        f"Wrote {arguments.output}: {result.status}{caveat(result.plan if result.safe else None)}."
    )
    return exit_code(result)
