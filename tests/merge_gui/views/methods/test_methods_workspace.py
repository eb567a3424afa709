import pytest

from merge_gui.files.results.schedule_file import save_schedule
from merge_gui.locations import RESOURCES
from solvers import Aircraft, Hold, Quadratic, Route, solve
from solvers.classic.descent.stages import stages
from tests.merge_gui.state.waiting import pause, wait_until
from tests.merge_gui.views.bench import flow
from tests.merge_gui.views.explore.test_explore_with_points import TREE
from tests.merge_gui.views.fixtures import newcomer, pick
from tests.merge_gui.views.plots.exports import exported
from tests.solvers.airspace.charts import two_tracks
from tests.solvers.random_scenarios import crowded_minute

__all__ = ["newcomer", "pick"]


def finished(panel):
    wait_until(lambda: not panel.stale and len(panel.race.results) == len(panel.race.entrants))
    pause(100)
    return {panel.table.item(row, 0).text(): row for row in range(panel.table.rowCount())}


@pytest.fixture
def methods(user):
    user.open(RESOURCES / "examples" / "11-newton-stuck.json")
    user.window.workspaces.switch_to("methods")
    return user.window.workspaces.methods


def test_a_row_is_overlaid_on_the_optimum_and_can_be_replayed(user, methods):
    panel = methods.comparison
    rows, table = finished(panel), panel.table
    assert table.item(rows["Linear programme"], 1).text() == "does not apply"
    user.click(
        table.viewport(),
        table.visualItemRect(table.item(rows["Gradient descent"], 0)).center(),
    )
    result, display = panel.chosen, panel.timeline.display
    assert result.method == "gradient"
    assert table.item(table.currentRow(), 3).text() == f"{result.cost / 10 - 100:.2f} %"
    assert tuple(display.assigned.seconds) == panel.race.optimum.times
    assert tuple(display.overlays[0].seconds) == result.times

    panel.scrubber.slider.setFocus()
    user.keys("Home", "Right")
    assert (panel.timeline.display.overlays[0].times == result.iterates[1].times).all()
    assert "Iteration 1:" in panel.scrubber.caption.text()
    user.click(panel.scrubber.play)
    wait_until(lambda: panel.scrubber.slider.value() > 3)


def test_one_click_tells_the_papers_story_and_a_switch_sets_the_form(newcomer):
    newcomer.window.workspaces.switch_to("methods")
    panel = newcomer.window.workspaces.methods.comparison
    wait_until(lambda: "quadratic" in panel.finding.text())
    assert "ravine criterion, the paper's step-by-step methods all miss" in panel.finding.text()
    assert panel.finding.text().endswith("on the same traffic, they all reach the optimum.")
    rows = finished(panel)
    assert list(rows)[4:] == ["Gradient descent", "Newton", "Hooke–Jeeves", "Successive LP"]
    on_ravine, on_quadratic = (panel.table.item(rows["Newton"], c).text() for c in (3, 4))
    assert (float(on_ravine.removesuffix(" %")) > 1, on_quadratic) == (True, "0.00 %")

    panel.form.setCurrentIndex(1)
    assert finished(panel)["Newton"] == panel.table.currentRow()
    assert panel.chosen.times == solve(newcomer.scenario, "newton", constraints="soft").times


def test_a_descent_at_the_optimum_is_not_doubted(user, methods):
    user.load(flow(0, 50, criterion=Quadratic()))
    finished(methods.comparison)
    assert methods.comparison.verdict.text().startswith("Newton: This schedule is as good as")
    assert "quadratic" not in methods.comparison.table.horizontalHeaderItem(4).text()


def test_an_edit_outdates_the_table_and_runs_the_methods_again(user, methods):
    finished(methods.comparison)
    user.document.edit("move", lambda scenario: scenario.replace_aircraft(1, nominal=900))
    assert methods.comparison.verdict.text().startswith("Out of date")
    finished(methods.comparison)
    assert methods.comparison.race.optimum.cost == 0


def test_the_settings_reach_the_plots_and_the_methods(user, methods):
    settings = methods.tabs.open("Barriers")
    wait_until(settings.isVisible)
    before = settings.pair_plots["soft"].curves[0].yData.max()
    settings.sliders["height"].slider.setFocus()
    user.keys("End")
    assert settings.pair_plots["soft"].curves[0].yData.max() > 5 * before
    methods.tabs.open("Compare")
    finished(methods.comparison)
    assert {e.options["height"] for e in methods.comparison.race.entrants if e.constraints} == {
        2000
    }
    landscape = methods.comparison.landscape
    landscape.objective.setCurrentText("Cost + penalty")
    as_set = stages(user.scenario, {"constraints": "soft", "height": 2000})[0]
    assert landscape.plot.landscape.terms.height == as_set.height


def test_stop_ends_the_comparison_and_no_excess_is_claimed_without_a_proof(user, methods):
    panel = methods.comparison
    user.solver.set_live(False)
    panel.time_limit.setValue(600)
    user.document.load(crowded_minute(1, 100))
    user.click(panel.run)
    wait_until(panel.task_bar.isVisible)
    user.click(panel.task_bar.stop_button)
    wait_until(lambda: not panel.race.runner.busy)
    assert [panel.table.item(0, column).text() for column in (1, 3)] == ["safe", ""]
    assert len(panel.race.results) == 1


def test_with_points_greedy_is_laid_over_the_optimum_on_its_own_branches(user, methods):
    panel = methods.comparison
    user.load(TREE)
    rows, display = finished(panel), panel.timeline.display
    statuses = [panel.table.item(rows[name], 1).text() for name in ("Exact", "Newton")]
    assert statuses == ["optimal", "does not apply"]
    assert panel.chosen.method == "greedy"
    assert display.assigned.passes == panel.race.optimum.passes
    assert display.overlays[0].passes == panel.chosen.passes
    assert panel.landscape.plot.landscape.safe(*map(int, panel.landscape.plot.landscape.here))


def test_a_holding_lap_is_named_as_the_cause_and_the_papers_setting_removes_it(user, methods):
    panel, route = methods.comparison, Route("R", 60, 20, [Hold(240, 1)])
    aircraft = [Aircraft("A", 0, accelerate=0, decelerate=400), Aircraft("B", 10, route="R")]
    held = flow(criterion=Quadratic()).replace(aircraft=aircraft, routes=[route])
    user.load(held)
    finished(panel)
    assert panel.note.isVisible()
    assert "holding lap where its start put it; the optimum has B in" in panel.note.cause.text()
    assert methods.shown_result.cost > 5 * panel.race.optimum.cost
    user.click(panel.note.button)
    assert user.scenario.order == "free"
    assert methods.shown_result is None
    finished(panel)
    # Newton keeps A first, whereas the optimum lets B overtake.
    assert (methods.shown_result.times, panel.race.optimum.times) == ((0, 90), (50, -40))
    assert panel.note.cause.text().startswith("The optimum has another order")
    assert "The paper's problem allows any order" in panel.note.cause.text()
    assert not panel.note.button.isVisible()
    user.document.undo()
    assert user.scenario == held


def test_a_click_on_the_landscape_starts_a_descent_there(user, methods, pick, tmp_path):
    panel = methods.comparison
    finished(panel)
    before, stuck, plot = user.scenario, panel.chosen, panel.landscape.plot
    pair = list(plot.landscape.pair)
    best = (panel.race.optimum.times - before.nominal)[pair]
    user.click(plot.viewport(), plot.to_pixels(*best))
    rows = finished(panel)
    assert panel.table.currentRow() == rows["Newton, your start"]
    wait_until(lambda: not panel.race.runner.busy)
    assert panel.race.share_done == 1
    assert (panel.chosen.iterates[0].times - before.nominal)[pair] == pytest.approx(best, abs=2)
    assert panel.chosen.cost < stuck.cost
    assert user.scenario is before

    tables = exported(methods, pick, tmp_path)
    assert tables.keys() == {"Methods", "Convergence", "Schedules", "Landscape"}
    assert tables["Methods"][3][:2] == ["Linear programme", "does not apply"]
    assert float(tables["Methods"][-1][3]) == panel.chosen.cost


def test_the_barrier_is_plotted_over_the_scenarios_own_window(user, methods, pick, tmp_path):
    user.load(flow(0, 50).replace_aircraft(1, accelerate=5, decelerate=1000))
    settings = methods.tabs.open("Barriers")
    wait_until(settings.isVisible)
    for selection, ends in (((), (-60, 200)), (("B",), (-5, 1000))):
        user.document.select(selection)
        assert settings.window_plot.curves[0].xData[[0, -1]] == pytest.approx(ends, abs=1)
    assert [len(rows[1]) for rows in exported(methods, pick, tmp_path).values()] == [4] * 4


def test_export_schedule_writes_the_chosen_methods_schedule(user, methods, pick, tmp_path):
    panel = methods.comparison
    rows = finished(panel)
    pick(tmp_path / "newton.csv")
    user.window.commands["export_schedule"].trigger()
    wait_until(lambda: not user.window.exporter.runner.busy)
    for name, result in (("chosen", panel.chosen), ("exact", panel.race.optimum)):
        save_schedule(result, tmp_path / f"{name}.csv")
    written, chosen, exact = (
        (tmp_path / f"{n}.csv").read_bytes() for n in ("newton", "chosen", "exact")
    )
    assert written == chosen != exact
    panel.table.selectRow(rows["Linear programme"])
    assert not user.window.commands["export_schedule"].isEnabled()


def test_a_charted_schedule_with_a_loss_is_only_safe_at_the_points(user):
    user.load(two_tracks((-20, 20), (-20j, 20j)))
    user.window.workspaces.switch_to("methods")
    panel = user.window.workspaces.methods.comparison
    wait_until(lambda: len(panel.race.results) >= 2)
    assert panel.table.item(0, 1).text() == "optimal at the points"
    assert panel.table.item(1, 1).text() == "safe at the points"
    assert "1 loss of separation in flight" in panel.verdict.text()
