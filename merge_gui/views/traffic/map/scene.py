"""The positions of all aircraft on the schematic map at one moment."""

import math
from collections.abc import Sequence

import numpy as np

from merge_gui.views.traffic.map.airspace import MapAirspace
from merge_gui.views.traffic.map.flight import LEAVING_S, MapFlight, MapPosition
from merge_gui.views.traffic.map.plans import PlanHistory, entry_times, plan_of
from merge_gui.views.traffic.schedule import DrawnSchedule

_MAX_DRAWN_AIRCRAFT = 120


class MapScene:
    """A schedule flown through an airspace. Each flight is computed when it first appears.

    Aircraft are shifted up or down, within `height` pixels, to stay `clearance` pixels apart.
    """

    def __init__(
        self,
        airspace: MapAirspace,
        schedule: DrawnSchedule,
        history: PlanHistory,
        *,
        clearance: float,
        height: float,
    ) -> None:
        self.airspace = airspace
        self.schedule = schedule
        self._history = history
        self._clearance = clearance
        self._height = height
        self._entries = entry_times(schedule).copy()
        for aircraft_id, plans in history.items():
            self._entries[schedule.scenario.index_of[aircraft_id]] = plans[0].since
        self._flights: dict[int, MapFlight] = {}
        self._cached_positions: tuple[float, dict[int, MapPosition]] | None = None

    def flying(self, time: float) -> list[int]:
        """Return the indices of the aircraft that are on the map, in order of passing."""
        order = self.schedule.sequence
        seconds = self.schedule.seconds
        aloft = (self._entries[order] <= time) & (time < seconds[order] + LEAVING_S)
        return [int(each) for each in order[np.flatnonzero(aloft)]]

    def positions(self, time: float) -> dict[int, MapPosition]:
        """Return each aircraft's position by index. In a crowd, the last to pass are omitted."""
        if self._cached_positions is None or self._cached_positions[0] != time:
            self._flights = {
                each: self.flight(each) for each in self.flying(time)[:_MAX_DRAWN_AIRCRAFT]
            }
            positions: dict[int, MapPosition] = {}
            for index, flight in self._flights.items():
                position = flight.at(time)
                if position is None:
                    continue
                taken = [each.place for each in positions.values()]
                place = self._nearest_free_place(taken, position.place)
                if place is not None:
                    positions[index] = position._replace(place=place)
            self._cached_positions = time, positions
        return self._cached_positions[1]

    def flight(self, index: int) -> MapFlight:
        if index in self._flights:
            return self._flights[index]
        plans = self._history.get(self.schedule.scenario.ids[index])
        return MapFlight(self.airspace, index, *(plans or [plan_of(self.schedule, index)]))

    def _nearest_free_place(self, taken: Sequence[complex], place: complex) -> complex | None:
        """Return the nearest free place straight below or above, as if at another flight level."""
        clearance = self._clearance
        blocked = [
            (other.imag, math.sqrt(clearance**2 - across**2))
            for other in taken
            if (across := abs(other.real - place.real)) < clearance
        ]
        edges = (y + side * half for y, half in blocked for side in (1, -1))
        heights = [place.imag, *(y for y in edges if 0 <= y <= self._height)]
        # Rounded, so that a tie goes the same way in every frame.
        heights.sort(key=lambda y: round(abs(y - place.imag), 3))
        free = (y for y in heights if all(abs(y - at) >= half - 1e-6 for at, half in blocked))
        return next((complex(place.real, y) for y in free), None)
