"""Turning the findings of the peak-hour study into the curves of its plots."""

from PySide6.QtCore import Qt

from merge_gui.views.capacity.peak_hour.demand_plot import Series
from merge_gui.views.traffic.colours import action_colour
from merge_gui.views.widgets.theme import themes
from solvers import Action
from solvers.studies.capacity.designs import has_stretches
from solvers.studies.capacity.study import CapacityCurve

# The name of each curve, the actions that it counts, and its symbol.
_MEASURES = (
    ("A change of speed", (Action.SPEED_UP, Action.SLOW_DOWN), "t1"),
    ("A stretch", (Action.STRETCH,), "s"),
    ("A hold", (Action.HOLD,), "d"),
    ("Plain delay", (Action.DELAY,), "o"),
)


def safe_series(curve: CapacityCurve) -> list[Series]:
    """Return the percentage of safe samples: with all delay schemes, with fewer, and
    unoptimised.
    """
    theme, design = themes.current, curve.study.source.design
    holds, stretches = any(r.hold for r in design.routes), has_stretches(design)
    band = {point.rate: (100 * point.safe.low, 100 * point.safe.high) for point in curve.points}
    if holds:
        whole = "With holds"
    elif stretches:
        whole = "With stretches"
    else:
        whole = "Best order"
    series = [
        Series(
            f"{whole} (band: 95 % interval)",
            _percent_by_demand(curve, "safe"),
            theme.text,
            "o",
            width=2.5,
            band=band,
        )
    ]
    if holds and stretches:
        colour = action_colour(theme, Action.STRETCH)
        series.append(
            Series("With stretches", _percent_by_demand(curve, "safe_without_holds"), colour, "s")
        )
    if holds or stretches:
        colour = action_colour(theme, Action.SLOW_DOWN)
        series.append(
            Series("Speed only", _percent_by_demand(curve, "safe_by_speed"), colour, "t1")
        )
    in_turn = _percent_by_demand(curve, "safe_in_turn")
    series.append(
        Series("First come, first served", in_turn, theme.muted, "x", style=Qt.PenStyle.DotLine)
    )
    return series


def level_series(curve: CapacityCurve, level: float) -> Series:
    """Return a horizontal line at the share of samples that must be safe."""
    across = dict.fromkeys(curve.study.rates, 100 * level)
    name, colour = f"Wanted: {100 * level:g} %", themes.current.muted
    return Series(name, across, colour, None, width=1, style=Qt.PenStyle.DashLine)


def delay_series(curve: CapacityCurve) -> list[Series]:
    """Return the 95th percentile and the mean of the delay, in seconds."""
    theme = themes.current
    return [
        Series(
            "95th percentile", {p.rate: p.p95_delay for p in curve.points}, theme.series[0], "t"
        ),
        Series("Mean", {p.rate: p.mean_delay for p in curve.points}, theme.text, "o", width=2.5),
    ]


def measure_series(curve: CapacityCurve) -> list[Series]:
    """Return the percentage of aircraft that need each kind of action, omitting unused kinds."""
    series = []
    for name, actions, symbol in _MEASURES:
        shares = {point.rate: point.share_needing(*actions) for point in curve.points}
        if any(shares.values()):
            values = {
                rate: None if share is None else 100 * share for rate, share in shares.items()
            }
            series.append(
                Series(name, values, action_colour(themes.current, actions[-1]), symbol, width=2)
            )
    return series


def _percent_by_demand(curve: CapacityCurve, kind: str) -> dict[float, float | None]:
    return {rate: 100 * share.value for rate, share in curve.shares(kind).items()}
