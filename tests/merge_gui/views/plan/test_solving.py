import threading

import pytest

from merge_gui.state.editing import edits
from merge_gui.views.traffic.gestures.gesture import TimeHandle
from solvers import Status
from solvers.judging import judge
from solvers.method import Outcome
from tests.merge_gui.state.scenarios import queue, too_hard_to_prove
from tests.merge_gui.state.waiting import wait_until
from tests.merge_gui.views.user import example


def start_a_long_solve(user):
    user.document.load(too_hard_to_prove())
    wait_until(lambda: user.document.current_result and user.window.toolbar.solve.text() == "Stop")


def test_the_window_opens_on_a_proved_example_with_its_description(user):
    assert user.headline.startswith("✔ Safe · proved optimal · cost ")
    assert user.plan.note.description.isVisible()
    assert user.plan.note.description.text() == user.scenario.description != ""


@pytest.mark.parametrize("way", ["button", "Esc", "Shift+F5"])
def test_stop_keeps_the_best_so_far_and_does_not_call_it_optimal(user, way):
    start_a_long_solve(user)
    assert "looking for better" in user.headline
    user.timeline.setFocus()
    user.click(user.window.toolbar.solve) if way == "button" else user.keys(way)

    result = user.solved()
    assert result.status is Status.FEASIBLE
    assert result.message.startswith("Stopped")
    assert "not proved best" in user.headline
    assert user.window.toolbar.solve.text() == "Solve"


def test_closing_during_a_solve_leaves_no_thread(user):
    start_a_long_solve(user)
    user.keys("Ctrl+Q")

    assert not user.window.isVisible()
    assert [each.name for each in threading.enumerate() if each.name == "task"] == []


def test_with_live_off_an_old_result_is_dimmed_until_solve(user):
    user.load(queue(100, 120))
    user.click(user.window.toolbar.live)
    user.document.edit("move", lambda s: edits.move(s, ["B"], 200))

    assert user.solved() is None
    assert "Not solved" in user.headline
    assert user.timeline.display.assigned.stale
    assert "before the last change" in user.cell(user.table, 1, "Assigned").tip
    assert not user.window.commands["export_schedule"].isEnabled()
    user.click(user.window.toolbar.solve)
    assert user.solved().schedule == {"A": 100, "B": 320}


def test_a_method_that_does_not_apply_says_why(user):
    user.choose("method", "Linear programme")

    assert user.solved().status is Status.NOT_FOUND
    assert user.window.toolbar.methods.currentData() == "lp"
    assert "exact" in user.plan.banner.detail.text()


def test_an_unsafe_schedule_is_never_shown_as_safe(user):
    user.load(queue(100, 120))
    user.document.set_result(judge(user.scenario, "gradient", Outcome((100, 120))))
    user.click_cell(user.table, 1, "Callsign")

    assert user.headline.startswith("✖ Unsafe")
    assert user.cell(user.table, 1, "Callsign").text == "✖ B"
    assert "the separation must be 90 s" in user.plan.note.reason.text()


def test_selecting_an_aircraft_tells_why_it_has_its_time(user):
    user.load(queue(100, 120))
    user.click(user.timeline, user.timeline.handle_point("B", TimeHandle.ASSIGNED))
    assert user.plan.note.reason.text() == "B is 1:10 late: it must pass 90 s behind A."


def test_an_overload_names_its_aircraft_and_each_repair_is_one_undoable_click(user):
    result = user.open(example("overload"))
    overload, repairs = user.scenario, user.plan.repairs

    assert result.status is Status.INFEASIBLE
    assert user.plan.banner.detail.text() == result.message
    assert user.timeline.display.at_fault == set(result.conflict) != set()
    for kind in ("allowance", "divert"):
        wait_until(lambda: repairs.offers and not repairs.runner.busy)
        user.solved()
        ((repair, button),) = [each for each in repairs.offers if each[0].kind == kind]
        assert repair.proved_least
        user.click(button)
        assert user.solved().status is Status.OPTIMAL
        assert repairs.offers == []
        user.keys("Ctrl+Z")
        assert user.scenario is overload


def test_a_hidden_tab_catches_up_only_when_shown(user):
    routes = user.tab("Routes").routes.table.grid
    user.tab("Aircraft")
    user.load(queue(100))
    assert routes.rowCount() == 3
    user.tab("Routes")
    assert routes.rowCount() == 0
