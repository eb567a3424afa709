"""Choosing between the code for one merge point and the code for several."""

from enum import StrEnum

from solvers.exact.block import Approach
from solvers.exact.one_point.problem import OnePointProblem
from solvers.exact.one_point.solver import OnePointSolver
from solvers.model.scenario import Scenario


class KernelFamily(StrEnum):
    """A set of kernels that are compiled and loaded together."""

    ONE_POINT = "one-point"
    FOREST = "forest"


def family_for(scenario: Scenario | None) -> KernelFamily:
    """Return the kernels that a scenario needs. None stands for one with a single point."""
    if scenario is not None and len(scenario.points) > 1:
        return KernelFamily.FOREST
    return KernelFamily.ONE_POINT


def approach_to(scenario: Scenario) -> Approach:
    """Return the scenario as arrays, with the solver for its blocks.

    Raises `NoAllowedTime` if some aircraft cannot pass even when it is alone.
    """
    if family_for(scenario) is KernelFamily.ONE_POINT:
        return Approach(OnePointProblem(scenario), OnePointSolver)
    # Imported here, so that a scenario with one point does not wait for these modules.
    from solvers.exact.forest.problem import ForestProblem
    from solvers.exact.forest.solver import ForestSolver

    return Approach(ForestProblem(scenario), ForestSolver)
