"""The options of a solve, and a solve with a progress bar: shared by the commands that solve."""

import argparse
import sys
from typing import TYPE_CHECKING, Any

from merge_gui.cli.inputs import seconds
from merge_gui.cli.output import number, progress_bar, say, stop_on_interrupt, warn
from solvers import METHODS, Progress, Result, Scenario, Status, solve
from solvers.exact.code_cache import family_for, is_compiled
from solvers.parameters import Choice

if TYPE_CHECKING:
    from solvers.airspace import Plan

DEFAULT_TIME_LIMIT = 60.0

_OPTIONS = {option.name: option for method in METHODS.values() for option in method.options}


def add_method_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method", choices=list(METHODS), default="exact", metavar="M", help=", ".join(METHODS)
    )
    add_method_options(parser, DEFAULT_TIME_LIMIT)


def add_method_options(parser: argparse.ArgumentParser, time_limit: float) -> None:
    parser.add_argument(
        "--time-limit",
        type=seconds,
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


def load_exact(scenario: Scenario | None = None) -> None:
    """Compile before any work that can be stopped, and say why the first run is slow."""
    if not is_compiled(family_for(scenario)) and sys.stderr.isatty():
        warn("Compiling the exact method. This happens once and takes 10 to 20 seconds.")
    METHODS["exact"].load(scenario)


def solve_as_asked(scenario: Scenario, arguments: argparse.Namespace) -> Result:
    """Ctrl-C ends the solve with the best that it has."""
    method, limit = METHODS[arguments.method], arguments.time_limit
    options = given_options(arguments)
    for name in set(options) - {option.name for option in method.options}:
        warn(f"--{name.replace('_', '-')} does not apply to {method.name} and was ignored.")
        del options[name]
    if method.name == "exact":
        load_exact(scenario)
    with stop_on_interrupt() as stop, progress_bar(method.title) as show:

        def report(progress: Progress) -> None:
            if progress.verdict is not None:
                warn(f"infeasible: {progress.verdict.message}")
            best, share = progress.best, progress.seconds / limit if limit else 1
            text = "" if best is None else f"cost {number(best.cost)}"
            if best is not None and best.bound is not None:
                text += f", bound {number(best.bound)}"
            show(max(progress.fraction or 0, share), text)

        return solve(
            scenario, method.name, time_limit=limit, stop=stop, on_progress=report, **options
        )


def print_verdict(result: Result) -> None:
    """The status and its figures. On a chart, what the monitor found is on the same line."""
    facts = [f"method {result.method}", f"{result.seconds:.3f} s"]
    if result.bound is not None and result.status is not Status.OPTIMAL:
        facts.insert(0, f"bound {number(result.bound)}")
    if result.cost is not None:
        facts.insert(0, f"cost {number(result.cost)}")
    plan = result.plan if result.safe else None
    say(f"{result.status}{caveat(plan)}: {', '.join(facts)}")
    if result.message:
        say(result.message)
    print_findings(plan)


def caveat(plan: "Plan | None") -> str:
    """What follows a verdict's first word, so that it is never plainly safe with a loss."""
    return "" if plan is None or plan.clear else f" at the points, but {plan.headline}"


def print_findings(plan: "Plan | None") -> None:
    if plan is None:
        return
    if plan.clear:
        minima = plan.chart.minima
        say(f"In flight all keep {minima.miles:g} NM or {minima.feet:,g} ft.")
    for finding in plan.findings:
        say(f"In flight: {finding}")
