"""Explains a stranded aircraft: one that has no allowed time even if no other aircraft exists."""

from solvers.explain.closures import ClosedPeriod, overlapping_closures, windows_along
from solvers.explain.wording import closure_in_words, join_names
from solvers.model.intervals import piece_containing
from solvers.model.scenario import Scenario


def describe_stranded(scenario: Scenario, index: int) -> str:
    """Return a sentence on why the stranded aircraft at `index` has no allowed time."""
    aircraft = scenario.aircraft[index]
    clock = scenario.clock
    first = int(scenario.earliest[index])
    last = int(scenario.latest[index])
    window = f"its window, {clock(first)} to {clock(last)}"
    pin = aircraft.pinned
    if pin is None or not scenario.reachable_times(index):
        where = f" {join_names(_closed_points(scenario, index))}" if scenario.points else ""
        return (
            f"{aircraft.id} cannot pass{where}: closures cover all that it can reach in {window}."
        )
    final_windows = [
        windows_along(scenario, index, path)[path.final] for path in scenario.paths_of(index)
    ]
    closures = _closures_barring(scenario, index, pin)
    names = join_names([closure_in_words(scenario, *each) for each in closures])
    if not first <= pin <= last:
        cause = f"outside {window}"
    elif closures:
        inside = all(each.point is None or each.point in scenario.finals for each in closures)
        cause = f"inside {names}" if inside else f"out of its reach because of {names}"
    elif piece_containing(final_windows, pin) is not None:
        cause = f"in a gap between the holding laps of route {aircraft.route}"
    else:
        cause = "too late for one of its branches and too early for another"
    return f"{aircraft.id} is pinned at {clock(pin)}, which is {cause}."


def stranding_points(scenario: Scenario, index: int) -> tuple[str, ...]:
    """Return the points at which closures stop the stranded aircraft at `index`.

    If its pin is out of reach for another reason, return its final points.
    """
    pin = scenario.aircraft[index].pinned
    if pin is None or not scenario.reachable_times(index):
        return _closed_points(scenario, index)
    finals = [path.final for path in scenario.paths_of(index)]
    names = []
    for closure in _closures_barring(scenario, index, pin):
        names += finals if closure.point is None else [closure.point]
    return tuple(dict.fromkeys(names or finals))


def _closed_points(scenario: Scenario, index: int) -> tuple[str, ...]:
    """Return, for each of the aircraft's paths, the first point at which no time is left."""
    paths = scenario.paths_of(index)
    closed = (path.points[scenario.reachable_along(index, path).index(())] for path in paths)
    return tuple(dict.fromkeys(closed))


def _closures_barring(scenario: Scenario, index: int, pin: int) -> list[ClosedPeriod]:
    """Return the closures that keep the aircraft from its pin.

    Those at final points count if they contain the pin. Those upstream count if the pin could be
    reached without them.
    """
    met = overlapping_closures(scenario, [index])
    upstream = [each for each in met if each.point not in (None, *scenario.finals)]
    around = [c for c in met if c not in upstream and c.period[0] < pin < c.period[1]]
    if any(each.point is None for each in around):
        return [each for each in around if each.point is None][:1]
    open_upstream = scenario.subset([index])
    open_upstream = open_upstream.replace(
        points=[p.replace(closures=()) if p.leg else p for p in open_upstream.points]
    )
    return around + upstream if open_upstream.allowed_times(0) else around
