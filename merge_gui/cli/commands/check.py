"""Check a schedule from any source against the scenario, and list each violation.

Exits with 0 if the schedule is safe, and otherwise with 1.
"""

import argparse
from pathlib import Path

from merge_gui.cli.inputs import add_input_arguments, import_options, load_input
from merge_gui.cli.output import format_number, print_line, warn
from merge_gui.cli.solving import caveat, print_findings
from merge_gui.files.results.schedule_reading import read_schedule
from solvers import check

# Thousands of aircraft at the same time would violate the separation of millions of pairs.
_MAX_VIOLATIONS_LISTED = 100_000


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "schedule",
        type=Path,
        metavar="SCHEDULE",
        help="a table with the columns id and time, or a JSON file",
    )


def run(arguments: argparse.Namespace) -> int:
    scenario = load_input(arguments)
    notes: list[str] = []
    schedule = read_schedule(arguments.schedule, scenario, import_options(arguments), notes)
    for note in notes:
        warn(f"{arguments.schedule.name}: {note}")
    scheduled = scenario.subset(
        [index for index, name in enumerate(scenario.ids) if name in schedule]
    )
    times = [schedule[name].time for name in scheduled.ids]
    passes = [schedule[name].passes for name in scheduled.ids]
    violations = check(
        scheduled, times, limit=_MAX_VIOLATIONS_LISTED, passes=passes if any(passes) else None
    )
    faults = [f"missing: {name} has no time" for name in scenario.ids if name not in schedule]
    faults += [f"{violation.rule}: {violation.message}" for violation in violations]
    for fault in faults:
        print_line(fault)
    if faults:
        more = " or more" if len(violations) == _MAX_VIOLATIONS_LISTED else ""
        noun = "violations" if len(faults) > 1 else "violation"
        print_line(f"unsafe: {len(faults):,}{more} {noun}")
        return 1
    plan = None
    condition = ""
    if scenario.chart is not None and len(scenario):
        from solvers.airspace import fly

        # With one point, a schedule need not name the point.
        only_point = scenario.points[0].name
        named_passes = [
            each or {only_point: time} for each, time in zip(passes, times, strict=True)
        ]
        plan = fly(scenario, named_passes)
        if plan.losses and (with_levels := fly(scenario, named_passes, levels=True)).clear:
            first, *others = plan.findings
            more = f"; and {len(others):,} more" if others else ""
            print_line(f"Without level clearances: {first}{more}")
            plan = with_levels
            condition = " with level clearances"
    print_findings(plan)
    cost = format_number(scenario.cost(times))
    print_line(f"safe{condition}{caveat(plan)}: {len(times):,} aircraft, cost {cost}")
    return 0
