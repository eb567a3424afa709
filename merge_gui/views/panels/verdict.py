"""The text of the banner, worked out from the document's result and the solver's state."""

from typing import Literal, NamedTuple

from merge_gui.state.document import Document
from merge_gui.state.live import LiveSolver
from merge_gui.state.monitoring import Monitor
from merge_gui.wording import format_cost, format_count, format_elapsed, runway_loads, with_pinned
from solvers import METHODS, Result, Status, measure
from solvers.in_flight import flight_verdict
from solvers.model.clock import format_duration
from solvers.model.figures import SmallCorrection

Tone = Literal["safe", "unsafe", "caution", "muted"]

_COMPILING = (
    "Proofs are slow for a minute or two, while the exact method is compiled. That happens once."
)
_SAFE = "✔ Safe"


class BannerText(NamedTuple):
    """The colour and the two lines of text that the banner shows."""

    tone: Tone
    """The name of the banner's colour in the theme."""
    headline: str
    detail: str


def verdict(document: Document, solver: LiveSolver) -> BannerText:
    """Describe the state of the schedule. Only a current result is ever called safe."""
    result = document.current_result
    if len(document.scenario) == 0:
        advice = "Double-click the timeline to add one, paste an arrival list, or open an example."
        if document.scenario.chart is not None:
            advice = (
                "Draw the routes, then choose Edit ▸ Generate traffic, or add aircraft one by one."
            )
        return BannerText("muted", "No aircraft yet", advice)
    if solver.busy and (result is None or not solver.has_answered):
        return _while_solving(document.result, solver)
    if result is None:
        advice = (
            "The scenario has changed. Press Solve, or turn Live on to solve after each change."
        )
        return BannerText("caution", "● Not solved", advice)
    if result.safe:
        at_points = _for_safe_result(result, solver)
        charted = result.scenario.chart is not None
        return (
            _with_flight_check(at_points, document.monitor, result, solver)
            if charted
            else at_points
        )
    if result.status is Status.INFEASIBLE:
        headline = with_pinned("✖ No safe schedule exists · proved", result.scenario)
        return BannerText("unsafe", headline, result.message)
    method = METHODS[result.method].title
    if result.status is Status.UNSAFE:
        detail = result.message.removeprefix("Unsafe: ")
        return BannerText(
            "unsafe", f"✖ Unsafe · {method} ended on a schedule that breaks rules", detail
        )
    return BannerText("caution", f"● No schedule found · {method}", result.message)


def _is_slowed_by_compiling(solver: LiveSolver) -> bool:
    return solver.busy and solver.progress is not None and solver.progress.compiling


def _while_solving(earlier: Result | None, solver: LiveSolver) -> BannerText:
    headline = "● Solving…"
    if earlier is not None and earlier.cost is not None:
        headline += f" · cost was {format_cost(earlier.cost)}"
    if _is_slowed_by_compiling(solver):
        return BannerText("muted", headline, _COMPILING)
    if earlier is None:
        return BannerText("muted", headline, METHODS[solver.method].summary)
    # Keeping the previous detail, dimmed, stops the banner from changing size during a drag.
    return BannerText(
        "muted", headline, _cached_summary(earlier) if earlier.safe else earlier.message
    )


def _for_safe_result(result: Result, solver: LiveSolver) -> BannerText:
    cost = f"cost {format_cost(result.cost or 0)}"
    detail = _cached_summary(result)
    if result.status is Status.OPTIMAL:
        quality = "proved optimal"
    else:
        quality = "looking for better" if solver.busy else "not proved best"
        if result.bound is not None:
            cost += f" · none below {format_cost(result.bound)}"
    parts = [_SAFE, with_pinned(quality, result.scenario), cost, format_elapsed(result.seconds)]
    if result.method != "exact":
        parts.append(METHODS[result.method].title)
    if result.message:
        detail += f". {result.message}"
    if _is_slowed_by_compiling(solver):
        detail = _COMPILING
    return BannerText("safe", " · ".join(parts), detail)


def _with_flight_check(
    at_points: BannerText, monitor: Monitor, result: Result, solver: LiveSolver
) -> BannerText:
    """Add the flight check. A charted schedule is headed "Safe" only once it has flown clear."""
    quality = at_points.headline.removeprefix(_SAFE)
    plan = monitor.plan
    if plan is None and monitor.busy:
        return BannerText(
            "muted", f"● Checking the flights… · at the points: safe{quality}", at_points.detail
        )
    if plan is None:
        advice = "The check was stopped, so aircraft may lose separation in flight. Press Solve."
        return BannerText(
            "caution", f"● Flights not checked · at the points: safe{quality}", advice
        )
    if plan.clear:
        minima = plan.chart.minima
        kept = f"in flight all keep {minima.miles:g} NM or {minima.feet:,g} ft"
        if monitor.searched and result.status is Status.FEASIBLE and not solver.busy:
            return _for_plan_above_bound(result, monitor, kept)
        return at_points._replace(headline=f"{at_points.headline} · {kept}")
    first, *others = plan.findings
    detail = f"{first}; and {len(others):,} more." if others else f"{first}."
    if monitor.busy:
        headline = f"● Searching for a plan that is safe in flight… · this one has {plan.headline}"
        return BannerText("caution", headline, detail)
    if monitor.was_stopped:
        detail += " The search for a plan that is safe in flight was stopped. Press Solve."
    elif monitor.searched and plan.losses:
        detail += " No plan without a loss was found."
    return BannerText("unsafe", f"✖ {plan.headline} · at the points: safe{quality}", detail)


def _for_plan_above_bound(result: Result, monitor: Monitor, kept: str) -> BannerText:
    cost = f"cost {format_cost(result.cost or 0)}"
    if result.bound is not None:
        cost += f" · none below {format_cost(result.bound)}"
    quality = flight_verdict(result, bound_is_optimum=monitor.follows_optimum)
    quality = with_pinned(quality, result.scenario)
    return BannerText("safe", f"✔ {quality} · {cost}", f"{_cached_summary(result)} · {kept}")


class _SummaryCache:
    """Remembers the last result of `_summarize`, which the banner asks for several times."""

    def __init__(self) -> None:
        self._result: Result | None = None
        self._text = ""

    def __call__(self, result: Result) -> str:
        if result is not self._result:
            self._result = result
            self._text = _summarize(result)
        return self._text


_cached_summary = _SummaryCache()


def _summarize(result: Result) -> str:
    figures = measure(result.scenario, result.times or (), passes=result.passes)
    small = SmallCorrection.under(result.scenario.criterion)
    aircraft = f"{len(result.scenario):,} aircraft"
    if loads := runway_loads(result):
        aircraft += f" ({loads})"
    return " · ".join(
        (
            aircraft,
            f"mean delay {format_duration(round(figures.mean_delay))}",
            f"largest {format_duration(figures.largest_delay)}",
            format_count(figures.overtakes, "overtake"),
            f"{format_count(figures.small_corrections, 'small correction')} ({small})",
        )
    )
