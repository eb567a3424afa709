"""What the banner says about the document and its solver."""

from typing import Literal, NamedTuple

from merge_gui.state.document import Document
from merge_gui.state.live import LiveSolver
from merge_gui.state.monitoring import Monitor
from merge_gui.wording import counted, format_cost, format_elapsed, runway_loads
from solvers import METHODS, Result, Status, measure
from solvers.model.clock import format_duration

Tone = Literal["safe", "unsafe", "caution", "muted"]

_SAFE = "✔ Safe"


class Verdict(NamedTuple):
    tone: Tone
    """The name of the theme's colour."""
    headline: str
    detail: str


def verdict(document: Document, solver: LiveSolver) -> Verdict:
    result = document.current_result
    if len(document.scenario) == 0:
        advice = "Double-click the timeline to add one, paste an arrival list, or open an example."
        if document.scenario.chart is not None:
            advice = (
                "Draw the routes, then choose Edit ▸ Generate traffic, or add aircraft one by one."
            )
        return Verdict("muted", "No aircraft yet", advice)
    if solver.busy and (result is None or not solver.has_answered):
        return _pending(document.result, solver)
    if result is None:
        advice = (
            "The scenario has changed. Press Solve, or turn Live on to solve after each change."
        )
        return Verdict("caution", "● Not solved", advice)
    if result.safe:
        at_points = _safe(result, solver)
        charted = result.scenario.chart is not None
        return _in_flight(at_points, document.monitor) if charted else at_points
    if result.status is Status.INFEASIBLE:
        return Verdict("unsafe", "✖ No safe schedule exists · proved", result.message)
    method = METHODS[result.method].title
    if result.status is Status.UNSAFE:
        detail = result.message.removeprefix("Unsafe: ")
        return Verdict(
            "unsafe", f"✖ Unsafe · {method} ended on a schedule that breaks rules", detail
        )
    return Verdict("caution", f"● No schedule found · {method}", result.message)


def _pending(earlier: Result | None, solver: LiveSolver) -> Verdict:
    headline = "● Solving…"
    if earlier is not None and earlier.cost is not None:
        headline += f" · cost was {format_cost(earlier.cost)}"
    if earlier is None:
        return Verdict("muted", headline, METHODS[solver.method].summary)
    # The same line, dimmed, keeps the banner still during a drag.
    return Verdict("muted", headline, _figures(earlier) if earlier.safe else earlier.message)


def _safe(result: Result, solver: LiveSolver) -> Verdict:
    cost, detail = f"cost {format_cost(result.cost or 0)}", _figures(result)
    if result.status is Status.OPTIMAL:
        standing = "proved optimal"
    else:
        standing = "looking for better" if solver.busy else "not proved best"
        if result.bound is not None:
            cost += f" · none below {format_cost(result.bound)}"
    parts = [_SAFE, standing, cost, format_elapsed(result.seconds)]
    if result.method != "exact":
        parts.append(METHODS[result.method].title)
    return Verdict(
        "safe", " · ".join(parts), f"{detail}. {result.message}" if result.message else detail
    )


def _in_flight(at_points: Verdict, monitor: Monitor) -> Verdict:
    """On a chart, a schedule is plainly safe only once it has been flown with no loss."""
    standing, plan = at_points.headline.removeprefix(_SAFE), monitor.plan
    if plan is None and monitor.busy:
        return Verdict(
            "muted", f"● Checking the flights… · at the points: safe{standing}", at_points.detail
        )
    if plan is None:
        advice = "The check was stopped, so aircraft may lose separation in flight. Press Solve."
        return Verdict("caution", f"● Flights not checked · at the points: safe{standing}", advice)
    if plan.clear:
        minima = plan.chart.minima
        kept = f"in flight all keep {minima.miles:g} NM or {minima.feet:,g} ft"
        return at_points._replace(headline=f"{at_points.headline} · {kept}")
    headline = f"✖ {plan.headline} · at the points: safe{standing}"
    first, *others = plan.findings
    return Verdict(
        "unsafe", headline, f"{first}; and {len(others):,} more." if others else f"{first}."
    )


class _Figures:
    """Words a schedule's figures. The banner asks several times for each result."""

    def __init__(self) -> None:
        self._result: Result | None = None
        self._text = ""

    def __call__(self, result: Result) -> str:
        if result is not self._result:
            self._result, self._text = result, _worded(result)
        return self._text


_figures = _Figures()


def _worded(result: Result) -> str:
    figures = measure(result.scenario, result.times or (), passes=result.passes)
    loads = runway_loads(result)
    return " · ".join(
        (
            f"{len(result.scenario):,} aircraft" + f" ({loads})" * bool(loads),
            f"mean delay {format_duration(round(figures.mean_delay))}",
            f"largest {format_duration(figures.largest_delay)}",
            counted(figures.overtakes, "overtake"),
            counted(figures.small_corrections, "small correction"),
        )
    )
