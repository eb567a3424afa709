"""The section of a PDF report that states the scenario's rules: order, separation and routes."""

from collections.abc import Iterable, Iterator

from merge_gui.views.report.pdf import Block, Paragraph, PdfHeading, PdfTable
from merge_gui.views.report.separation_section import separation_blocks
from solvers import Branch, Hold, Point, Scenario, Stretch

_ORDER_RULES = {
    "free": "Aircraft may overtake.",
    "route": "No overtaking within a route.",
    "nominal": "No overtaking at all.",
}


def scenario_section(scenario: Scenario) -> Iterator[Block]:
    """Yield the blocks that describe the scenario's closures, separation, points and routes."""
    yield PdfHeading("Scenario")
    facts = [f"{len(scenario):,} aircraft.", _ORDER_RULES[scenario.order]]
    if scenario.start is not None:
        facts.append(f"Clock times count from {scenario.start.isoformat(' ')}.")
    closed = [("Every final point is closed" if scenario.points else "Closed", scenario.closures)]
    closed += [(f"{point.name} is closed", point.closures) for point in scenario.points]
    facts += [
        f"{words} from {scenario.clock(start)} to {scenario.clock(end)}."
        for words, periods in closed
        for start, end in periods
    ]
    if len(scenario.finals) > 1:
        facts.append(
            f"Aircraft at different final points are {scenario.between_finals} s apart or more."
            if scenario.between_finals
            else "The final points are independent."
        )
    yield Paragraph(" ".join(facts))
    yield from separation_blocks(scenario)
    if scenario.points:
        headers = ("Point", "Leads to", "Leg, s", "Speed up, s", "Slow down, s", "Stretches")
        yield PdfTable(headers, list(map(_point_row, scenario.points)), "<<>>><")
    yield _routes_table(scenario)


def _point_row(point: Point) -> tuple[str | int, ...]:
    if (leg := point.leg) is None:
        return point.name, "final", "", "", "", ""
    return (
        point.name,
        leg.to,
        leg.seconds,
        leg.accelerate,
        leg.slow_down,
        _schemes_text(leg.schemes),
    )


def _routes_table(scenario: Scenario) -> PdfTable:
    headers = ("Route", "Speed up, s", "Slow down, s", "Delay schemes", "Branches")
    rows = [
        (
            route.name,
            route.accelerate,
            route.slow_down,
            _schemes_text(route.schemes),
            "; ".join(map(_branch_text, route.to)) or "any final point",
        )
        for route in scenario.routes
    ]
    # Only a scenario with points has branches, which are the last column.
    shown = len(headers) if scenario.points else len(headers) - 1
    return PdfTable(headers[:shown], [row[:shown] for row in rows], "<>><<"[:shown])


def _branch_text(branch: Branch) -> str:
    return f"{branch.point} ({branch.longer:+} s)" if branch.longer else branch.point


def _schemes_text(schemes: Iterable[Stretch | Hold]) -> str:
    return "; ".join(map(_scheme_text, schemes)) or "none"


def _scheme_text(scheme: Stretch | Hold) -> str:
    if isinstance(scheme, Hold):
        return f"{scheme.name or 'hold'}: up to {scheme.laps} × {scheme.lap} s"
    size = f" ({scheme.miles:g} NM at {scheme.knots:g} kt)" if scheme.miles and scheme.knots else ""
    return f"{scheme.name or scheme.shape or 'stretch'}: up to {scheme.up_to} s{size}"
