"""Generate random traffic for the routes, separation and criterion of FILE.

The same seed always gives the same traffic.
"""

import argparse
from pathlib import Path

from merge_gui.cli.inputs import refuse_overwriting
from merge_gui.cli.output import print_line
from merge_gui.cli.traffic import add_traffic_arguments, load_study
from merge_gui.files.scenario_file import save_scenario


def configure(parser: argparse.ArgumentParser) -> None:
    add_traffic_arguments(parser)
    parser.add_argument(
        "--rate", type=float, required=True, metavar="R", help="the demand, in aircraft an hour"
    )
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT", help="the scenario file to write"
    )


def run(arguments: argparse.Namespace) -> int:
    refuse_overwriting(arguments.file, arguments.output)
    _, study, source = load_study(arguments)
    scenario = source.generate(arguments.rate, study.peak_hour.duration, study.seed)
    if scenario.chart is not None:
        from solvers.airspace import spaced_at_entry

        scenario = spaced_at_entry(scenario)
    save_scenario(scenario, arguments.output)
    print_line(f"Wrote {len(scenario):,} aircraft to {arguments.output}.")
    return 0
