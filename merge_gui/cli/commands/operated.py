"""The `--operated` mode of the `capacity` command. This module is not a command by itself.

It finds the demand that can be sustained with a limited planning horizon,
uncertain estimates, and errors in meeting the planned times.
"""

import argparse
from pathlib import Path
from typing import NamedTuple

from merge_gui.cli.drawing import start_qt
from merge_gui.cli.output import (
    print_json,
    print_line,
    print_table,
    progress_bar,
    stop_on_interrupt,
    warn,
)
from merge_gui.cli.traffic import load_study, with_overrides
from merge_gui.files.opening import open_scenario
from merge_gui.files.results.capacity_file import findings_to_dict, save_findings
from solvers import ScenarioError
from solvers.model.study.operations import OPERATIONS, with_measurement, with_operation
from solvers.model.study.settings import Limits, Operation
from solvers.model.study.study import Study
from solvers.studies.capacity.operated import comparison_wording, operation_wording, tables, wording
from solvers.studies.capacity.operated.study import PRESENT, OperatedFindings, OperatedStudy
from solvers.validation import quote


class _Option(NamedTuple):
    """A numeric option of the operated study, and its help text."""

    field: str
    """The field of `Operation` or `Limits` that the option sets."""
    metavar: str
    meaning: str


_OPERATION_OPTIONS = {
    "horizon": _Option("horizon", "S", "seconds before it is due that an aircraft is first seen"),
    "freeze": _Option("freeze", "S", "seconds before its planned time that an aircraft is frozen"),
    "drift": _Option(
        "drift", "X", "standard deviation of an estimate, in seconds for each minute to fly"
    ),
    "delivery": _Option("delivery", "S", "standard deviation of the error in meeting a time"),
    "buffer": _Option("buffer", "S", "seconds added to each minimum interval"),
}
_LIMIT_OPTIONS = {
    "max_delay": _Option("delay", "S", "the limit on the mean delay"),
    "max_unplaced": _Option("unplaced", "P", "the limit on the share of aircraft that must divert"),
    "max_infringed": _Option("infringed", "P", "the limit on the share of intervals infringed"),
    "max_overflow": _Option(
        "overflow", "P", "the limit on the share of a stack's traffic that finds it full"
    ),
    "levels": _Option("levels", "N", "the number of levels in a stack that does not give its own"),
}
_ONLY_SEARCH = ("breakdown", "grow", "baseline", "demand")
_ONLY_OPERATED = (
    *_OPERATION_OPTIONS,
    *_LIMIT_OPTIONS,
    *_ONLY_SEARCH,
    "operation",
    "buffer_at_merges",
    "hours",
    "day",
)
_ONLY_PEAK_HOUR = ("samples", "level", "by_scheme", "duration")


def configure(parser: argparse.ArgumentParser) -> None:
    """Add `--operated` and its options to the parser of the `capacity` command."""
    group = parser.add_argument_group("operated capacity")
    group.add_argument(
        "--operated",
        action="store_true",
        help="find the demand that is sustained, in place of the peak hour with perfect knowledge",
    )
    group.add_argument(
        "--operation",
        metavar="NAME|FILE",
        help="cautious (like Zurich and Schiphol; the default), tight (measured at Heathrow), or a "
        "scenario file with an operation that `review` measured; the flags below outrank it",
    )
    hours_help = f"hours of traffic at each demand (default {Study().hours:g})"
    group.add_argument("--hours", type=float, metavar="H", help=hours_help)
    for options, defaults in ((_OPERATION_OPTIONS, Operation()), (_LIMIT_OPTIONS, Limits())):
        for name, (field, metavar, meaning) in options.items():
            meaning += f" (default {getattr(defaults, field):g})"
            group.add_argument(_flag(name), type=float, metavar=metavar, help=meaning)
    group.add_argument(
        "--buffer-at-merges",
        action=argparse.BooleanOptionalAction,
        help="also add the buffer at merge points before the final one (default: yes)",
    )
    group.add_argument(
        "--baseline",
        metavar="DESIGN",
        help="the saved design with which the others are compared (default: the first)",
    )
    group.add_argument(
        "--demand",
        type=float,
        metavar="RATE",
        help="aircraft an hour at which designs are compared (default: the present capacity)",
    )
    group.add_argument(
        "--day",
        action=argparse.BooleanOptionalAction,
        help="fly FILE's own aircraft in place of generated traffic",
    )
    group.add_argument(
        "--grow",
        type=float,
        metavar="PERCENT",
        help="like --day, and also judge that traffic grown by this percentage",
    )
    group.add_argument(
        "--breakdown",
        action="store_true",
        default=None,
        help="also find the capacity that each handicap costs, and that optimising gains",
    )


def check_options(arguments: argparse.Namespace) -> None:
    """Check that the options suit the chosen study, so that none is silently ignored.

    Raises `ScenarioError` for options that cannot go together, and warns of unused ones.
    """
    if not arguments.operated:
        for name in _ONLY_OPERATED:
            if getattr(arguments, name) is not None:
                raise ScenarioError(f"{_flag(name)} needs --operated")
        return
    for name in _ONLY_PEAK_HOUR:
        if getattr(arguments, name) not in (None, False):
            warn(f"{_flag(name)} concerns the peak hour, and is not used with --operated.")
    if not arguments.rates:
        return
    for name in _ONLY_SEARCH:
        if getattr(arguments, name) is not None:
            raise ScenarioError(
                f"--rates runs exactly those demands, so it cannot go with --{name}"
            )


def run(arguments: argparse.Namespace, workers: int) -> int:
    """Run the study in up to `workers` processes, print and save it, and return the exit code."""
    scenario, saved, _ = load_study(arguments)
    if arguments.operation is not None:
        saved = _with_operation_option(saved, arguments.operation)
    _check_comparison_options(arguments, saved)
    operation = {
        option.field: getattr(arguments, name) for name, option in _OPERATION_OPTIONS.items()
    }
    limits = {option.field: getattr(arguments, name) for name, option in _LIMIT_OPTIONS.items()}
    settings = with_overrides(
        saved,
        hours=arguments.hours,
        day=True if arguments.grow is not None else arguments.day,
        growth=arguments.grow,
        baseline=arguments.baseline,
        demand=arguments.demand,
        operation=with_overrides(
            saved.operation, buffer_at_merges=arguments.buffer_at_merges, **operation
        ),
        limits=with_overrides(saved.limits, **limits),
    )
    as_report = arguments.output is not None and arguments.output.suffix.lower() == ".pdf"
    breakdown = bool(arguments.breakdown or as_report)
    study = OperatedStudy.of(
        scenario, settings, rates=arguments.rates or (), breakdown=breakdown, offer_operations=True
    )
    if arguments.baseline is not None and isinstance(
        reason := study.compared.get(arguments.baseline), str
    ):
        raise ScenarioError(f"{quote(arguments.baseline)} cannot be the baseline: {reason}")
    if len(study.rates) < 2 and not (study.breakdown or study.designs or study.other_operations):
        # A single search is a single job, so more processes would only add start-up time.
        workers = 1
    findings = OperatedFindings(study, None, (), {})
    with stop_on_interrupt() as stop, progress_bar("Operated capacity") as show:
        for findings in study.run(workers=workers, stop=stop):
            so_far = findings.capacity or findings.rough
            about = f"about {wording.rate_text(so_far)} an hour" if so_far else ""
            show(findings.share_done or None, about)
    if findings.share_done < 1:
        warn(f"Stopped after {findings.share_done:.0%} of the study.")
    if arguments.json:
        print_json(findings_to_dict(findings))
    else:
        _print_findings(findings)
    if as_report:
        start_qt()
        from merge_gui.views.capacity.report.study_report import write_study

        write_study(arguments.output, scenario, findings)
    elif arguments.output is not None:
        save_findings(findings, arguments.output)
    return 0


def _with_operation_option(study: Study, text: str) -> Study:
    """Apply `--operation`, which is a name or else the path of a scenario file."""
    if text.lower() in OPERATIONS:
        return with_operation(study, text.lower())
    if not Path(text).is_file():
        raise ScenarioError(
            f"--operation {quote(text)} is neither a file nor one of: {', '.join(OPERATIONS)}"
        )
    other = open_scenario(Path(text)).scenario.study
    if other is None or other.operation.source is None:
        raise ScenarioError(
            f"{Path(text).name} holds no measured operation; "
            "`mergepoint review RECORDING -o OUT.json` writes a file that does"
        )
    return with_measurement(study, other.operation)


def _check_comparison_options(arguments: argparse.Namespace, study: Study) -> None:
    names = [design.name for design in study.designs]
    for option in ("baseline", "demand"):
        if getattr(arguments, option) is not None and not names:
            raise ScenarioError(f"--{option} is for comparing designs, and the file has none saved")
    if arguments.baseline not in (None, PRESENT, *names):
        known = ", ".join([*names, PRESENT])
        raise ScenarioError(f"there is no design {quote(arguments.baseline)}; there are: {known}")


def _print_findings(findings: OperatedFindings) -> None:
    if (capacity := findings.capacity) is None:
        if findings.rough is not None:
            print_line(
                f"A first, rough figure: {wording.rate_text(findings.rough)} aircraft an hour"
            )
        return
    headers, rows = tables.points_table(findings)
    print_table(headers, rows, ">" * (len(headers) - 1) + "<")
    if findings.costs:
        print_line()
        # Subtracting from 0, unlike negating, never gives a negative zero.
        rows = [(cost.cause, f"{0 - cost.amount:+.1f}") for cost in findings.costs]
        print_table(("From the ceiling", f"{findings.study.ceiling:.1f}"), rows, "<>")
    if findings.designs:
        print_line()
        _print_lines(*comparison_wording.comparison_lines(findings))
        print_table(*tables.designs_table(findings), "<>>>>><")
        _print_lines(comparison_wording.comparison_basis_text(findings))
    trial = findings.study.trial
    print_line()
    _print_lines(
        f"Operated capacity: {wording.rate_text(capacity)} aircraft an hour",
        wording.bottleneck_text(capacity),
        wording.beside_text(findings),
        wording.day_text(findings),
        f"Landing rate: {wording.throughput_text(findings.throughput)} aircraft an hour",
        operation_wording.TWO_FIGURES,
        *wording.cautions(findings),
    )
    print_line()
    _print_lines(
        operation_wording.operation_text(trial.operation),
        wording.basis_text(trial),
        operation_wording.DEPARTURES,
    )
    if findings.study.other_operations:
        print_line()
        print_table(*tables.operations_table(findings), "<<>>>>")
        print_line("Choose with --operation, or measure your own airport with `mergepoint review`.")


def _print_lines(*lines: str) -> None:
    for line in filter(None, lines):
        print_line(line)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
