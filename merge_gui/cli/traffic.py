"""The options that describe generated traffic, for `generate` and `capacity`."""

import argparse
import dataclasses
from typing import Any, TypeVar

from merge_gui.cli.inputs import add_input_arguments, load_input
from merge_gui.cli.output import warn
from merge_gui.files.errors import error_context
from solvers import Scenario
from solvers.model.study.pattern import PATTERN_KIND, Pattern
from solvers.model.study.settings import Limits, Operation, PeakHour
from solvers.model.study.study import Study
from solvers.traffic.source import TrafficSource

_Settings = TypeVar("_Settings", Study, Pattern, PeakHour, Operation, Limits)

_DEFAULT_PEAK_HOUR = PeakHour(first=20, samples=200)
_PATTERN_OPTIONS = {
    "least_spacing": "the minimum seconds between two aircraft on one route",
    "jitter": "for regular: the most seconds by which an aircraft is off its evenly spaced time",
    "bank_period": "for banks: seconds from the start of one bank to the next",
    "bank_length": "for banks: the seconds that a bank lasts",
}


def add_traffic_arguments(parser: argparse.ArgumentParser) -> None:
    """Add FILE with its options, and the options that describe generated traffic."""
    add_input_arguments(parser)
    group = parser.add_argument_group("the traffic", "A study saved in FILE replaces the defaults.")
    group.add_argument(
        "--duration", type=int, metavar="S", help="seconds of traffic (default 3600)"
    )
    group.add_argument(
        "--seed", type=int, metavar="N", help="the seed of the random traffic (default 1)"
    )
    group.add_argument(
        "--pattern",
        choices=PATTERN_KIND.values,
        help=PATTERN_KIND.explanation,
    )
    for name, meaning in _PATTERN_OPTIONS.items():
        default = getattr(Pattern(), name)
        flag = "--" + name.replace("_", "-")
        group.add_argument(flag, type=int, metavar="S", help=f"{meaning} (default {default})")
    for flag, example in (("--route-shares", "WEST=2,EAST=1"), ("--wake-shares", "H=20,M=70,L=10")):
        meaning = f"relative shares, such as {example}; by default those of FILE's aircraft"
        group.add_argument(flag, type=_parse_shares, metavar="NAME=SHARE,…", help=meaning)


def load_study(arguments: argparse.Namespace) -> tuple[Scenario, Study, TrafficSource]:
    """Return FILE's scenario, its study with the options applied, and the study's traffic."""
    scenario = load_input(arguments)
    study = scenario.study or Study(peak_hour=_DEFAULT_PEAK_HOUR)
    study = with_overrides(
        study,
        seed=arguments.seed,
        route_shares=arguments.route_shares,
        wake_shares=arguments.wake_shares,
        peak_hour=with_overrides(study.peak_hour, duration=arguments.duration),
        pattern=with_overrides(
            study.pattern,
            kind=arguments.pattern,
            **{name: getattr(arguments, name) for name in _PATTERN_OPTIONS},
        ),
    )
    with error_context(arguments.file):
        # Building a source checks the shares that were typed. Saved shares are not checked so
        # strictly, since they may name a route that has been removed.
        typed = {"route_shares": arguments.route_shares, "wake_shares": arguments.wake_shares}
        TrafficSource.of(scenario, **typed)
        source = TrafficSource.of_study(scenario, study)
    if scenario.closures or any(point.closures for point in scenario.points):
        warn(f"{arguments.file.name}: its closures do not apply to generated traffic.")
    return scenario, study, source


def with_overrides(settings: _Settings, **options: Any) -> _Settings:
    """Return a copy of `settings` in which each option that is not None replaces its field."""
    given = {name: value for name, value in options.items() if value is not None}
    return dataclasses.replace(settings, **given)


def _parse_shares(text: str) -> dict[str, float]:
    try:
        pairs = (part.rpartition("=") for part in text.split(","))
        return {name.strip(): float(share) for name, _, share in pairs}
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form NAME=SHARE,…") from None
