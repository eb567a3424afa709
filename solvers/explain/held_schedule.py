"""A schedule whose times are held fixed at every point, while one or two aircraft are varied."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Floats, Ints
from solvers.model.passing import flight_of
from solvers.model.points import ONLY_POINT, BranchPath, Passes
from solvers.model.scenario import Scenario


class HeldSchedule:
    """Every aircraft's path and its time at each point, as arrays.

    Parameters
    ----------
    scenario
        The scenario that the schedule belongs to.
    times
        Each aircraft's final time in seconds; it may be fractional.
    passes
        Each aircraft's time at each point. An aircraft whose passes are missing, or do not end at
        its final time, is put on its first path and flies the legs in their usual times.
    """

    def __init__(
        self, scenario: Scenario, times: ArrayLike, passes: Sequence[Passes] | None = None
    ) -> None:
        self.scenario = scenario
        self.times: Floats = np.asarray(times, dtype=np.float64)
        self.at: dict[str, Floats] = {ONLY_POINT: self.times}
        """By the point's name, each aircraft's time there; NaN if it does not pass the point."""
        self.paths: list[BranchPath] = [scenario.paths_by_route[None][0]] * len(scenario)
        if scenario.points:
            self.at = {name: np.full(len(scenario), np.nan) for name in scenario.rules_at}
            for index, time in enumerate(self.times.tolist()):
                self._place(index, time, {} if passes is None else passes[index])

    def final_intervals(self, index: int, final: str, others: Ints) -> tuple[Floats, Floats]:
        """Return the intervals between one aircraft, at the point `final`, and each of `others`.

        The first array has the seconds needed if the aircraft at `index` passes ahead of the other,
        and the second if it passes behind. An order that the order rule forbids needs an infinite
        interval.
        """
        scenario = self.scenario
        separation, rows, _ = scenario.rules_at[final]
        groups = scenario.order_groups
        elsewhere = np.isnan(self.at[final][others])
        between = scenario.between_finals
        ahead = np.where(elsewhere, between, separation.table[rows[index], rows[others]])
        behind = np.where(elsewhere, between, separation.table[rows[others], rows[index]])
        same_group = (groups[index] >= 0) & (groups[others] == groups[index])
        later = scenario.nominal[others] - scenario.nominal[index]
        must_lead = (later > 0) | ((later == 0) & (index < others))
        ahead = np.where(same_group & ~must_lead, np.inf, ahead)
        behind = np.where(same_group & must_lead, np.inf, behind)
        return ahead, behind

    def _place(self, index: int, time: float, passes: Passes) -> None:
        flight = flight_of(self.scenario, index, passes)
        along: Sequence[float]
        if flight is not None and flight.times[-1] == time:
            _, path, along = flight
        else:
            path = self.scenario.paths_of(index)[0]
            along = [time + offset - path.longer for offset in path.offsets]
        self.paths[index] = path
        for name, there in zip(path.points, along, strict=True):
            self.at[name][index] = there
