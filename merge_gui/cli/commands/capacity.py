"""Estimate how much traffic the design in FILE can merge safely, by Monte Carlo simulation."""

import argparse
from pathlib import Path

from merge_gui.cli.commands import operated
from merge_gui.cli.inputs import refuse_overwriting
from merge_gui.cli.output import (
    print_json,
    print_line,
    print_table,
    progress_bar,
    stop_on_interrupt,
    warn,
)
from merge_gui.cli.traffic import add_traffic_arguments, load_study
from merge_gui.files.results.capacity_file import curve_to_dict, save_curve
from solvers import ScenarioError, validation
from solvers.studies.capacity import wording
from solvers.studies.capacity.study import CapacityCurve, CapacityStudy, rate_range
from solvers.studies.capacity.table import figures_table, peaks_table
from solvers.studies.workers import available_cores

_MAX_WORKERS = 60


def configure(parser: argparse.ArgumentParser) -> None:
    add_traffic_arguments(parser)
    parser.add_argument(
        "--rates",
        type=_parse_rates,
        metavar="FIRST:LAST:STEP",
        help="the demands to try, in aircraft an hour: a range, or a list such as 30,34 "
        "(default 20:44:2; with --operated, a search)",
    )
    parser.add_argument(
        "--samples", type=int, metavar="N", help="traffic samples for each demand (default 200)"
    )
    parser.add_argument(
        "--level",
        type=float,
        metavar="P",
        help="the share of samples that must be safe at capacity (default 0.95)",
    )
    parser.add_argument(
        "--by-scheme",
        action="store_true",
        help="also estimate the capacity without holds, and with speed control alone",
    )
    parser.add_argument(
        "--workers",
        type=int,
        default=available_cores(),
        metavar="N",
        help="the number of processes (default: one for each core)",
    )
    parser.add_argument("--json", action="store_true", help="print the findings as JSON")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="OUT",
        help="also write the findings as .csv or .xlsx, or with --operated as a .pdf report",
    )
    operated.configure(parser)


def run(arguments: argparse.Namespace) -> int:
    refuse_overwriting(arguments.file, arguments.output)
    workers = validation.whole(arguments.workers, "--workers", 1, _MAX_WORKERS)
    operated.check_options(arguments)
    if arguments.operated:
        return operated.run(arguments, workers)
    _, settings, source = load_study(arguments)
    peak = settings.peak_hour
    level = peak.level if arguments.level is None else arguments.level
    level = validation.number(level, "--level", 0.01, 1)
    study = CapacityStudy(
        source,
        arguments.rates or rate_range(peak.first, peak.last, peak.step),
        samples=peak.samples if arguments.samples is None else arguments.samples,
        duration=peak.duration,
        seed=settings.seed,
        by_scheme=arguments.by_scheme,
    )
    with stop_on_interrupt() as stop, progress_bar("Capacity") as show:
        for curve in study.run(workers=workers, stop=stop):
            show(curve.share_done, f"{curve.share_done:.0%}")
    if curve.share_done < 1:
        warn(f"Stopped after {curve.share_done:.0%} of the samples.")
    if arguments.json:
        print_json(curve_to_dict(curve, level))
    else:
        _print_curve(curve, level)
    if arguments.output is not None:
        save_curve(curve, arguments.output)
    return 0


def _print_curve(curve: CapacityCurve, level: float) -> None:
    headers, rows = figures_table(curve)
    print_table(headers, rows, ">" * len(headers))
    print_line(wording.delays_text(curve))
    headers, rows = peaks_table(curve)
    if rows:
        print_line()
        print_line("The most aircraft in each scheme at once:")
        print_table(headers, rows, ">" * len(headers))
    print_line()
    print_line(
        f"Capacity: {wording.rate_text(curve.capacity(level), curve.study)} aircraft an hour"
    )
    print_line(
        "That is the peak hour with perfect knowledge; --operated finds what can be sustained."
    )
    print_line(wording.comparison_text(curve, level))
    if curve.study.by_scheme:
        print_line(wording.schemes_text(curve, level))
    print_line(wording.basis_text(curve, level))
    print_line(wording.ceiling_note(curve.study.source.design))


def _parse_rates(text: str) -> tuple[float, ...]:
    """Parse `--rates`: either FIRST:LAST[:STEP], or a list separated by commas."""
    try:
        if ":" not in text:
            rates: list[float] = []
            for rate in map(float, text.split(",")):
                # A range of one value checks the rate in the same way as any other range.
                rates += rate_range(rate, rate, 1)
            return tuple(rates)
        if text.count(":") == 1:
            first, last = map(float, text.split(":"))
            return rate_range(first, last, 1)
        first, last, step = map(float, text.split(":"))
        return rate_range(first, last, step)
    except ScenarioError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form FIRST:LAST:STEP") from None
