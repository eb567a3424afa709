"""The results and the convergence of the Compare tab as unformatted tables, for Export data."""

from merge_gui.files.results.study_tables import HEADINGS, ExportTable, figure_cells
from merge_gui.views.methods.race import Race
from solvers import Figures, Result, measure
from solvers.studies.comparison import excess, percent_over, status_word


def results_numbers(race: Race) -> ExportTable | None:
    """Return a row for each method that has finished, or None if none has."""
    optimum = race.optimum
    optimal_cost = None if optimum is None else optimum.cost
    finished = list(zip(race.entrants, race.results, strict=False))
    rows = (
        [
            entrant.title,
            status_word(result, race.plan_of(result)),
            percent_over(excess(result, optimum), optimal_cost),
            *figure_cells(_figures_if_safe(result)),
            result.seconds,
            result.iterations,
            race.remark_on(result),
            _percent_on_quadratic(race, row),
        ]
        for row, (entrant, result) in enumerate(finished)
    )
    headers = "Method", "Status", "Excess (%)", *HEADINGS, "Time (s)", "Iterations", "Message"
    return ExportTable((*headers, "Excess if quadratic (%)"), rows) if finished else None


def _percent_on_quadratic(race: Race, row: int) -> float | None:
    results = race.quadratic_results
    if row >= len(results):
        return None
    return percent_over(excess(results[row], results[0]), results[0].cost)


def _figures_if_safe(result: Result) -> Figures | None:
    if not result.safe:
        return None
    return measure(result.scenario, result.times or (), passes=result.passes)


def convergence_numbers(race: Race) -> ExportTable | None:
    """Return a row for each iterate of each method, or None if there are no iterates."""
    entries = [
        (e.title, r) for e, r in zip(race.entrants, race.results, strict=False) if r.iterates
    ]
    rows = (
        (title, each.iteration, each.seconds, each.cost, each.objective)
        for title, result in entries
        for each in result.iterates
    )
    return (
        ExportTable(("Method", "Iteration", "Time (s)", "Cost", "Objective"), rows)
        if entries
        else None
    )
