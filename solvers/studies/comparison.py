"""Runs every method on one scenario, and formats the results for comparison."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from solvers.catalogue import METHODS
from solvers.classic.descent.options import CONSTRAINTS, HEIGHT
from solvers.classic.descent.terms import SOFT, SOFT_UNBOUNDED, STRICT
from solvers.model.figures import measure
from solvers.model.result import Result, Status
from solvers.model.scenario import Scenario
from solvers.solving import solve
from solvers.validation import ScenarioError, quote

if TYPE_CHECKING:
    from solvers.airspace import Plan

DEFAULT_TIME_LIMIT = 10.0
DOES_NOT_APPLY = "does not apply"
MISS_PERCENT = 0.1
"""A cost that is more than this many per cent above the optimum has missed it."""
FORM_TITLES = {STRICT: "strict", SOFT: "soft", SOFT_UNBOUNDED: "soft and steep"}
"""What users see for each value of the descents' option `constraints`."""

COLUMNS = {
    "Status": "Whether the schedule is safe. Optimal is safe and proved best. On a chart, "
    '"at the points" means that it has not been flown clear of losses of separation.',
    "Cost": "The criterion's total, after rounding to whole seconds.",
    "Excess": "How much more it costs than the proved optimum.",
    "Time": "Seconds of solving.",
    "Iterations": "The steps that the method took. Each method counts its own kind of step.",
    "Max delay": "The largest delay of any aircraft.",
    "Overtakes": "Pairs that pass against their nominal order.",
    "Small corrections": "Aircraft moved by too little to be worth an instruction.",
}
"""The headers of the comparison table, each with its explanation."""


@dataclass(frozen=True)
class Entrant:
    """A method that takes part in a comparison: its name in `METHODS`, and its options."""

    method: str
    options: Mapping[str, Any]

    @property
    def constraints(self) -> str | None:
        """How a descent method handles the constraints; None for any other method."""
        is_descent = HEIGHT in METHODS[self.method].options
        return self.options.get(CONSTRAINTS.name) if is_descent else None

    @property
    def title(self) -> str:
        """The method's title for users, with the options that tell it from similar entrants."""
        start = "your start" if "start" in self.options else None
        form = FORM_TITLES.get(self.constraints or "")
        return ", ".join(filter(None, [METHODS[self.method].title, form, start]))


def entrants(options: Mapping[str, Any], *, every_form: bool = False) -> list[Entrant]:
    """Return an entrant for each method, the exact method first.

    Each gets those of `options` that it accepts; a bad value raises `ScenarioError`. With
    `every_form`, each descent method enters once for each way of handling the constraints.
    """
    found = []
    for name, method in METHODS.items():
        own = {each.name: options[each.name] for each in method.options if each.name in options}
        entrant = Entrant(name, method.checked_options(own))
        if every_form and entrant.constraints:
            for form in CONSTRAINTS.values:
                found.append(Entrant(name, {**entrant.options, CONSTRAINTS.name: form}))
        else:
            found.append(entrant)
    return found


def compare_methods(
    scenario: Scenario,
    *,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    stop: Callable[[], bool] | None = None,
    **options: Any,
) -> Iterator[Result]:
    """Solve one scenario with every method in `METHODS`.

    The methods are compared at the merge points, so none seeks a plan that is safe in flight.

    Parameters
    ----------
    scenario
        The scenario to solve.
    time_limit
        The seconds allowed for each method, or None for no limit.
    stop
        Once this returns true, each remaining method ends early with the best that it has.
    **options
        Settings of the methods. Each method gets those that it accepts.

    Yields
    ------
    Result
        The result of each method in turn, the exact method first.

    Raises
    ------
    ScenarioError
        If no method has one of the options, or its value is invalid.
    """
    known = {option.name for method in METHODS.values() for option in method.options}
    for name in options.keys() - known:
        raise ScenarioError(f"no method has the option {quote(name)}")
    for entrant in entrants(options):
        yield solve(
            scenario,
            entrant.method,
            time_limit=time_limit,
            stop=stop,
            at_points=True,
            **entrant.options,
        )


def excess(result: Result, optimum: Result | None) -> float | None:
    """Return how much more a result costs than a proved optimum.

    Parameters
    ----------
    result
        The result to judge.
    optimum
        The exact method's result for the same scenario, if there is one.

    Returns
    -------
    float or None
        The difference in cost, at least 0. None unless `result` is safe and `optimum` is optimal.
    """
    if optimum is None or optimum.status is not Status.OPTIMAL or not result.safe:
        return None
    return max((result.cost or 0) - (optimum.cost or 0), 0)


def percent_over(above: float | None, optimum: float | None) -> float | None:
    """Return the excess cost `above` as a percentage of the absolute value of `optimum`.

    Returns None if either is None, or if there is an excess over an optimum of 0.
    """
    if above is None or optimum is None:
        return None
    if above == 0:
        return 0.0
    if optimum == 0:
        return None
    return 100 * above / abs(optimum)


def reached(result: Result, optimum: Result | None) -> bool:
    """Return whether `result` is safe, and within `MISS_PERCENT` of the proved `optimum`."""
    percent = percent_over(excess(result, optimum), optimum.cost if optimum else None)
    return percent is not None and percent <= MISS_PERCENT


def remark(result: Result, optimum: Result | None, plan: "Plan | None" = None) -> str:
    """Return the sentences that explain `result` in a comparison.

    A method does not know the optimum, so its own message may doubt a schedule that is the best.
    `optimum` is as for `excess`, and `plan`, if given, adds its warning about the flights.
    """
    text = result.message
    above = excess(result, optimum)
    if result.status is Status.FEASIBLE and above is not None:
        if above == 0:
            text = "This schedule is as good as the optimum, although the method cannot prove it."
        elif reached(result, optimum):
            text = f"This schedule is within {MISS_PERCENT:g} % of the optimum."
        else:
            text = f"This schedule is safe, but not the best. {text}"
    return f"{text.strip()} {plan.warning if plan else ''}".strip()


def only_at_the_points(result: Result, plan: "Plan | None") -> bool:
    """Return whether a charted `result` is safe at its points, but not shown safe in flight.

    That is so if `plan`, its flown plan, is None or is not clear.
    """
    return result.safe and result.scenario.chart is not None and not (plan and plan.clear)


def status_word(result: Result, plan: "Plan | None" = None) -> str:
    """Return the status of `result` as it is shown in a comparison.

    A method that cannot take the scenario shows `DOES_NOT_APPLY` instead of "not found". On a
    chart, a safe result is qualified with "at the points" unless its flown `plan` is given and is
    clear.
    """
    if only_at_the_points(result, plan):
        return f"{'optimal' if result.status is Status.OPTIMAL else 'safe'} at the points"
    if result.status is Status.NOT_FOUND and METHODS[result.method].objection(result.scenario):
        return DOES_NOT_APPLY
    return result.status.value


def excess_text(result: Result, optimum: Result | None) -> str:
    """Return `excess` in per cent, or as a cost above an optimum of 0; "" if it is None."""
    above = excess(result, optimum)
    if above is None or optimum is None:
        return ""
    return f"{100 * above / abs(optimum.cost):.2f} %" if optimum.cost else f"+{above:,.1f}"


def row_of(result: Result, optimum: Result | None, plan: "Plan | None" = None) -> tuple[str, ...]:
    """Return the text under each of `COLUMNS` for `result`. An unsafe schedule shows no cost.

    `optimum` is as for `excess`, and `plan` as for `status_word`.
    """
    effort = (f"{result.seconds:.3f} s", f"{result.iterations:,}")
    if result.times is None or not result.safe:
        if not result.times:
            effort = ("", "")
        return status_word(result), "", "", *effort, "", "", ""
    figures = measure(result.scenario, result.times, passes=result.passes)
    return (
        status_word(result, plan),
        f"{figures.cost:,.1f}",
        excess_text(result, optimum),
        *effort,
        f"{figures.largest_delay} s",
        str(figures.overtakes),
        str(figures.small_corrections),
    )
