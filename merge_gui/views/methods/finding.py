"""The sentences under the table of methods that sum up how the step-by-step methods fared."""

from collections.abc import Sequence

from merge_gui.views.methods.race import Race
from merge_gui.wording import format_count
from solvers import METHODS, Result, Status
from solvers.studies.comparison import excess, percent_over, reached


def finding_text(race: Race) -> str:
    """Say how many reach the optimum, under the scenario's criterion and under the quadratic."""
    count = sum("start" not in each.options for each in race.entrants)
    if len(race.results) < count or not (own := _summary(race.results[:count])):
        return ""
    criterion = race.results[0].scenario.criterion.title.lower()
    text = f"Under the {criterion} criterion, the paper's step-by-step methods {own}."
    if len(race.quadratic_results) == count and (other := _summary(race.quadratic_results)):
        text += f" Under the quadratic, on the same traffic, they {other}."
    return text


def _summary(results: Sequence[Result]) -> str:
    """Sum up the descents among `results`, whose first is the exact method's; "" if none ran."""
    optimum = results[0]
    descents = [r for r in results if "start" in METHODS[r.method].program_options and r.times]
    if optimum.status is not Status.OPTIMAL or not descents:
        return ""
    missed = [each for each in descents if not reached(each, optimum)]
    if not missed:
        return "all reach the optimum"
    text = "all miss the optimum"
    if len(missed) < len(descents):
        text = f"miss the optimum in {format_count(len(missed), 'case')} of {len(descents)}"
    excesses = (percent_over(excess(each, optimum), optimum.cost) for each in missed)
    percents = [each for each in excesses if each is not None]
    if len(percents) < len(missed):
        return text
    low, high = f"{min(percents):,.1f}", f"{max(percents):,.1f}"
    return f"{text}, by {low} %" if low == high else f"{text}, by {low} to {high} %"
