"""The exercise with which an instructor's form opens for a scenario."""

from merge_gui.training.authoring.scope_traffic import with_sample_traffic
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.scope import Scope
from solvers import Scenario


def first_draft(scenario: Scenario) -> Exercise:
    """Return an exercise with the scenario's traffic, on the scope if it has a chart.

    A chart with no aircraft is given a sample. Raises `ScenarioError` if the scenario is of no use.
    """
    title = scenario.title.strip() or "My exercise"
    if scenario.chart and not scenario.aircraft:
        scenario = with_sample_traffic(scenario)
    traffic = scenario.replace(title="", description="")
    return Exercise(title, traffic, scope=Scope() if traffic.chart else None)
