"""The sentences with which the separation editor describes what a point uses."""

import numpy as np
from numpy.typing import ArrayLike

from merge_gui.state.editing.distance_edits import (
    approach_at,
    deciding_wake_distances,
    distances_at,
)
from merge_gui.state.editing.study_edits import study_of
from solvers import Scenario, ScenarioError
from solvers.airspace.spacing import points_short_of_wake, separation_at, spacing_at
from solvers.explain.wording import join_names
from solvers.model.separation import PairSeparation
from solvers.traffic.source import TrafficSource


def place_text(scenario: Scenario, point: str | None) -> str:
    """Name a point and sum up its separation, as in `At 27R: 3.3–8 NM`."""
    name = "Scenario" if point is None else f"At {point}"
    separation = separation_at(scenario, point)
    if (spacing := spacing_at(scenario, point)) is not None:
        wake = " and wake" if deciding_wake_distances(scenario, point) else ""
        return f"{name}: {_range_text(spacing.miles)} NM{wake}"
    if isinstance(separation, PairSeparation):
        return f"{name}: for each pair"
    return f"{name}: {_range_text(separation.table)} s"


def explanation(scenario: Scenario, point: str | None) -> str:
    """Say what the matrix at `point` means, and where it applies."""
    if deciding_wake_distances(scenario, point):
        return "* A wake distance, set at the runway and kept as they slow down."
    quantity = "time" if distances_at(scenario, point) is None else "distance"
    meaning = f"The minimum {quantity} from the leader (row) to any later follower (column)."
    following = [each.name for each in scenario.points if each.separation is None]
    if point is None and following:
        return f"{meaning} It holds at {join_names(following)}."
    if point in following and scenario.chart is None:
        return f"{meaning} This is the scenario's; a change makes it the point's own."
    return meaning


def wake_warning(scenario: Scenario) -> str:
    """Name the points whose intervals do not cover wake; empty if there is none."""
    short = points_short_of_wake(scenario)
    return f"Too short for the wake distances in flight: {join_names(short)}." if short else ""


def mean_interval_text(scenario: Scenario, point: str | None) -> str:
    """Give the mean interval of the final approach at `point`; empty if it has none."""
    if (approach := approach_at(scenario, point)) is None:
        return ""
    try:
        mix = dict(TrafficSource.of_study(scenario, study_of(scenario)).wakes)
        shares = [mix.get(name, 0) for name in approach.classes]
        exact, rounded = (approach.mean_interval(shares, rounded=up) for up in (False, True))
    except ScenarioError:
        return ""
    return (
        f"Mean of the study's mix: {exact:.2f} s, or {3600 / exact:.2f} an hour; "
        f"in whole seconds, {rounded:.2f} s and {3600 / rounded:.2f}."
    )


def _range_text(values: ArrayLike) -> str:
    least, greatest = np.min(values), np.max(values)
    return f"{least:g}" if least == greatest else f"{least:g}–{greatest:g}"
