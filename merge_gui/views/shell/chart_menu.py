"""The entries of the Edit ▸ Chart menu.

The chart editing code is imported only when an entry is used, to keep the start quick.
"""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from merge_gui.files.opening import open_scenario
from merge_gui.state.document import Change
from merge_gui.state.examples import CHART_TITLE_PREFIX, area_files, examples
from merge_gui.views.plan.workspace import PlanWorkspace
from merge_gui.views.shell.actions import MenuOption
from solvers import Scenario

_CHART_ADDED = "The chart now sets the routes, points and windows. Undo brings the old ones back."
_CHART_REMOVED = "The chart is removed. Its routes, points and intervals stay, as seconds."


def chart_options(
    plan: PlanWorkspace, show_plan: Callable[[], None]
) -> Iterator[MenuOption | None]:
    """List the entries. Each calls `show_plan` to switch to Plan before it edits the scenario."""

    def run(label: str, change: Change, message: str) -> None:
        show_plan()
        if plan.document.edit(label, change):
            plan.show_chart()
            plan.announce.emit(message)

    yield MenuOption(
        "Draw a new chart",
        partial(run, "start a chart", _start_chart, _CHART_ADDED),
        "Work in fixes, miles and knots, starting from one runway",
    )
    yield None
    for each in examples():
        if each.path in area_files():
            start = partial(
                run, "start a chart", partial(_adopt_chart_of, path=each.path), _CHART_ADDED
            )
            title = each.title.removeprefix(CHART_TITLE_PREFIX)
            yield MenuOption(f"Start from: {title}", start, "Put this traffic on the area's chart")
    if plan.document.scenario.chart is not None:
        yield None
        remove = partial(run, "remove the chart", lambda s: s.replace(chart=None), _CHART_REMOVED)
        yield MenuOption(
            "Remove the chart",
            remove,
            "Keep its routes and intervals, as seconds that you can edit",
        )


def _start_chart(scenario: Scenario) -> Scenario:
    from merge_gui.state.editing.chart.charting import start_chart

    return start_chart(scenario)


def _adopt_chart_of(scenario: Scenario, path: Path) -> Scenario:
    from merge_gui.state.editing.chart.charting import adopt, chart_of

    area = open_scenario(path).scenario
    return adopt(scenario, chart_of(area)).replace(between_finals=area.between_finals)
