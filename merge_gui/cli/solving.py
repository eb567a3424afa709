"""What the commands that solve have in common: their flags, the progress bar and the verdict."""

import argparse
from typing import TYPE_CHECKING, Any

from merge_gui.cli.inputs import parse_time_limit
from merge_gui.cli.output import format_number, print_line, progress_bar, stop_on_interrupt, warn
from merge_gui.wording import with_pinned
from solvers import METHODS, Progress, Result, Scenario, Status, solve
from solvers.parameters import Choice

if TYPE_CHECKING:
    from solvers.airspace import Plan

DEFAULT_TIME_LIMIT = 60.0

_OPTIONS = {option.name: option for method in METHODS.values() for option in method.options}


def add_method_arguments(parser: argparse.ArgumentParser) -> None:
    """Add `--method`, with the time limit and the settings of every method."""
    parser.add_argument(
        "--method", choices=list(METHODS), default="exact", metavar="M", help=", ".join(METHODS)
    )
    parser.add_argument(
        "--at-points",
        action="store_true",
        help="on a chart, do not search for a plan that keeps separation in flight",
    )
    add_method_options(parser, DEFAULT_TIME_LIMIT)


def add_method_options(parser: argparse.ArgumentParser, time_limit: float) -> None:
    """Add `--time-limit`, whose default is `time_limit` seconds, and the methods' settings."""
    parser.add_argument(
        "--time-limit",
        type=parse_time_limit,
        default=time_limit,
        metavar="S",
        help=f"seconds for a method (default {time_limit:g}; inf for none)",
    )
    group = parser.add_argument_group("tuning the paper's methods")
    for name, option in _OPTIONS.items():
        flag = "--" + name.replace("_", "-")
        meaning = f"{option.explanation} Default: {option.default}.".replace("%", "%%")
        if isinstance(option, Choice):
            group.add_argument(flag, choices=option.values, help=meaning)
        else:
            group.add_argument(flag, type=float, metavar="X", help=meaning)


def given_options(arguments: argparse.Namespace) -> dict[str, Any]:
    return {name: value for name in _OPTIONS if (value := getattr(arguments, name)) is not None}


def solve_as_asked(scenario: Scenario, arguments: argparse.Namespace) -> Result:
    """Solve with the method and options given. Ctrl-C ends the solve with the best so far."""
    method = METHODS[arguments.method]
    limit = arguments.time_limit
    options = given_options(arguments)
    for name in set(options) - {option.name for option in method.options}:
        warn(f"--{name.replace('_', '-')} does not apply to {method.name} and was ignored.")
        del options[name]
    with stop_on_interrupt() as stop, progress_bar(method.title) as show:

        def report(progress: Progress) -> None:
            if progress.verdict is not None:
                warn(f"infeasible: {progress.verdict.message}")
            best = progress.best
            share_of_limit = progress.seconds / limit if limit else 1
            text = "" if best is None else f"cost {format_number(best.cost)}"
            if best is not None and best.bound is not None:
                text += f", bound {format_number(best.bound)}"
            if progress.compiling:
                text += " (slow until the method is compiled, which happens once)"
                share_of_limit = 0
            show(max(progress.fraction or 0, share_of_limit), text)

        return solve(
            scenario,
            method.name,
            time_limit=limit,
            stop=stop,
            on_progress=report,
            at_points=arguments.at_points,
            **options,
        )


def print_verdict(result: Result) -> None:
    """Print the status with its figures and, on a chart, what the monitor found in flight."""
    facts = [f"method {result.method}", f"{result.seconds:.3f} s"]
    if result.bound is not None and result.status is not Status.OPTIMAL:
        facts.insert(0, f"bound {format_number(result.bound)}")
    if result.cost is not None:
        facts.insert(0, f"cost {format_number(result.cost)}")
    plan = result.plan if result.safe else None
    print_line(f"{result.status}{caveat(plan)}: {with_pinned(', '.join(facts), result.scenario)}")
    if result.message:
        print_line(result.message)
    print_findings(plan)


def caveat(plan: "Plan | None") -> str:
    """Return the words that qualify a verdict if the plan loses separation in flight."""
    return "" if plan is None or plan.clear else f" at the points, but {plan.headline}"


def print_findings(plan: "Plan | None") -> None:
    if plan is None:
        return
    if plan.clear:
        minima = plan.chart.minima
        print_line(f"In flight all keep {minima.miles:g} NM or {minima.feet:,g} ft.")
    for finding in plan.findings:
        print_line(f"In flight: {finding}")
