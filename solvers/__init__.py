"""Safe and optimal schedules for aircraft that merge at one point or several.

Build a `Scenario` and pass it to `solve`, which returns a `Result`. `check` judges any schedule,
`why` explains one aircraft's time, and `find_repairs` suggests changes when no safe schedule
exists. Times are whole seconds, and invalid input raises `ScenarioError`.

The names exported here are the public interface; the modules that define them are not.
"""

from solvers.catalogue import METHODS
from solvers.criteria import (
    CRITERIA,
    Absolute,
    Asymmetric,
    Criterion,
    Drawn,
    Earliest,
    Formula,
    NamedCriterion,
    Quadratic,
    Ravine,
    ThreeZone,
    make_criterion,
)
from solvers.criteria.base import Handle
from solvers.exact.memory import BlockMemory
from solvers.explain.reasons import Reason, why
from solvers.explain.repairs import Repair, find_repairs
from solvers.model.advice import Action, Instruction, advise
from solvers.model.aircraft import Aircraft
from solvers.model.checker import Violation, check, is_safe
from solvers.model.figures import Figures, measure
from solvers.model.points import Leg, Point
from solvers.model.result import Iterate, Progress, Result, Status
from solvers.model.routes import Branch, Hold, Route, Stretch
from solvers.model.scenario import Scenario
from solvers.model.separation import ClassSeparation, PairSeparation, UniformSeparation
from solvers.parameters import Parameter
from solvers.solving import solve
from solvers.validation import ScenarioError

__all__ = [
    "CRITERIA",
    "METHODS",
    "Absolute",
    "Action",
    "Aircraft",
    "Asymmetric",
    "BlockMemory",
    "Branch",
    "ClassSeparation",
    "Criterion",
    "Drawn",
    "Earliest",
    "Figures",
    "Formula",
    "Handle",
    "Hold",
    "Instruction",
    "Iterate",
    "Leg",
    "NamedCriterion",
    "PairSeparation",
    "Parameter",
    "Point",
    "Progress",
    "Quadratic",
    "Ravine",
    "Reason",
    "Repair",
    "Result",
    "Route",
    "Scenario",
    "ScenarioError",
    "Status",
    "Stretch",
    "ThreeZone",
    "UniformSeparation",
    "Violation",
    "advise",
    "check",
    "find_repairs",
    "is_safe",
    "make_criterion",
    "measure",
    "solve",
    "why",
]
