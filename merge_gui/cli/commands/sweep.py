"""Solve with the exact method at each value of one or two parameters of the criterion.

Exits with 0 if any value has a safe schedule, and otherwise with 1.
"""

import argparse
import dataclasses
import math
from pathlib import Path

from merge_gui.cli.inputs import (
    add_input_arguments,
    load_input,
    parse_time_limit,
    refuse_overwriting,
)
from merge_gui.cli.output import (
    format_number,
    print_json,
    print_table,
    progress_bar,
    stop_on_interrupt,
    warn,
)
from merge_gui.files.errors import error_context
from merge_gui.files.results.study_tables import sample_status, sweep_table
from merge_gui.files.storage.spreadsheets import write_table
from merge_gui.wording import small_corrections_note
from solvers import Criterion, ScenarioError, Status
from solvers.studies.refinement import TIME_LIMITS_S
from solvers.studies.sweeps import Axis, Place, Sample, sweep, values_at
from solvers.validation import quote, whole

_DEFAULT_COUNT = 11
_MAX_COUNT = 1001
_VARY_SYNTAX = "NAME[=FROM:TO[:COUNT]] or NAME=A,B,…"


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="NAME=FROM:TO:COUNT",
        help="a parameter and its values, such as xi=0:8000:5 or xi=0,500,5000; xi alone takes "
        f"{_DEFAULT_COUNT} values over its usual range. May be given twice",
    )
    parser.add_argument(
        "--time-limit",
        type=parse_time_limit,
        default=TIME_LIMITS_S[-1],
        metavar="S",
        help=f"seconds for each solve (default {TIME_LIMITS_S[-1]:g}; inf for none)",
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="OUT", help="write the table as .csv or .xlsx"
    )
    parser.add_argument("--json", action="store_true", help="print a list of results as JSON")


def run(arguments: argparse.Namespace) -> int:
    refuse_overwriting(arguments.file, arguments.output)
    scenario = load_input(arguments)
    samples = dict[Place, Sample]()
    with error_context("--vary"):
        if len(arguments.vary) > 2:
            raise ScenarioError("a sweep takes one or two parameters")
        axes = [_parse_axis(scenario.criterion, text) for text in arguments.vary]
    total = math.prod(len(axis.values) for axis in axes)
    limit = arguments.time_limit
    # Every point first gets the short time limits, so that early results cover the whole range.
    limits = [*(shorter for shorter in TIME_LIMITS_S[:-1] if shorter < limit), limit]
    with stop_on_interrupt() as stop, progress_bar("Sweeping") as show:
        for sample in sweep(scenario, axes, stop=stop, time_limits=limits):
            samples[sample.place] = sample
            show(len(samples) / total, "")
    found = [samples[place].counted_as(scenario) for place in sorted(samples)]
    _print_samples(axes, found, as_json=arguments.json)
    if not arguments.json:
        warn(small_corrections_note(scenario.criterion))
    if any(each.status is Status.INFEASIBLE for each in found):
        warn("No safe schedule exists, whatever the criterion.")
    elif len(found) < total:
        warn(f"Stopped after {len(found):,} of {total:,} points.")
    if invalid := [each.message for each in found if each.criterion is None]:
        warn(f"Invalid at {len(invalid):,} of {total:,} points, the first because: {invalid[0]}")
    if arguments.output is not None:
        write_table(arguments.output, *sweep_table(axes, found))
    return 0 if any(each.figures is not None for each in found) else 1


def _print_samples(axes: list[Axis], samples: list[Sample], *, as_json: bool) -> None:
    if as_json:
        print_json([_sample_to_dict(axes, each) for each in samples])
        return
    headers, rows = sweep_table(axes, samples)
    cells = [
        [format_number(cell) if isinstance(cell, float) else cell for cell in row] for row in rows
    ]
    print_table(headers, cells, ">" * len(headers))


def _sample_to_dict(axes: list[Axis], sample: Sample) -> dict[str, object]:
    entry: dict[str, object] = {
        "values": values_at(axes, sample.place),
        "status": sample_status(sample),
    }
    if sample.figures is None:
        return entry | {"cost": None}
    return entry | dataclasses.asdict(sample.figures) | {"moved": sample.figures.moved}


def _parse_axis(criterion: Criterion, text: str) -> Axis:
    """Parse one `--vary` option: a bare name, a name with a range, or a name with a list."""
    name, equals, given = (part.strip() for part in text.partition("="))
    parameter = criterion.parameter(name)
    if not equals:
        return Axis.between(parameter, *parameter.usual, _DEFAULT_COUNT)
    is_range = ":" in given
    try:
        numbers = [float(each) for each in given.split(":" if is_range else ",")]
    except ValueError:
        numbers = []
    if not numbers or (is_range and len(numbers) > 3):
        raise ScenarioError(f"{quote(text)} is not of the form {_VARY_SYNTAX}")
    if is_range:
        low, high = Axis.of(criterion, name, numbers[:2]).values
        asked_count = numbers[2] if len(numbers) == 3 else _DEFAULT_COUNT
        count = whole(asked_count, "the count", 2, _MAX_COUNT)
        numbers = [round(low + (high - low) * step / (count - 1), 12) for step in range(count)]
    return Axis.of(criterion, name, dict.fromkeys(numbers))
