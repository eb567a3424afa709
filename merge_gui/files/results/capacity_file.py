"""Export of the results of capacity studies, as JSON objects and as tables.

A `CapacityCurve` gives the share of traffic samples that can be scheduled safely at each demand.
`OperatedFindings` give the demand that can be sustained in operation. In both, rates and capacities
are in aircraft per hour, delays are in seconds, and shares run from 0 to 1.
"""

import dataclasses
import math
from pathlib import Path
from typing import Any

from merge_gui.files.storage.spreadsheets import write_table
from solvers import Action
from solvers.model.study.operations import OPERATIONS, name_of
from solvers.model.study.settings import Limits
from solvers.studies.capacity.estimates import DemandFigures
from solvers.studies.capacity.operated.comparison import DesignComparison
from solvers.studies.capacity.operated.comparison_wording import comparison_text
from solvers.studies.capacity.operated.performance import Performance
from solvers.studies.capacity.operated.search import OperatedCapacity
from solvers.studies.capacity.operated.study import OperatedFindings
from solvers.studies.capacity.operated.trial import Trial
from solvers.studies.capacity.operated.wording import limit_text
from solvers.studies.capacity.study import CapacityCurve
from solvers.studies.capacity.wording import scheme_names


def curve_to_dict(curve: CapacityCurve, level: float) -> dict[str, Any]:
    """Return `curve` as a JSON object, with its capacity at `level`, the safe share required."""
    study = curve.study
    capacity = curve.capacity(level)
    return {
        "capacity": capacity.rate,
        "capacity_low": capacity.low,
        "capacity_high": capacity.high,
        "fcfs_capacity": curve.capacity(level, "safe_in_turn").rate,
        "ceiling": study.source.ceiling,
        "level": level,
        "duration": study.duration,
        "pattern": study.source.pattern.kind,
        "seed": study.seed,
        "complete": curve.share_done == 1,
        "points": [
            _demand_fields(curve, point) | {"most_at_once": _peak_occupancy(curve, point)}
            for point in curve.points
        ],
    }


def save_curve(curve: CapacityCurve, path: Path) -> None:
    """Write `curve` to `path` as CSV, TSV or XLSX, with a row for each demand.

    Raises `FileError` if the file cannot be written.
    """
    rows = []
    for point in curve.points:
        peaks = {
            f"most at once: {name}": most for name, most in _peak_occupancy(curve, point).items()
        }
        rows.append(_demand_fields(curve, point) | peaks)
    _write_rows(path, rows)


def findings_to_dict(findings: OperatedFindings) -> dict[str, Any]:
    """Return `findings` as a JSON object, with the settings of their study."""
    study = findings.study
    trial = study.trial
    grown = findings.grown
    day = trial.day and {
        "rate": trial.day.rate,
        "days": trial.days,
        "growth": study.growth,
        "grown": grown and _performance_fields(grown, trial.limits),
    }
    return {
        **_capacity_fields(findings.capacity),
        "throughput": findings.throughput,
        "operations": [
            _operation_fields(findings, each) for each in (trial, *study.other_operations)
        ],
        "fcfs_capacity": findings.in_turn and findings.in_turn.rate,
        "ceiling": study.ceiling,
        "costs": {cost.cause.lower().replace(" ", "_"): cost.amount for cost in findings.costs},
        "designs": [_design_fields(findings, name, each) for name, each in study.designs],
        "comparisons": [_comparison_fields(each) for each in findings.comparisons],
        "day": day,
        "hours": trial.hours,
        "pattern": None if trial.day else trial.source.pattern.kind,
        "seed": trial.seed,
        "operation": dataclasses.asdict(trial.operation),
        "limits": dataclasses.asdict(trial.limits),
        "complete": findings.share_done == 1,
        "points": [_performance_fields(point, trial.limits) for point in findings.points()],
    }


def save_findings(findings: OperatedFindings, path: Path) -> None:
    """Write `findings` to `path` as CSV, TSV or XLSX, with a row for each design and demand.

    Raises `FileError` if the file cannot be written.
    """
    study = findings.study
    runs = [
        (study.present_name, study.trial, findings.capacity),
        ("First come, first served", study.in_turn, findings.in_turn),
    ]
    runs += [
        (name, trial, findings.capacity_of(trial))
        for name, trial in study.runnable.items()
        if name != study.present_name
    ]
    runs += [
        (f"{study.present_name}, if {name_of(trial.operation)}", trial, findings.capacity_of(trial))
        for trial in study.other_operations
    ]
    rows = [
        {"design": name, "capacity": found and found.rate}
        | _performance_fields(point, trial.limits)
        | {"throughput": findings.throughputs.get(trial)}
        for name, trial, found in runs
        for point in findings.points_of(trial)
    ]
    _write_rows(path, rows)


def _write_rows(path: Path, rows: list[dict[str, Any]]) -> None:
    headers = list(rows[0]) if rows else ["rate"]
    write_table(path, headers, [list(row.values()) for row in rows])


def _operation_fields(findings: OperatedFindings, trial: Trial) -> dict[str, Any]:
    name = name_of(trial.operation)
    return {
        "name": name,
        "resembles": list(OPERATIONS[name].resembles) if name else [],
        "measured": trial.operation.is_measured,
        **_trial_fields(findings, trial),
    }


def _design_fields(findings: OperatedFindings, name: str, trial: Trial | str) -> dict[str, Any]:
    """`trial` is the design's trial, or the reason why the design could not be run."""
    if isinstance(trial, str):
        return {"name": name, **_capacity_fields(None), "throughput": None, "error": trial}
    return {"name": name, **_trial_fields(findings, trial)}


def _trial_fields(findings: OperatedFindings, trial: Trial) -> dict[str, Any]:
    capacity = _capacity_fields(findings.capacity_of(trial))
    return capacity | {"throughput": findings.throughputs.get(trial)}


def _comparison_fields(comparison: DesignComparison) -> dict[str, Any]:
    saved = comparison.delay_saved
    has_interval = math.isfinite(saved.high)
    return {
        "design": comparison.design.name,
        "baseline": comparison.baseline.name,
        "changes": list(comparison.changes),
        "demand": comparison.demand,
        "mean_delay": comparison.design.at_demand.delay.value,
        "baseline_mean_delay": comparison.baseline.at_demand.delay.value,
        "unplaced_share": comparison.design.at_demand.unplaced.value,
        "baseline_unplaced_share": comparison.baseline.at_demand.unplaced.value,
        "delay_saved": saved.value,
        "delay_saved_low": saved.low if has_interval else None,
        "delay_saved_high": saved.high if has_interval else None,
        "capacity_gain": comparison.capacity_gain,
        "capacity_gain_sure": comparison.is_capacity_gain_sure,
        "summary": comparison_text(comparison),
    }


def _capacity_fields(found: OperatedCapacity | None) -> dict[str, Any]:
    bottleneck = found and found.bottleneck
    return {
        "capacity": found and found.rate,
        "capacity_low": found and found.low,
        "capacity_high": found and found.high,
        "bottleneck": bottleneck and limit_text(bottleneck),
        "bottleneck_limit": bottleneck and bottleneck.limit.name.lower(),
        "bottleneck_point": bottleneck and bottleneck.point,
        "bottleneck_route": bottleneck
        and (bottleneck.stack.routes[0] if bottleneck.stack else bottleneck.route),
    }


def _performance_fields(point: Performance, limits: Limits) -> dict[str, Any]:
    stacks = point.stacks.values()
    return {
        "rate": point.rate,
        "aircraft": point.aircraft,
        "mean_delay": point.delay.value,
        "mean_delay_low": point.delay.low,
        "mean_delay_high": point.delay.high,
        "p95_delay": point.p95_delay,
        "unplaced_share": point.unplaced.value,
        "infringed_share": point.infringed.value,
        "tight_pairs": point.tight_pairs,
        "tight_infringed_share": point.tight_infringed,
        "overflow_share": max((load.overflow.value for load in stacks), default=0),
        "most_in_a_stack": max((load.most for load in stacks), default=0),
        "meets_limits": point.meets(limits),
    }


def _demand_fields(curve: CapacityCurve, point: DemandFigures) -> dict[str, Any]:
    by_scheme = {
        "safe_share_without_holds": point.safe_without_holds.value,
        "safe_share_by_speed": point.safe_by_speed.value,
    }
    return {
        "rate": point.rate,
        "samples": point.samples,
        "safe_share": point.safe.value,
        "low": point.safe.low,
        "high": point.safe.high,
        "undecided": point.undecided,
        "fcfs_share": point.safe_in_turn.value,
        **(by_scheme if curve.study.by_scheme else {}),
        "mean_delay": point.mean_delay,
        "p95_delay": point.p95_delay,
        "unproved": point.unproved,
        "on_time_share": point.share_needing(Action.NONE),
        "speed_share": point.share_needing(Action.SPEED_UP, Action.SLOW_DOWN),
        "stretch_share": point.share_needing(Action.STRETCH),
        "hold_share": point.share_needing(Action.HOLD),
        "plain_delay_share": point.share_needing(Action.DELAY),
    }


def _peak_occupancy(curve: CapacityCurve, point: DemandFigures) -> dict[str, int]:
    """Return the most aircraft that were in each delay scheme at once, by the scheme's name."""
    names = scheme_names(curve.study.source.design)
    return {name: point.peaks.get(place, 0) for place, name in names.items()}
