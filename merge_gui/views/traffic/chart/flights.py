"""The flights that a chart plays back: those of a plan, or those at the nominal times."""

from functools import cached_property

from merge_gui.state.editing.chart.rebuilding import route_seconds
from solvers import Scenario
from solvers.airspace import Flight, Plan, entering, spoken
from solvers.airspace.flight.clearances import Kind
from solvers.airspace.flight.words import Spoken

_MAX_LATEST_CLEARANCES = 2


def cleared_level(flight: Flight, time: float) -> int | None:
    """Return the level in feet to which a flight is cleared at a time, or None if it has none."""
    level_ft = None
    for clearance in flight.clearances:
        sets_level = clearance.altitude is not None or clearance.kind is Kind.DESCEND_VIA
        if sets_level and clearance.time <= time:
            level_ft = clearance.altitude
    return level_ft


class PlannedFlights:
    """The flights of a plan. The wording of each aircraft's clearances is computed on demand."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._spoken: dict[str, tuple[Spoken, ...]] = {}
        self._clearances_by_time = sorted(
            (clearance.time, name, at)
            for name, flight in plan.flights.items()
            for at, clearance in enumerate(flight.clearances)
        )

    def spoken_to(self, name: str) -> tuple[Spoken, ...]:
        """Return the clearances of the aircraft with this id, in words."""
        if name not in self._spoken:
            self._spoken[name] = spoken(self.plan.flights[name])
        return self._spoken[name]

    def latest_clearances(self, time: float) -> list[str]:
        """Return the latest few clearances given up to a time, the newest first."""
        given = [each for each in self._clearances_by_time if each[0] <= time]
        latest = given[-_MAX_LATEST_CLEARANCES:]
        return [
            f"{self.plan.scenario.clock(when)} {name}, {self.spoken_to(name)[at].text}"
            for when, name, at in reversed(latest)
        ]


class NominalFlights:
    """The flights of a scenario with no clearances. Each is computed when it enters the chart."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._flights: dict[str, Flight] = {}

    @cached_property
    def entries(self) -> dict[int, int]:
        """The time at which each aircraft that has a route enters the chart, by index."""
        if (chart := self._scenario.chart) is None:
            return {}
        duration_s = route_seconds(chart)
        return {
            index: aircraft.nominal - duration_s[aircraft.route]
            for index, aircraft in enumerate(self._scenario.aircraft)
            if aircraft.route
        }

    def flights_at(self, time: float) -> dict[str, Flight]:
        """Return the flights that may be in the air at a time, by id."""
        scenario = self._scenario
        flights = {}
        for index, entry in self.entries.items():
            if entry <= time <= scenario.latest[index]:
                name = scenario.ids[index]
                flights[name] = self._flights.get(name) or entering(scenario, index)
        self._flights = flights
        return flights
