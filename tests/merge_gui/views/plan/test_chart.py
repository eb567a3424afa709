"""Designing on the chart in the main window."""

import time

import pytest
from PySide6.QtCore import QPoint, QPointF

from merge_gui.state import live, pacing
from solvers import Aircraft, Result, Status, UniformSeparation
from solvers.airspace import DogLeg, PointMerge, Trombone
from tests.merge_gui.state.waiting import wait_until
from tests.merge_gui.views.designer import Designer
from tests.merge_gui.views.traffic.hands import written
from tests.merge_gui.views.user import knob
from tests.pdf_text import pdf_text
from tests.solvers.airspace.charts import CIRCUIT, one_track, two_tracks


def circuit(*nominals):
    scenario = one_track(CIRCUIT, Trombone("BASE", 4))
    aircraft = [Aircraft(chr(65 + at), time, route="IN") for at, time in enumerate(nominals)]
    return scenario.replace(aircraft=aircraft, separation=UniformSeparation(130))


@pytest.fixture
def designer(user):
    user.load(circuit(5000, 5100))
    user.flown()
    designer = Designer(user)
    designer.view.viewport.zoom(0.6)
    return designer


def tabs_of(user):
    tabs = user.plan.tabs
    return [tabs.tabText(at) for at in range(tabs.count()) if tabs.isTabVisible(at)]


def test_the_papers_problem_shows_nothing_of_charts(user):
    assert "chart" not in vars(user.plan)
    assert "Chart" not in tabs_of(user)
    assert not user.plan.arrangement.isVisible()
    assert "Clearances" not in [each.title for each in user.table.grid.headings]
    assert user.plan.criterion.isVisible()


def test_an_area_is_drawn_from_nothing_saved_reopened_and_reported(start, user, pick, tmp_path):
    user.keys("Ctrl+N")
    user.choose("chart", "Draw a new chart")
    user.solved()
    designer, steps = Designer(user), user.document.undo_stack
    designer.use("Route", -30 + 30j, -5 + 6j, 16 + 6j, 16, "FAF27", "RW27")
    designer.click(40 - 30j, 28 - 10j, "FAF27")
    designer.use("Trombone", 5 + 6j)
    designer.use("Point merge", 20 - 4j)
    designer.use("Dog-leg", -16 + 20j)
    designer.use("Hold", "FIX5")
    assert steps.count() == 7
    north, south = (route.branches[0] for route in designer.chart.routes)
    assert (north.to, south.to, south.hold) == ("FAF27", "FAF27", "FIX5")
    assert north.schemes == (Trombone("FIX3", 10), DogLeg("FIX1", "left", 8))
    assert user.scenario.routes[1].stretches[0].miles == 20

    user.keys("Ctrl+I", "Ctrl+I")
    assert user.flown().clear
    assert user.flown().flights["TST101"].entry >= 0
    pick(path := tmp_path / "area.json")
    user.keys("Ctrl+S")

    user.window.shut_down()
    later = start(path)
    wait_until(lambda: later.document.path == path)
    assert later.flown().scenario == user.scenario
    assert Designer(later).view.isVisible()
    later.press_button(later.plan.arrangement, "Times and criterion")
    assert later.plan.criterion.width() == pytest.approx(0.31 * later.plan.width(), abs=20)
    pick(report := tmp_path / "area.pdf")
    later.keys("Ctrl+P")
    wait_until(lambda: report.exists() and not later.window.exporter.runner.busy)
    text = pdf_text(report)
    assert [each for each in ("all keep 3 NM", "FAF27", "(20 NM at") if each not in text] == []


def test_a_trombone_is_dragged_longer_live_as_one_step_and_esc_cancels(designer):
    user, before = designer.user, designer.user.scenario
    designer.drag(14 + 5j, 20 + 5j, let_go=False)
    assert user.solved().status is Status.OPTIMAL
    # Six miles out and six back, at three miles a minute.
    assert user.scenario.latest[0] - before.latest[0] == pytest.approx(240, abs=6)
    user.keys("Esc")
    user.move(designer.view, designer.pixel(22 + 5j))
    user.release(designer.view, designer.pixel(22 + 5j))
    assert user.scenario is before

    designer.drag(14 + 5j, 20 + 5j)
    assert user.document.undo_stack.count() == 1
    designer.double_click(20 + 5j)
    page = user.plan.tabs.open("Chart").page
    assert float(user.cell(page.table, page.row, "NM").text) == pytest.approx(10, abs=0.15)
    user.keys("Ctrl+Z")
    assert user.scenario is before


def test_the_chart_stays_under_the_hand_as_the_banner_changes(designer):
    user, view = designer.user, designer.view
    corner, shown = view.mapTo(user.window, QPoint()), view.viewport.projection
    designer.drag("DOWN", -22 + 9j, let_go=False)
    user.plan.banner.detail.setText("many words " * 100)
    user.solved()
    assert (view.mapTo(user.window, QPoint()), view.viewport.projection) == (corner, shown)
    user.release(view, designer.pixel(-22 + 9j))
    assert designer.chart.place_of("DOWN") == pytest.approx(-22 + 9j, abs=0.15)


def test_the_timeline_kept_during_play_still_follows_every_change(designer):
    user, timeline = designer.user, designer.user.timeline
    pictures = []
    for change in (
        lambda: designer.panel.player.seek(5020),
        lambda: designer.panel.player.seek(5060),
        lambda: user.document.select(["A"]),
        lambda: timeline.zoom(1.5),
    ):
        change()
        picture = timeline.grab().toImage()
        assert picture not in pictures
        pictures.append(picture)


def test_the_wind_is_turned_up_as_one_step(designer):
    user, slider, before = designer.user, designer.panel.wind_speed.slider, designer.user.scenario
    user.drag(slider, knob(slider), QPointF(knob(slider)) + QPointF(30, 0))
    assert designer.chart.wind.speed > 10
    assert user.scenario.routes != before.routes
    assert user.document.undo_stack.count() == 1


def test_clearances_stand_in_the_table_and_ladder_and_appear_at_their_moment(designer, monkeypatch):
    user, view = designer.user, designer.view
    *_, (time, words) = user.flown().spoken_to("B")
    assert words == "turn base"
    said = f"{user.scenario.clock(time)} {words}"
    assert user.cell(user.table, 1, "Clearances").text.endswith(said)
    clearances_px = user.table.columnViewportPosition(
        user.index(user.table, 1, "Clearances").column()
    )
    assert clearances_px < user.table.viewport().width() / 2
    assert any(said in label.advice for label in user.tab("Ladder").current_layout.labels)
    for moment, shown in ((time - 1, False), (time, True), (time + 90, False)):
        designer.panel.player.seek(moment)
        assert (words in [text for text, _ in written(view, monkeypatch)]) == shown


def test_it_is_not_plainly_safe_until_the_monitor_has_answered(designer):
    user, seen = designer.user, []
    assert user.headline.startswith("✔ Safe · proved optimal")
    user.document.result_changed.connect(lambda: seen.append(user.headline))
    user.document.result_changed.connect(user.document.monitor.stop)
    designer.click("DOWN")
    user.keys("Left")
    assert user.flown() is None
    assert seen[-1].startswith("● Checking the flights…")
    assert user.headline.startswith("● Flights not checked")

    user.document.result_changed.disconnect(user.document.monitor.stop)
    user.keys("F5")
    assert user.flown().clear
    assert user.headline.startswith("✔ Safe")


def test_a_loss_is_named_shown_on_the_chart_and_reported(user, pick, tmp_path, monkeypatch):
    # They cross too near their final points for a level, and neither can be delayed.
    crossing = two_tracks((-20, 4), (-20j, 4j))
    user.load(crossing.replace(chart=crossing.chart.replace(assumptions=["No radar here."])))
    (loss,) = user.flown().losses
    assert user.headline.startswith("✖ 1 loss of separation in flight")
    assert loss.text() in user.plan.banner.detail.text()
    assert user.cell(user.table, 0, "Callsign").text == "✖ A"

    user.window.workspaces.switch_to("explore")
    user.click(user.window.workspaces.explore.banner.show_loss)
    view = Designer(user).view
    assert view.isVisible()
    assert (view.time, view.viewport.projection.centre) == (loss.time, loss.place)
    assert any(text.endswith("NM, 0 ft") for text, _ in written(view, monkeypatch))

    pick(report := tmp_path / "loss.pdf")
    user.keys("Ctrl+P")
    wait_until(lambda: report.exists() and not user.window.exporter.runner.busy)
    text = pdf_text(report)
    assert text.count("NOT CLEAR: 1 loss") == 1
    assert all(each in text for each in (loss.text(), "No radar here.", "Clearances", "calm"))
    assert "Safe," not in text


def test_derived_seconds_are_read_only_until_the_chart_is_removed(designer):
    user, routes = designer.user, designer.user.scenario.routes
    editor = user.tab("Routes")
    cell = user.cell(editor.schemes.table, 0, "Time, s")
    assert cell.typed is None
    assert "Chart ▸ Schemes" in cell.tip
    assert not any(each.isVisible() for each in editor.routes.table.actions())

    user.choose("chart", "Remove the chart")
    assert (user.scenario.chart, user.scenario.routes) == (None, routes)
    assert user.cell(editor.schemes.table, 0, "Time, s").typed == cell.text
    assert not designer.view.isVisible()
    assert "Map" in tabs_of(user)


def test_the_chart_can_take_the_window_and_the_verdict_stays(designer):
    user = designer.user
    user.press_button(user.plan.arrangement, "Chart")
    assert designer.view.width() > 0.95 * user.window.width()
    assert user.plan.banner.isVisible()
    user.press_button(user.plan.arrangement, "Times and criterion")
    assert user.plan.criterion.isVisible()
    assert not designer.view.isVisible()


def test_the_areas_are_examples(user):
    user.choose("examples", "Chart: Point merge")
    assert any(
        isinstance(e, PointMerge) for t in user.scenario.chart.tracks.values() for e in t.schemes
    )
    assert user.flown().clear


@pytest.mark.parametrize("patience", [60_000, 20])
def test_while_a_drag_waits_for_its_proof_the_chart_follows_and_nothing_is_called_safe(
    user, designer, monkeypatch, patience
):
    def slow(scenario, method, time_limit, memory, task):
        while not task.stopped():
            time.sleep(0.002)
        return Result(scenario, method, Status.NOT_FOUND)

    monkeypatch.setattr(live, "_solve", slow)
    monkeypatch.setattr(pacing, "RESULT_WAIT_MS", patience)
    before, grip = user.scenario, designer.handle("BASE")
    designer.drag(grip, grip + 3 + 3j, let_go=False)
    assert designer.view.chart is user.scenario.chart is not before.chart
    wait_until(lambda: "Solving" in user.headline)
    if patience == 20:
        wait_until(lambda: user.timeline.display.scenario is user.scenario)
    user.release(designer.view, designer.pixel(grip + 3 + 3j))
    assert user.timeline.display.scenario is user.scenario
    assert user.timeline.display.assigned.stale
    assert "Safe" not in user.headline
