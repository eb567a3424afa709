"""Solve a scenario that has a chart, and write the tracks that the aircraft fly.

Exits with 0 if there is a safe schedule, and otherwise with 1.
"""

import argparse
from pathlib import Path

from merge_gui.cli.inputs import add_input_arguments, load_input, refuse_overwriting
from merge_gui.cli.output import exit_code, print_line, warn
from merge_gui.cli.solving import add_method_arguments, print_verdict, solve_as_asked
from merge_gui.files.errors import FileError
from merge_gui.files.results.bluesky_file import save_bluesky
from merge_gui.files.results.tracks_file import save_tracks

_SUFFIXES = (".csv", ".tsv", ".xlsx", ".scn")


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    add_method_arguments(parser)
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="OUT",
        help="the file to write: tracks as .csv, .tsv or .xlsx, or a BlueSky scenario as .scn",
    )


def run(arguments: argparse.Namespace) -> int:
    output: Path = arguments.output
    refuse_overwriting(arguments.file, output)
    if output.suffix.lower() not in ("", *_SUFFIXES):
        raise FileError(f"{output}: the name must end in one of {', '.join(_SUFFIXES)}")
    scenario = load_input(arguments)
    if scenario.chart is None:
        raise FileError(f"{arguments.file}: it has no chart, so there is nothing to fly on")
    result = solve_as_asked(scenario, arguments)
    print_verdict(result)
    if (plan := result.plan) is None:
        warn(f"There is no schedule, so {output} was not written.")
    elif output.suffix.lower() == ".scn":
        save_bluesky(plan, output)
        print_line(f"Wrote {len(plan.flights):,} aircraft to {output}.")
    else:
        rows = save_tracks(plan, output)
        print_line(f"Wrote {rows:,} positions of {len(plan.flights):,} aircraft to {output}.")
    return exit_code(result)
