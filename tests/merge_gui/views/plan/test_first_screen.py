"""The first screen and File ▸ New show the paper's problem, and the rest only when asked."""

import pytest
from PySide6.QtCore import QPoint, Qt

from merge_gui.files import open_scenario
from merge_gui.state.editing import edits
from merge_gui.state.examples import area_files
from merge_gui.views.shell.commands import WORKSPACES
from solvers import Ravine, Status, ThreeZone, UniformSeparation
from tests.merge_gui.state.waiting import wait_until
from tests.merge_gui.views.user import example, knob

PLAIN_TABS = ["Aircraft", "Separation", "Details", "Ladder", "Map"]


def tabs(user):
    bar = user.plan.tabs
    return [bar.tabText(at) for at in range(bar.count()) if bar.isTabVisible(at)]


def columns(user):
    table = user.table
    shown = [at for at in range(table.grid.columnCount()) if not table.isColumnHidden(at)]
    return [table.grid.headerData(at, Qt.Orientation.Horizontal).strip() for at in shown]


def ask_for(user, text):
    (action,) = [each for each in user.plan.more.actions() if each.iconText() == text]
    assert user.plan.more.isVisible()
    action.trigger()
    user.solved()


def test_the_first_screen_has_only_what_the_paper_has(newcomer):
    assert newcomer.headline.startswith("✔ Safe · proved optimal")
    assert tabs(newcomer) == PLAIN_TABS
    assert columns(newcomer) == [
        *("Callsign", "Nominal", "Assigned", "Change", "Cost", "Advice"),
        *("Gain, s (t acc)", "Lose, s (t dec)"),
    ]
    assert newcomer.table.horizontalScrollBar().maximum() == 0


def test_cost_is_on_the_screen_with_wake_classes_routes_and_a_chart(user):
    # The columns are the same with any method, and the last area takes seconds to prove.
    user.solver.set_method("greedy")
    for path in (example("morning"), example("cascade"), area_files()[-1]):
        assert user.open(path).safe
        cell = user.table.visualRect(user.index(user.table, 0, "Cost"))
        assert 0 < cell.right() < user.table.viewport().width()


def test_a_column_comes_with_its_first_value_and_all_come_when_asked_for(start):
    user = start()
    assert "Pinned" not in columns(user)
    user.document.edit("pin", lambda scenario: edits.pin(scenario, {"TST101": 75}))
    user.solved()
    assert "Pinned" in columns(user)
    assert "Type" not in columns(user)
    ask_for(user, "Show empty columns")
    assert len(columns(user)) == user.table.grid.columnCount()
    user.window.shut_down(discard=True)
    assert "Type" in columns(start())


def test_one_line_holds_the_description_or_the_reason_and_keeps_its_height(newcomer):
    note = newcomer.plan.note
    height = newcomer.timeline.height()
    assert (note.description.isVisible(), note.reason.isVisible()) == (True, False)
    newcomer.click_cell(newcomer.table, 0, "Callsign")
    assert (note.description.isVisible(), note.reason.isVisible()) == (False, True)
    assert note.reason.text().startswith("TST101 is")
    assert newcomer.timeline.height() == height
    assert note.height() < 2 * note.fontMetrics().height()


def test_new_gives_plain_intervals(user):
    user.keys("Ctrl+N", "Ctrl+I", "Ctrl+I")
    assert user.solved().status is Status.OPTIMAL
    assert user.scenario.routes == ()
    assert [len(user.scenario.allowed_times(index)) for index in (0, 1)] == [1, 1]
    assert {(each.route, each.wake) for each in user.scenario.aircraft} == {(None, None)}
    assert tabs(user) == PLAIN_TABS


def test_the_timeline_follows_traffic_that_is_typed_hours_away(user):
    user.keys("Ctrl+N", "Ctrl+I")
    user.solved()
    user.fill(user.table, 0, "Nominal", "07:05:30")
    (time,) = user.solved().times
    wait_until(lambda: time in user.timeline.current_layout.times)
    assert user.scenario.clock(time) == "07:05:30"


def test_a_route_is_added_when_asked_for_and_sets_the_windows(newcomer):
    before = newcomer.scenario
    ask_for(newcomer, "Routes and holds")
    editor = newcomer.plan.tabs.open("Routes")
    newcomer.press_button(editor.routes, "Add")
    newcomer.press_button(editor.routes, "Assign aircraft")
    newcomer.fill(editor.routes.table, 0, "Slow, s", "200")
    assert set(newcomer.scenario.decelerate) == {200}
    newcomer.tab("Aircraft")
    assert "Routes" in tabs(newcomer)
    assert "Route" in columns(newcomer)
    newcomer.keys("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert newcomer.scenario is before
    assert tabs(newcomer) == PLAIN_TABS


def test_wake_classes_are_added_when_asked_for_and_take_the_place_of_tau(newcomer):
    ask_for(newcomer, "Wake classes")
    assert newcomer.plan.tabs.title == "Separation"
    assert not newcomer.plan.criterion.interval.isVisible()
    newcomer.tab("Aircraft")
    assert "Wake" in columns(newcomer)
    newcomer.keys("Ctrl+Z")
    assert newcomer.plan.criterion.interval.isVisible()


def test_a_drag_of_tau_is_solved_live_undone_in_one_step_and_saved(newcomer, pick, tmp_path):
    slider = newcomer.plan.criterion.interval.slider
    before = newcomer.solved().times
    end = knob(slider) + QPoint(15, 0)
    newcomer.drag(slider, knob(slider), end, let_go=False)
    assert newcomer.solved().times != before
    newcomer.release(slider, end)
    dragged = newcomer.scenario.separation
    assert dragged.seconds == newcomer.plan.criterion.interval.value > 90
    pick(tmp_path / "tau.json")
    newcomer.keys("Ctrl+S")
    assert open_scenario(tmp_path / "tau.json").scenario.separation == dragged
    newcomer.keys("Ctrl+Z")
    assert newcomer.scenario.separation == UniformSeparation(90)
    assert newcomer.plan.criterion.interval.value == 90


def test_escape_cancels_a_drag_of_tau(newcomer):
    before = newcomer.scenario
    slider = newcomer.plan.criterion.interval.slider
    end = knob(slider) + QPoint(15, 0)
    newcomer.drag(slider, knob(slider), end, let_go=False)
    newcomer.keys("Esc")
    newcomer.release(slider, end)
    assert newcomer.scenario is before


@pytest.mark.parametrize(
    "path", [example("morning"), example("cascade"), area_files()[0]], ids=lambda path: path.stem
)
def test_there_is_no_tau_where_intervals_differ_or_follow_from_a_chart(path):
    assert edits.only_interval_s(open_scenario(path).scenario) is None


def test_tau_sets_every_point_that_shares_it():
    cascade = open_scenario(example("cascade")).scenario
    for seconds in (70, 80):
        cascade = edits.set_only_interval(cascade, seconds)
        assert edits.only_interval_s(cascade) == seconds


def test_the_k_coefficients_are_one_click_away_and_so_is_the_way_back(newcomer):
    panel = newcomer.plan.criterion
    newcomer.click(panel.coefficients)
    assert isinstance(newcomer.scenario.criterion, ThreeZone)
    assert newcomer.scenario.criterion == newcomer.scenario.kept_criteria[0].criterion
    assert [row.symbol.text() for row in panel.sliders.values()] == ["K₋", "K₊¹", "K₊²", "δ"]
    assert panel.kind_box.currentText() == "Three-zone · eq. (5)"
    newcomer.click(panel.coefficients)
    assert newcomer.scenario.criterion == Ravine()


def test_workspace_shortcuts_follow_the_order_of_the_tabs(user):
    keys = [user.window.commands[name].shortcut().toString() for name in WORKSPACES]
    assert keys == ["Ctrl+1", "Ctrl+2", "Ctrl+3", "Ctrl+4", "Ctrl+5"]
    user.keys("Ctrl+2")
    assert user.window.toolbar.tabs.currentIndex() == 1


def test_the_first_landscape_shows_several_safe_local_minima(newcomer):
    read_out = newcomer.plan.landscape.read_out
    wait_until(lambda: "minima" in read_out.text())
    count, words = read_out.text().split(" ", 1)
    assert words.startswith("safe local minima")
    assert int(count) >= 3


def test_with_routes_and_wake_classes_every_column_is_in_view(start):
    user = start()
    user.solved()
    assert user.scenario.routes
    wait_until(lambda: user.cell(user.table, 0, "Advice").text)
    assert user.table.horizontalHeader().length() <= user.table.viewport().width()


def test_the_suggested_file_name_drops_an_apostrophe(newcomer, pick):
    suggested = pick("")
    newcomer.window.commands["save"].trigger()
    assert suggested[0].endswith("The-papers-problem.json")
