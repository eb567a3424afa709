"""The catalogue entries of the methods from the paper by Spiridonov and Kumkov.

Each entry names its module and does not import it, because SciPy and GLPK are slow to import.
"""

from solvers.classic import objections
from solvers.classic.descent.options import CONSTRAINTS, DESCENT_OPTIONS, TRUST_RADIUS
from solvers.method import Method

PAPER_METHODS = (
    Method(
        "greedy",
        "Greedy",
        "First come, first served: each aircraft in nominal order at its earliest safe time.",
        "solvers.classic.greedy",
    ),
    Method(
        "lp",
        "Linear programme",
        "The best times in nominal order, for a criterion made of straight lines.",
        "solvers.classic.linear.lp",
        objection=objections.to_lp,
    ),
    Method(
        "order-search",
        "Order search",
        f"Tries the orders of up to {objections.MAX_AIRCRAFT_TO_ORDER} aircraft, timing each by a "
        "linear programme.",
        "solvers.classic.linear.order_search",
        objection=objections.to_order_search,
    ),
    Method(
        "gradient",
        "Gradient descent",
        "Keeps moving all times in the direction in which the cost falls fastest.",
        "solvers.classic.descent.gradient",
        DESCENT_OPTIONS,
        program_options=("start",),
        objection=objections.to_descent,
    ),
    Method(
        "newton",
        "Newton",
        "Uses the slope and the bend of the cost to jump towards the bottom of the nearest dip.",
        "solvers.classic.descent.newton",
        DESCENT_OPTIONS,
        program_options=("start",),
        objection=objections.to_descent,
    ),
    Method(
        "hooke-jeeves",
        "Hooke–Jeeves",
        "Nudges one aircraft at a time, then repeats the pattern of nudges that helped.",
        "solvers.classic.descent.hooke_jeeves",
        DESCENT_OPTIONS,
        program_options=("start",),
        objection=objections.to_descent,
    ),
    Method(
        "slp",
        "Successive LP",
        "Treats the cost as straight near the current times, solves that, and repeats.",
        "solvers.classic.descent.slp",
        (CONSTRAINTS, TRUST_RADIUS),
        program_options=("start",),
        objection=objections.to_descent,
    ),
)
