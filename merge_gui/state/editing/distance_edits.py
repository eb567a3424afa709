"""Edits of a separation that is given as distances in NM, from which its seconds follow.

On a chart the distances are a point's `Spacing`, flown at the speeds of its tracks. Without a chart
they are the study's `FinalApproach`, which has a speed for each wake class. The point None stands
for the scenario's own separation.
"""

import dataclasses
from typing import Any

import numpy as np

from merge_gui.files.presets import presets
from merge_gui.state.editing.study_edits import set_setting, study_of
from solvers import ClassSeparation, PairSeparation, Scenario, ScenarioError
from solvers.airspace import Spacing
from solvers.airspace.derivation import derive, miles_for
from solvers.airspace.spacing import separation_at, spacing_at, with_separation_at
from solvers.airspace.wake import final_after, wake_distances
from solvers.model.study.approach import FinalApproach

_USUAL_APPROACH_KT = 140


def approach_at(scenario: Scenario, point: str | None) -> FinalApproach | None:
    """Return the saved final approach, if the intervals at `point` follow from it."""
    approach = study_of(scenario).approach
    if approach is None or spacing_at(scenario, point) is not None:
        return None
    return approach if approach.separation == separation_at(scenario, point) else None


def distances_at(scenario: Scenario, point: str | None) -> Spacing | FinalApproach | None:
    """Return the distances from which the intervals at `point` follow, or None if from none."""
    return spacing_at(scenario, point) or approach_at(scenario, point)


def can_be_in_miles(scenario: Scenario, point: str | None) -> bool:
    """Return whether `in_miles` can convert the separation at `point`."""
    separation = separation_at(scenario, point)
    if scenario.chart is not None:
        return point is not None and not isinstance(separation, PairSeparation)
    return isinstance(separation, ClassSeparation) and point in (None, *scenario.finals)


def in_miles(scenario: Scenario, point: str | None) -> Scenario:
    """Convert the intervals at `point` to distances. No interval gets shorter."""
    separation = separation_at(scenario, point)
    if scenario.chart is not None and point is not None:
        miles = miles_for(scenario.chart, point, separation.table)
        covers_wake = point not in scenario.finals
        if isinstance(separation, ClassSeparation):
            spacing = Spacing(miles.tolist(), separation.classes, covers_wake)
        else:
            spacing = Spacing(float(miles.max()), covers_wake=covers_wake)
        return with_separation_at(scenario, point, spacing)
    if not isinstance(separation, ClassSeparation):
        raise ScenarioError("without a chart, distances need a separation by wake class")
    for preset in presets():
        if preset.approach is not None and preset.separation == separation:
            return set_approach(scenario, point, preset.approach)
    # Rounded down to 0.01 NM, each distance gives the same whole seconds again.
    miles = np.floor(separation.table * _USUAL_APPROACH_KT / 36) / 100
    knots = (_USUAL_APPROACH_KT,) * len(miles)
    approach = FinalApproach(separation.classes, knots, miles.tolist(), path=0)
    return set_approach(scenario, point, approach)


def in_seconds(scenario: Scenario, point: str | None) -> Scenario:
    """Keep the intervals at `point`, and forget the distances from which they followed."""
    if approach_at(scenario, point) is not None:
        return set_setting(scenario, "approach", None)
    return with_separation_at(scenario, point, separation_at(scenario, point))


def set_approach(scenario: Scenario, point: str | None, approach: FinalApproach) -> Scenario:
    """Save `approach`, and give its intervals to `point`."""
    changed = with_separation_at(scenario, point, approach.separation)
    return set_setting(changed, "approach", approach)


def change_approach(scenario: Scenario, point: str | None, **fields: Any) -> Scenario:
    """Change fields of the final approach from which the intervals at `point` follow."""
    if (approach := approach_at(scenario, point)) is None:
        raise ScenarioError("these intervals do not follow from approach speeds")
    return set_approach(scenario, point, dataclasses.replace(approach, **fields))


def set_distance(
    scenario: Scenario, point: str | None, leader: str, follower: str, miles: float
) -> Scenario:
    """Set the distance between two wake classes at `point`, or its only distance.

    This is refused if a wake distance would override it.
    """
    if (distances := distances_at(scenario, point)) is None:
        raise ScenarioError("this separation is in seconds")
    if isinstance(distances, Spacing) and not distances.classes:
        return with_separation_at(scenario, point, distances.replace(miles=miles))
    matrix = np.array(distances.miles, np.float64)
    matrix[distances.classes.index(leader), distances.classes.index(follower)] = miles
    if isinstance(distances, FinalApproach):
        return change_approach(scenario, point, miles=matrix.tolist())
    changed = with_separation_at(scenario, point, distances.replace(miles=matrix.tolist()))
    if wake_nm := deciding_wake_distances(changed, point).get((leader, follower)):
        raise ScenarioError(
            f"{miles:g} NM would have no effect: {follower} behind {leader} needs longer here to "
            f"keep its wake distance of {wake_nm:g} NM as they slow down"
        )
    return changed


def deciding_wake_distances(scenario: Scenario, point: str | None) -> dict[tuple[str, str], float]:
    """Return the wake distances in NM that need longer at `point` than its own distances do.

    The keys are the classes of the leader and the follower.
    """
    chart = scenario.chart
    used = separation_at(scenario, point)
    if chart is None or point is None or not isinstance(used, ClassSeparation):
        return {}
    (own,) = (each.separation for each in derive(chart).points if each.name == point)
    if own is None:
        return {}
    distances = wake_distances(chart, final_after(chart, point))
    lengthened = np.argwhere(used.table > own.table)
    pairs = [(used.classes[row], used.classes[column]) for row, column in lengthened]
    return {pair: distances[pair] for pair in pairs}
