"""The peak-hour study's findings as tables of text."""

from solvers.model.advice import Action
from solvers.studies.capacity.study import CapacityCurve
from solvers.studies.capacity.wording import scheme_names

Rows = list[tuple[str, ...]]

MEANINGS = {
    "Safe": "The share of samples that have a safe schedule.",
    "Undecided": "Samples with neither a schedule nor a proof. They do not count as safe.",
    "First come": "The share of samples that are safe with no reordering.",
    "95th pct": "One aircraft in twenty is delayed more than this.",
    "Speed": "The share of aircraft that need a change of speed and no more.",
    "Stretch": "The share of aircraft that need a stretch, but no hold.",
    "Hold": "The share of aircraft that hold.",
}
"""An explanation of each column header that needs one."""


def figures_table(curve: CapacityCurve) -> tuple[tuple[str, ...], Rows]:
    """Return the headers, and a row of shares and delays for each demand of `curve`."""
    headers = (
        "Per hour",
        "Samples",
        "Safe",
        "95 % interval",
        "Undecided",
        "First come",
        "Mean delay",
        "95th pct",
        "Speed",
        "Stretch",
        "Hold",
    )
    rows: Rows = [
        (
            f"{point.rate:g}",
            str(point.samples),
            percent(point.safe.value),
            f"{100 * point.safe.low:.1f}–{percent(point.safe.high)}",
            str(point.undecided),
            percent(point.safe_in_turn.value),
            _seconds(point.mean_delay),
            _seconds(point.p95_delay),
            percent(point.share_needing(Action.SPEED_UP, Action.SLOW_DOWN)),
            percent(point.share_needing(Action.STRETCH)),
            percent(point.share_needing(Action.HOLD)),
        )
        for point in curve.points
    ]
    return headers, rows


def peaks_table(curve: CapacityCurve) -> tuple[tuple[str, ...], Rows]:
    """Return the headers, and for each demand the most aircraft in each scheme at once."""
    names = scheme_names(curve.study.source.design)
    rows: Rows = [
        (f"{point.rate:g}", *(str(point.peaks.get(place, 0)) for place in names))
        for point in curve.points
    ]
    return ("Per hour", *names.values()), rows if names else []


def percent(share: float | None) -> str:
    """Format a `share` from 0 to 1 as a percentage, and None as a dash."""
    return "–" if share is None else f"{100 * share:.1f} %"


def _seconds(value: float | None) -> str:
    return "–" if value is None else f"{value:.0f} s"
