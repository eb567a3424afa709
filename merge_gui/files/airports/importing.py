"""Conversion of an airport file to a scenario with a chart and traffic."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from merge_gui.files.airport_recognition import looks_like_openscope
from merge_gui.files.airports.airport import Airport
from merge_gui.files.airports.charting.assembly import build_chart
from merge_gui.files.airports.routes import FLOWN, choose_routes, offered_routes
from merge_gui.files.airports.runways import arrival_counts, choose_runways, interval_between_finals
from merge_gui.files.airports.sources.arinc424 import Arinc424
from merge_gui.files.airports.sources.openscope import read_openscope
from merge_gui.files.airports.traffic import with_light_traffic
from merge_gui.files.errors import FileError
from merge_gui.files.presets import find_preset
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.wording import short_list
from merge_gui.wording import format_count
from solvers import Scenario, make_criterion
from solvers.airspace import charted
from solvers.model.study.study import Study
from solvers.validation import quote

_MAX_AIRPORTS_FOR_A_DEFAULT = 8


class ImportStopped(Exception):
    """The import of an airport was stopped on request."""


class ImportedAirport(NamedTuple):
    """The outcome of an import."""

    scenario: Scenario
    """Its chart lists everything that was assumed, and its study has the routes' shares."""
    leading_assumptions: int
    """How many of the assumptions, from the first, are those that most change the result."""


class AirportFile:
    """A parsed openScope or ARINC 424 file, from which any of its airports can be read.

    `text` is the file's content, and `title` names an airport that has no code. The attribute
    `codes` lists the airports. Raises `FileError` if the file is damaged or has no usable airport.
    """

    def __init__(self, text: str, title: str) -> None:
        self.codes: tuple[str, ...]
        self._read: Callable[[str], Airport]
        if looks_like_openscope(text):
            airport = read_openscope(text, title)
            self.codes = (airport.code,)
            self._read = lambda _code: airport
        else:
            records = Arinc424(text)
            self.codes = records.codes
            self._read = records.read
        if not self.codes:
            raise FileError("no airport in it has a STAR (section P, subsection E)")

    def airport(self, code: str | None) -> Airport:
        """Return the airport with the ICAO `code`. None means the first of eight or fewer.

        Raises `FileError` if the code is unknown, if a code is needed, or if the data is damaged.
        """
        if code is None and len(self.codes) > _MAX_AIRPORTS_FOR_A_DEFAULT:
            raise FileError(f"it has STARs for {short_list(self.codes)}: pick one with --airport")
        code = self.codes[0] if code is None else code.strip().upper()
        if code not in self.codes:
            raise FileError(f"it has no STAR for {quote(code)}, only for {short_list(self.codes)}")
        return self._read(code)


def read_airport(text: str, title: str, options: ImportOptions) -> tuple[Scenario, list[str]]:
    """Import an airport from a file's `text`, and return the scenario and notes for the user.

    `title` names an airport that has no code. `options` chooses the airport, the runways and the
    routes. The notes say what was chosen and assumed. Raises
    `FileError` or `ScenarioError` if no valid chart can be made.
    """
    file = AirportFile(text, title)
    airport = file.airport(options.airport)
    runways = choose_runways(airport, options.runways)
    offered = offered_routes(airport, runways)
    routes = choose_routes(offered, options.routes)
    scenario = build_scenario(airport, runways, routes).scenario
    notes = [f"{summary(scenario)}."]
    other_airports = file.codes[1:]
    if options.airport is None and other_airports:
        notes.append(
            f"{airport.code} was read, not {short_list(other_airports)}; --airport picks one."
        )
    unused = [name for name in arrival_counts(airport) if name not in runways]
    if not options.runways and unused:
        notes.append(
            f"Runway {runways[0]} was taken, not {short_list(unused)}; --runway picks others."
        )
    flown = choose_routes(offered, [FLOWN])
    if not options.routes and len(flown) < len(offered):
        notes.append(f"--routes {FLOWN} takes only the {len(flown)} that carry the file's traffic.")
    if scenario.chart:
        notes += scenario.chart.assumptions
    return scenario, notes


def build_scenario(
    airport: Airport,
    runways: Sequence[str],
    routes: Sequence[str],
    *,
    stop: Callable[[], bool] | None = None,
) -> ImportedAirport:
    """Build a scenario with a chart and half an hour of traffic from an airport's arrivals.

    Parameters
    ----------
    airport : Airport
        The published data.
    runways : sequence of str
        The landing runways, as `choose_runways` returns them.
    routes : sequence of str
        The routes, as `choose_routes` returns them.
    stop : callable, optional
        Called between the steps of the work, which ends if it returns true.

    Returns
    -------
    ImportedAirport

    Raises
    ------
    FileError, ScenarioError
        If no valid chart can be made.
    ImportStopped
        If `stop()` returned true.
    """

    def check_stop() -> None:
        if stop is not None and stop():
            raise ImportStopped

    chart, rates, assumptions = build_chart(airport, runways, routes, check_stop)
    between_finals_s, runway_notes = interval_between_finals(chart)
    for sentence in runway_notes:
        assumptions.add(sentence, leading=True)
    for sentence in airport.remarks:
        assumptions.add(sentence)
    shares = {route: rate for route, rate in rates.items() if rate}
    if shares:
        assumptions.add("Traffic is shared among the routes as in the file.")
    else:
        shares = dict.fromkeys(rates, 1.0)
        assumptions.add(
            "The file gives these routes no traffic, so they share it evenly.", leading=True
        )
    assumptions.add("The aircraft are invented: half an hour of light traffic.")
    total_share = sum(shares.values())
    percentages = tuple((route, 100 * share / total_share) for route, share in shares.items())
    runway_word = "runways" if len(runways) > 1 else "runway"
    design = charted(
        chart.replace(assumptions=assumptions.sentences),
        find_preset("icao").separation,
        criterion=make_criterion("absolute"),
        between_finals=between_finals_s,
        study=Study(route_shares=percentages),
        title=f"{airport.code}, {runway_word} {', '.join(runways)}",
        description=f"Arrivals from {airport.source}. For training only, and not for navigation.",
    )
    scenario = with_light_traffic(design, shares, check_stop)
    return ImportedAirport(scenario, assumptions.leading_count)


def summary(scenario: Scenario) -> str:
    """Return the title of `scenario` with its counts of routes, merge points and aircraft."""
    routes = format_count(len(scenario.routes), "route")
    merges = format_count(len(scenario.points) - len(scenario.finals), "merge point")
    return f"{scenario.title}: {routes}, {merges} and {len(scenario)} aircraft"
