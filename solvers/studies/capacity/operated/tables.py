"""The operated capacity study's findings as tables of text, each with headers and rows."""

import math

from solvers.model.scenario import Scenario
from solvers.model.study.settings import Limits, Operation
from solvers.studies.capacity.operated.comparison import DesignComparison
from solvers.studies.capacity.operated.operation_wording import operation_title
from solvers.studies.capacity.operated.performance import Performance
from solvers.studies.capacity.operated.remedies import Remedies, Remedy
from solvers.studies.capacity.operated.search import OperatedCapacity
from solvers.studies.capacity.operated.study import OperatedFindings, OperatedStudy
from solvers.studies.capacity.operated.wording import (
    interval_text,
    limit_text,
    rate_text,
    throughput_text,
)
from solvers.studies.capacity.table import Rows, percent

TextTable = tuple[tuple[str, ...], Rows]

MEANS = {"stretch": "By stretch", "laps": "By laps"}
"""The column header of each kind of remedy."""
MEANINGS = {
    "95th pct": "One aircraft in twenty is delayed more than this.",
    "Diverted": "The share of aircraft that must divert, because they cannot lose enough time.",
    "Infringed": "The share of intervals that would fall below the minimum, at the worst point.",
    "Stack full": "The share of a stack's traffic that finds no level, at the worst stack.",
    "Most in a stack": "The most aircraft in any one stack at once.",
}
"""An explanation of each column header that needs one."""


def points_table(findings: OperatedFindings, most: int | None = None) -> TextTable:
    """Return a row of figures for each demand that was run.

    With `most`, the rows are thinned to about that many. The capacity and the next demand stay.
    """
    limits = findings.study.trial.limits
    points = findings.points()
    found = findings.capacity
    if most is not None and len(points) > most and found is not None:
        kept = (*points[:: len(points) // most + 1], found.at_capacity, found.beyond)
        points = tuple(point for point in points if point in kept)
    headers = ("Per hour", "Mean delay", "95 % interval", "95th pct", "Diverted", "Infringed")
    stacks = ("Stack full", "Most in a stack") if any(point.stacks for point in points) else ()
    rows: Rows = [
        (
            f"{point.rate:.4g}",
            f"{point.delay.value:.0f} s",
            f"{point.delay.low:.0f}–{point.delay.high:.0f} s",
            f"{point.p95_delay:.0f} s",
            percent(point.unplaced.value),
            percent(point.infringed.value),
            *_stack_cells(point),
            "kept" if point.meets(limits) else point.worst(limits).limit.label,
        )
        for point in points
    ]
    return (*headers, *stacks, "Limits"), rows


def capacities_by_design(
    findings: OperatedFindings,
) -> list[tuple[str, OperatedCapacity | str | None]]:
    """Return each design's name with its capacity, or with the reason why it has none."""
    return [
        (name, trial if isinstance(trial, str) else findings.capacity_of(trial))
        for name, trial in findings.study.compared.items()
    ]


def designs_table(findings: OperatedFindings) -> TextTable:
    """Return a row for each design, with its capacity and its delay at one common demand."""
    study = findings.study
    at = "" if findings.compared_at is None else f" at {findings.compared_at:.4g}/h"
    headers = ("Design", "Capacity", "95 % interval", f"Delay{at}", "Delay saved", "Diverted")
    savings = {each.design.name: _saving_text(each) for each in findings.comparisons}
    if findings.comparisons:
        savings[study.baseline] = "baseline"
    rows: Rows = []
    for name, found in capacities_by_design(findings):
        label = design_label(study, name)
        if not isinstance(found, OperatedCapacity):
            reason = f"no figure: {found}" if found else "not yet run"
            rows.append((label, "–", "", "–", "", "", reason))
            continue
        delay = unplaced = "–"
        if (outcome := findings.outcomes.get(name)) is not None:
            delay = f"{outcome.at_demand.delay.value:.0f} s"
            unplaced = percent(outcome.at_demand.unplaced.value)
        capacity = (rate_text(found), interval_text(found))
        at_demand = (delay, savings.get(name, ""), unplaced)
        rows.append((label, *capacity, *at_demand, limit_text(found.bottleneck)))
    return (*headers, "Limit that binds"), rows


def design_label(study: OperatedStudy, name: str) -> str:
    """Return the name of a design, marked if it is a saved one that equals the present design."""
    is_in_use = name == study.present_name and name in dict(study.designs)
    return f"{name} (in use)" if is_in_use else name


def _saving_text(comparison: DesignComparison) -> str:
    saved = comparison.delay_saved
    chance = "?" if math.isinf(saved.high) else f"{saved.high - saved.value:.0f}"
    return f"{round(saved.value)} ± {chance} s".replace("-", "−")


def operations_table(findings: OperatedFindings) -> TextTable:
    """Return a row with both figures for the study's operation, and for each other on offer."""
    rows: Rows = []
    for trial in (findings.study.trial, *findings.study.other_operations):
        found, operation = findings.capacity_of(trial), trial.operation
        rows.append(
            (
                operation_title(operation),
                "measured" if operation.is_measured else "assumed",
                f"{operation.buffer:g} s",
                throughput_text(findings.throughputs.get(trial)),
                rate_text(found) if found else "–",
                interval_text(found) if found else "",
            )
        )
    headers = ("Operation", "Basis", "Buffer", "Landing rate", "Operated capacity", "95 % interval")
    return headers, rows


def remedies_table(found: Remedies, scenario: Scenario) -> TextTable:
    """Return a row for each route of `scenario`, with what it needs under each remedy."""

    def cell(remedy: Remedy | None, route: str) -> str:
        if remedy is None:
            return "…"
        return "not enough" if remedy.scenario is None else remedy.needs.get(route, "no change")

    if not found.by_means:
        return (), []
    rows: Rows = [
        (route.name, *(cell(remedy, route.name) for remedy in found.by_means.values()))
        for route in scenario.routes
    ]
    return ("Route", *(MEANS[means] for means in found.by_means)), rows


def assumptions_table(operation: Operation, limits: Limits) -> TextTable:
    """Return a row for each setting in `operation` and `limits`, with its basis and meaning."""
    rows: Rows = [
        ("Horizon", f"{operation.horizon:g} s", "An aircraft is seen this long before it is due."),
        ("Freeze", f"{operation.freeze:g} s", "Its plan is fixed this long before its time."),
        (
            "Drift",
            f"{operation.drift:g} s/min",
            "Standard deviation of an estimate, for each minute still to fly.",
        ),
        (
            "Delivery error",
            f"{operation.delivery:g} s",
            "Standard deviation of the normal error with which a time is met.",
        ),
        ("Buffer", f"{operation.buffer:g} s", "Added to each interval in the plan."),
        (
            "Buffer at merges",
            "added" if operation.buffer_at_merges else "included",
            "Whether the intervals before the final point get the buffer, or already include it.",
        ),
        (
            "Limit: mean delay",
            f"{limits.delay:g} s",
            "Over all that are placed; a gain is no delay.",
        ),
        ("Limit: diverted", percent(limits.unplaced), MEANINGS["Diverted"]),
        ("Limit: infringed", percent(limits.infringed), MEANINGS["Infringed"]),
        ("Limit: stack full", percent(limits.overflow), MEANINGS["Stack full"]),
        ("Stack levels", str(limits.levels), "Of a stack that does not give its own."),
    ]
    measured = ("Delivery error", "Buffer") if operation.is_measured else ()
    rows = [
        (name, value, "measured" if name in measured else "assumed", meaning)
        for name, value, meaning in rows
    ]
    return ("Setting", "Value", "Basis", "Meaning"), rows


def _stack_cells(point: Performance) -> tuple[str, ...]:
    if not (loads := point.stacks.values()):
        return ()
    return percent(max(e.overflow.value for e in loads)), str(max(e.most for e in loads))
