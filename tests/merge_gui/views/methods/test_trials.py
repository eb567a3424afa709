import pytest

from merge_gui.views.methods.trials import panel as trial_panel
from solvers import PairSeparation, Quadratic, solve
from tests.merge_gui.state.waiting import wait_until
from tests.merge_gui.views.bench import flow
from tests.merge_gui.views.fixtures import pick
from tests.merge_gui.views.plots.exports import exported

__all__ = ["pick"]


@pytest.fixture
def methods(user, monkeypatch):
    monkeypatch.setattr(trial_panel, "available_cores", lambda: 1)
    monkeypatch.setattr("merge_gui.views.methods.comparison._RERUN_DELAY_MS", 60_000)
    user.load(flow(0, 70, 150, decelerate=600))
    user.window.workspaces.switch_to("methods")
    return user.window.workspaces.methods


def run(user, panel):
    wait_until(panel.isVisible)
    user.click(panel.run)
    wait_until(lambda: not panel.runner.busy)
    return panel.headline.text()


def test_flows_are_raced_exported_and_previewed(user, methods, pick, tmp_path):
    panel = methods.tabs.open("Many flows")
    panel.count.setValue(3)
    panel.minutes.setValue(10)
    for name in ("Linear programme", "Criterion: Ravine"):
        wait_until(lambda: panel.contenders.boxes)
        panel.contenders.boxes[name].click()
    assert run(user, panel).startswith("3 random flows of 10 min")
    tables = exported(methods, pick, tmp_path)
    summary = {row[0]: row[1:3] for row in tables["Summary of the flows"]}
    missed = sum(each.finishes["Greedy"].cost > each.optimum for each in panel.found)
    assert (summary["Greedy"], summary["Criterion: Ravine"]) == (["3", str(missed)], ["3", "0"])
    assert panel.table.item(1, 1).text() == "does not apply"
    assert len(tables["Each flow"]) == 1 + 3 * 5

    user.document.edit("rename", lambda was: was.replace(title="Mine"))
    run(user, panel)
    before, first = user.scenario, panel.found[0]
    user.click(panel.plot.viewport(), panel.plot.to_pixels(*panel.plot.points[0]))
    wait_until(lambda: panel.preview.results)
    display = panel.preview.timeline.display
    assert display.scenario.cost(display.assigned.seconds) == first.optimum
    assert tuple(display.overlays[0].seconds) == solve(display.scenario, "greedy").times
    assert user.scenario is before
    assert not panel.stale
    user.keys("Escape")
    assert (panel.preview.isVisible(), panel.table.isVisible()) == (False, True)
    user.document.undo()
    assert user.scenario.title != "Mine"


def test_the_choices_that_release_1_1_stored_are_restored(user, methods):
    for key in ("methods/flows/ticked", "methods/starts/descent"):
        user.window.settings.set(key, "Newton, soft-unbounded")
    assert list(methods.tabs.open("Many flows").terms().contenders) == ["Newton, soft and steep"]
    assert methods.tabs.open("Many starts").terms().entrant.constraints == "soft-unbounded"


def test_the_switch_moves_the_ticks_of_three_descents_to_another_form(user, methods):
    panel = methods.tabs.open("Many flows")

    def descents_listed():
        panel.terms()
        return [name for name in panel.contenders.boxes if ", " in name and ":" not in name]

    panel.contenders.form_switch.show_form("soft")
    assert descents_listed() == ["Gradient descent, soft", "Newton, soft", "Hooke–Jeeves, soft"]
    assert list(panel.terms().contenders) == ["Greedy", "Newton, soft", "Successive LP"]
    assert panel.terms().contenders["Newton, soft"].constraints == "soft"
    panel.contenders.form_switch.show_form(None)
    assert len(descents_listed()) == 9


def test_stored_ticks_of_several_forms_are_all_kept(user, methods):
    ticked = ["Newton, strict", "Newton, soft"]
    user.window.settings.set("methods/flows/ticked", "\n".join(ticked))
    assert list(methods.tabs.open("Many flows").terms().contenders) == ticked


def test_stop_keeps_the_flows_so_far_and_an_edit_outdates_them(user, methods):
    panel = methods.tabs.open("Many flows")
    panel.count.setValue(1000)
    panel.minutes.setValue(10)
    wait_until(panel.isVisible)
    user.click(panel.run)
    wait_until(lambda: panel.found and panel.task_bar.isVisible())
    user.click(panel.task_bar.stop_button)
    wait_until(lambda: not panel.runner.busy)
    assert panel.headline.text().startswith(f"Stopped after {len(panel.found)} of 1,000")
    user.document.edit("", lambda was: was.replace(separation=PairSeparation([[60] * 3] * 3)))
    assert panel.headline.text().startswith("Out of date")
    assert "a separation for each pair" in run(user, panel)


def test_many_starts_find_several_minima_in_the_ravine_and_one_under_the_quadratic(
    user, methods, pick, tmp_path
):
    panel = methods.tabs.open("Many starts")
    panel.count.setValue(8)
    wait_until(panel.isVisible)
    assert not panel.timeline.isVisible()
    before = user.scenario
    assert "distinct local minima" in run(user, panel)
    user.click(panel.plot.viewport(), panel.plot.to_pixels(*panel.plot.points[-1]))
    assert tuple(panel.timeline.display.overlays[0].seconds) == panel.minima[-1][0].times
    assert (user.scenario is before, panel.stale, panel.timeline.isVisible()) == (True, False, True)
    assert len(exported(methods, pick, tmp_path)["Each start"]) == 9
    user.document.edit("", lambda was: was.replace(criterion=Quadratic()))
    assert "1 distinct local minimum. Excess over the optimum: 0.00 %; 8 starts" in run(user, panel)
