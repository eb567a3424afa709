"""Tiny solves that call every kernel, so that none is compiled or loaded during a real solve."""

from typing import Any

import numpy as np

from solvers.arrays import Ints
from solvers.criteria import Ravine
from solvers.exact.approaches import KernelFamily, approach_to
from solvers.exact.block_solver import BlockSolver
from solvers.exact.incumbent import Incumbent
from solvers.exact.kernels.meter import WorkMeter
from solvers.exact.kernels.running import Compiler, running_kernels
from solvers.model.aircraft import Aircraft
from solvers.model.points import Leg, Point
from solvers.model.routes import Branch, Route
from solvers.model.scenario import Scenario
from solvers.model.separation import UniformSeparation


def call_every_kernel(family: KernelFamily, compiler: Compiler) -> None:
    """Make `compiler` load or compile each kernel of a family. Its errors are passed on."""
    with running_kernels(compiler):
        problem, solver_class = approach_to(_small_queue(family))
        everyone = problem.everyone
        meter = WorkMeter(spent=np.zeros(1, np.int64), allowed=np.full(1, 2**62))

        def solver_for(members: Ints) -> BlockSolver[Any, Any]:
            return solver_class(problem, members, Incumbent(), meter)

        list(solver_for(everyone).settle_feasibility())
        problem.find_safe_schedule_near(
            problem.improve_by_local_search(everyone.copy(), 1, 1, meter), meter
        )
        next(solver_for(everyone).solve_to_optimum())
        list(solver_for(everyone[:1]).solve_to_optimum())
        problem.join_clashing(everyone, problem.ideal, everyone.copy())


def _small_queue(family: KernelFamily) -> Scenario:
    """A queue with unequal weights, which is too long to be settled without the bound."""
    aircraft = tuple(Aircraft(str(k), 7 * k, route="R", late_weight=1 + k % 3) for k in range(12))
    scenario = Scenario(aircraft, UniformSeparation(25), Ravine(), routes=(Route("R", 20, 400),))
    if family is KernelFamily.ONE_POINT:
        return scenario
    return scenario.replace(
        routes=[Route("R", 20, 400, to=(Branch("UP"), Branch("B", 90)))],
        points=[Point("A"), Point("B"), Point("UP", leg=Leg("A", 60, 0, 9))],
    )
