"""The settings that users may give to the descent methods, with their defaults and ranges."""

from solvers.classic.descent.terms import SOFT, SOFT_UNBOUNDED, STRICT
from solvers.parameters import Choice, Parameter

CONSTRAINTS = Choice(
    "constraints",
    STRICT,
    "How separation is kept: by a wall that is never crossed (strict), or by a penalty for passing "
    "too close, which is finite (soft) or infinite (soft-unbounded) for equal times.",
    (STRICT, SOFT, SOFT_UNBOUNDED),
)
BARRIER_WEIGHT = Parameter(
    "barrier_weight",
    "Barrier weight",
    0.1,
    "How hard the limits push aircraft away at first, in typical costs of moving one aircraft.",
    (0.01, 2),
    0.01,
    allowed=(1e-6, 1e6),
)
REDUCTION = Parameter(
    "reduction",
    "Reduction",
    0.2,
    "The share of the barrier weight that is left for each next stage.",
    (0.05, 0.9),
    0.05,
    allowed=(0.01, 0.9),
)
HEIGHT = Parameter(
    "height",
    "Penalty height",
    300,
    "The penalty for passing too close, in typical costs of moving one aircraft.",
    (1, 2000),
    1,
    allowed=(1e-3, 1e6),
)
WIDTH = Parameter(
    "width",
    "Penalty width",
    180,
    "Over how many seconds the penalty rises at first; it narrows to 0.5 s.",
    (1, 600),
    1,
    "s",
    allowed=(0.1, 21_600),
)
DESCENT_OPTIONS = (CONSTRAINTS, BARRIER_WEIGHT, REDUCTION, HEIGHT, WIDTH)

TRUST_RADIUS = Parameter(
    "trust_radius",
    "First step",
    120,
    "How far Successive LP may move an aircraft in its first step.",
    (1, 600),
    1,
    "s",
    allowed=(0.1, 21_600),
)
