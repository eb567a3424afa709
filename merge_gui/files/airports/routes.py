"""The routes that an airport offers to some runways, their traffic, and the choice among them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from merge_gui.files.airports.airport import Airport
from merge_gui.files.errors import FileError
from merge_gui.files.tables.wording import short_list
from solvers.validation import quote

ALL = "all"
FLOWN = "flown"
_MAX_ROUTES_LISTED = 60


class OfferedRoute(NamedTuple):
    """A route that can be imported."""

    name: str
    rate: float
    """The aircraft per hour that the file sends along it, to any runway; 0 if it sends none."""
    runways: frozenset[str]
    """Those of the chosen runways to which it leads."""


def offered_routes(airport: Airport, runways: Sequence[str]) -> tuple[OfferedRoute, ...]:
    """Return the routes of `airport` that lead to any of `runways`, in order of name."""
    rates: dict[str, float] = defaultdict(float)
    for flow in airport.flows:
        rates[airport.route_name(flow.procedure, flow.entry)] += flow.rate
    served: dict[str, set[str]] = defaultdict(set)
    for arrival in airport.arrivals:
        if arrival.runway in runways:
            served[airport.route_name(arrival.procedure, arrival.entry)].add(arrival.runway)
    return tuple(
        OfferedRoute(name, rates[name], frozenset(served[name])) for name in sorted(served)
    )


def choose_routes(offered: Sequence[OfferedRoute], asked: Sequence[str]) -> tuple[str, ...]:
    """Return the names of the routes to import, in the order of `offered`.

    Each item of `asked` is a route's name, a procedure's name for all its entries, "all", or
    "flown" for those that carry traffic, and all to a runway where none does. An item may also list
    several of these, with commas between. Asking for nothing gives all. Raises `FileError` for an
    unknown name.
    """
    names = [route.name for route in offered]
    items = [asked] if isinstance(asked, str) else asked
    words = [
        word.strip() for item in items for word in ([item] if item in names else item.split(","))
    ]
    chosen: set[str] = set()
    for word in [word for word in words if word] or [ALL]:
        if word not in names and word.lower() == ALL:
            chosen.update(names)
        elif word not in names and word.lower() == FLOWN:
            chosen.update(_flown(offered))
        else:
            chosen.update(_routes_called(word, names))
    return tuple(name for name in names if name in chosen)


def ticked_routes(offered: Sequence[OfferedRoute], ticks: Mapping[str, bool]) -> tuple[str, ...]:
    """Return the names of the routes to preview, in the order of `offered`.

    `ticks` has the user's choices, which may have been made for other runways. A route that it does
    not name is taken if "flown" takes it. If that leaves none, the result is that of "flown".
    """
    flown = _flown(offered)
    chosen = tuple(each.name for each in offered if ticks.get(each.name, each.name in flown))
    return chosen or tuple(flown)


def _flown(offered: Sequence[OfferedRoute]) -> list[str]:
    busy_runways = {runway for route in offered if route.rate for runway in route.runways}
    return [route.name for route in offered if route.rate or route.runways - busy_runways]


def _routes_called(word: str, names: Sequence[str]) -> list[str]:
    found = [name for name in names if word.upper() in (name, name.rpartition(".")[2])]
    if not found:
        raise FileError(
            f"no route {quote(word)} leads to the chosen runways; "
            f"--routes takes {ALL}, {FLOWN}, or any of {short_list(names, _MAX_ROUTES_LISTED)}"
        )
    return found
