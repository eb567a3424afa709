"""A capacity study as JSON and as a table."""

from pathlib import Path
from typing import Any

from merge_gui.files.spreadsheets import write_table
from solvers import Action
from solvers.studies.capacity.estimates import Point
from solvers.studies.capacity.study import CapacityCurve
from solvers.studies.capacity.wording import scheme_names


def curve_to_dict(curve: CapacityCurve, level: float) -> dict[str, Any]:
    study, capacity = curve.study, curve.capacity(level)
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
            _figures(curve, point) | {"most_at_once": _peaks(curve, point)}
            for point in curve.points
        ],
    }


def save_curve(curve: CapacityCurve, path: Path) -> None:
    """A row for each demand, as CSV or XLSX. Raises `FileError`."""
    rows = [
        _figures(curve, point)
        | {f"most at once: {n}": most for n, most in _peaks(curve, point).items()}
        for point in curve.points
    ]
    write_table(path, list(rows[0]) if rows else ["rate"], [list(row.values()) for row in rows])


def _figures(curve: CapacityCurve, point: Point) -> dict[str, Any]:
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


def _peaks(curve: CapacityCurve, point: Point) -> dict[str, int]:
    names = scheme_names(curve.study.source.design)
    return {name: point.peaks.get(place, 0) for place, name in names.items()}
