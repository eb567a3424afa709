"""Turn any readable input into a scenario file. The import summary goes to standard error."""

import argparse
from pathlib import Path

from merge_gui.cli.inputs import add_input_arguments, load_input, refuse_overwriting
from merge_gui.cli.output import print_line
from merge_gui.files.scenario_file import save_scenario


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument("output", type=Path, metavar="OUT.json", help="the file to write")


def run(arguments: argparse.Namespace) -> int:
    refuse_overwriting(arguments.file, arguments.output)
    scenario = load_input(arguments)
    save_scenario(scenario, arguments.output)
    print_line(f"Wrote {len(scenario):,} aircraft to {arguments.output}.")
    return 0
