"""Tiny solves that call every kernel, so that none is compiled or loaded during a real one."""

import os
from collections.abc import Callable, Iterable
from typing import Any, NoReturn

import numpy as np

from solvers.arrays import Ints
from solvers.criteria import Ravine
from solvers.exact.approaches import approach_to
from solvers.exact.block_solver import BlockSolver
from solvers.exact.code_cache import FOREST, PARTS, mark_compiled
from solvers.exact.incumbent import Incumbent
from solvers.exact.kernels.meter import Meter
from solvers.exact.kernels.pipeline import take_over_numba
from solvers.model.aircraft import Aircraft
from solvers.model.points import Leg, Point
from solvers.model.routes import Branch, Route
from solvers.model.scenario import Scenario
from solvers.model.separation import UniformSeparation


def compile_and_exit(family: str) -> NoReturn:
    """The whole life of a child process, which takes the numbers of parts from its input."""
    take_over_numba()
    precompile(family, (PARTS[byte[0]] for byte in iter(lambda: os.read(0, 1), b"")))
    # Someone is waiting, and freeing all that the compiler made is slow.
    os._exit(0)


def precompile(family: str, parts: Iterable[str] = PARTS) -> None:
    """Compile or load a family of kernels, or some parts of it."""
    problem, solver_class = approach_to(_queue(family))
    everyone, meter = problem.everyone, Meter(np.zeros(1, np.int64), np.full(1, 2**62))

    def solver_of(members: Ints) -> BlockSolver[Any, Any]:
        return solver_class(problem, members, Incumbent(), meter)

    work: dict[str, Callable[[], object]] = {
        "search": lambda: list(solver_of(everyone).settle_feasibility()),
        "order": lambda: problem.made_safe(problem.reordered(everyone.copy(), 1, 1, meter), meter),
        "bound": lambda: next(solver_of(everyone).to_optimum()),
        "ties": lambda: list(solver_of(everyone[:1]).to_optimum()),
        "clashes": lambda: problem.join_clashing(everyone, problem.ideal, everyone.copy()),
    }
    for part in parts:
        work[part]()
        mark_compiled(family, part)


def _queue(family: str) -> Scenario:
    """Unequal weights, and too long to be settled without the bound."""
    aircraft = tuple(Aircraft(str(k), 7 * k, route="R", late_weight=1 + k % 3) for k in range(12))
    scenario = Scenario(aircraft, UniformSeparation(25), Ravine(), routes=(Route("R", 20, 400),))
    if family != FOREST:
        return scenario
    return scenario.replace(
        routes=[Route("R", 20, 400, to=(Branch("UP"), Branch("B", 90)))],
        points=[Point("A"), Point("B"), Point("UP", leg=Leg("A", 60, 0, 9))],
    )
