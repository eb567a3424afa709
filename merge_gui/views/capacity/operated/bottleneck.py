"""Marking the bottleneck of a capacity study on the airspace chart."""

from merge_gui.views.traffic.chart import ChartMarks
from solvers.studies.capacity.operated.search import OperatedCapacity


def bottleneck_marks(found: OperatedCapacity | None, colour: str) -> ChartMarks:
    """Return chart marks for the point, routes and holding fix that limit the capacity."""
    if found is None:
        return ChartMarks()
    bottleneck = found.bottleneck
    stack = bottleneck.stack
    routes: tuple[str, ...] = ()
    if stack:
        routes = stack.routes
    elif bottleneck.route:
        routes = (bottleneck.route,)
    return ChartMarks(
        points=(bottleneck.point,) if bottleneck.point else (),
        routes=routes,
        fixes=(stack.fix,) if stack and stack.fix else (),
        note=f"Bottleneck: {bottleneck.limit.label}",
        colour=colour,
    )
