import dataclasses
import sys
import threading
import time
from functools import partial
from unittest.mock import Mock

import pytest

from merge_gui.state import live, pacing
from merge_gui.state.document import Document
from merge_gui.state.editing import edits, study_edits
from merge_gui.state.live import LiveSolver
from merge_gui.state.solving import shut_down_solvers
from merge_gui.state.tasks import TaskRunner
from solvers import Progress, Result, Status, solve
from tests.merge_gui.state.scenarios import queue, too_hard_to_prove
from tests.merge_gui.state.waiting import pause, wait_until


@pytest.fixture
def document(qtbot):
    return Document(queue(100, 120))


@pytest.fixture
def solver(document):
    yield LiveSolver(document, document)
    TaskRunner.shut_down_all()
    shut_down_solvers()


def nudge(document, identity="B"):
    document.edit("move", lambda s: edits.move(s, [identity], 1))


def test_the_newest_request_wins(document, solver):
    for _ in range(30):
        nudge(document)
    wait_until(lambda: not solver.busy)
    assert document.current_result.status is Status.OPTIMAL
    assert document.current_result.cost == 40


def test_an_edit_of_the_study_keeps_the_result_and_starts_no_solve(document, solver):
    solver.solve()
    wait_until(lambda: not solver.busy)
    times = document.current_result.times
    document.edit("seed", lambda s: study_edits.set_setting(s, "seed", 2))
    assert (solver.busy, document.current_result.times) == (False, times)
    document.undo()
    assert (solver.busy, document.current_result.times) == (False, times)


def test_a_drag_that_never_rests_keeps_getting_schedules(document, solver, monkeypatch):
    def needs_a_tenth_of_a_second(task, scenario, method, **_):
        threading.Event().wait(0.1 * (not task.stopped()))
        if task.stopped():
            return Result(scenario, method, Status.NOT_FOUND)
        return solve(scenario, "greedy")

    monkeypatch.setattr(live, "solve_in_task", needs_a_tenth_of_a_second)
    solver.method, results = "greedy", []
    document.result_changed.connect(lambda: results.append(document.result))

    def drag_on():
        nudge(document)
        return len(results) >= 2

    wait_until(drag_on)
    assert all(result.safe for result in results)


def test_the_last_step_of_a_drag_among_many_aircraft_is_solved(document, solver):
    document.load(too_hard_to_prove())
    solver.set_method("greedy")
    for seconds in (1, 2, 3):
        wait_until(lambda: not solver.busy)
        document.preview(partial(edits.move, ids=["X0"], seconds=seconds))
        assert solver.busy
    wait_until(lambda: not solver.busy)
    assert document.current_result.safe


def test_a_result_for_the_document_before_never_arrives(document, solver):
    document.load(too_hard_to_prove())
    wait_until(lambda: document.result is not None)
    document.load(queue(5))
    seen = []
    document.result_changed.connect(lambda: seen.append(document.result.scenario))
    wait_until(lambda: not solver.busy)
    assert set(seen) == {document.scenario}


def test_the_time_limit_ends_a_hard_solve_with_a_safe_schedule(document, solver):
    solver.set_time_limit(0.3)
    document.load(too_hard_to_prove())
    wait_until(lambda: not solver.busy)
    assert document.current_result.status is Status.FEASIBLE
    assert "time limit" in document.current_result.message


def test_a_solve_that_raises_does_not_block_the_next(document, solver, monkeypatch):
    faults = []
    with monkeypatch.context() as patch:
        patch.setattr(live, "solve_in_task", Mock(side_effect=KeyError("odd")))
        patch.setattr(sys, "excepthook", lambda kind, *_: faults.append(kind))
        nudge(document)
        wait_until(lambda: not solver.busy)
    assert faults == [KeyError]
    nudge(document)
    wait_until(lambda: not solver.busy)
    assert document.current_result.status is Status.OPTIMAL


def test_a_suspended_solver_starts_its_solve_when_it_is_resumed(document, solver):
    document.pacer.suspend()
    document.load(queue(100, 120))
    pause(50)
    assert (solver.busy, solver.progress, document.result) == (True, None, None)
    document.pacer.resume()
    wait_until(lambda: not solver.busy)
    assert document.current_result.status is Status.OPTIMAL


@pytest.fixture
def proof(monkeypatch):
    """Each solve reports a safe schedule at once, and proves it when the event is set."""
    allowed = threading.Event()

    def work(scenario, method, time_limit, memory, task):
        first = solve(scenario, "greedy")
        task.report(Progress(0, best=first))
        while not (allowed.wait(0.002) or task.stopped()):
            pass
        return dataclasses.replace(first, status=Status.OPTIMAL)

    monkeypatch.setattr(live, "_solve", work)
    return allowed


@pytest.mark.parametrize(
    ("patience", "shown"), [(60_000, [Status.OPTIMAL]), (20, [Status.FEASIBLE, Status.OPTIMAL])]
)
def test_in_a_drag_a_first_schedule_is_shown_only_if_the_proof_is_late(
    document, solver, proof, monkeypatch, patience, shown
):
    monkeypatch.setattr(pacing, "RESULT_WAIT_MS", patience)
    seen = []
    document.result_changed.connect(lambda: seen.append(document.result.status))
    document.preview(lambda s: edits.move(s, ["B"], 1))
    wait_until(lambda: solver.progress is not None and seen == shown[:-1])
    proof.set()
    wait_until(lambda: not solver.busy)
    assert seen == shown


def test_after_a_single_edit_the_first_schedule_is_not_kept_waiting(
    document, solver, proof, monkeypatch
):
    monkeypatch.setattr(pacing, "RESULT_WAIT_MS", 60_000)
    nudge(document)
    wait_until(lambda: solver.progress is not None)
    assert document.current_result.status is Status.FEASIBLE


@pytest.fixture
def drawn(document):
    """For each time that views are told to draw, whether the result was current."""
    seen = []
    document.pacer.traffic_due.connect(lambda: seen.append(document.current_result is not None))
    return seen


@pytest.mark.parametrize(("patience", "before_the_proof"), [(60_000, 0), (20, 1)])
def test_a_step_of_a_drag_is_drawn_once_a_schedule_is_shown(
    document, solver, proof, drawn, monkeypatch, patience, before_the_proof
):
    monkeypatch.setattr(pacing, "RESULT_WAIT_MS", patience)
    document.preview(lambda s: edits.move(s, ["B"], 1))
    assert drawn == []
    wait_until(lambda: solver.progress is not None and sum(drawn) == before_the_proof)
    proof.set()
    wait_until(lambda: not solver.busy)
    assert sum(drawn) == before_the_proof + 1
    assert before_the_proof or drawn == [True]


@pytest.mark.parametrize("end", [Document.cancel_gesture, lambda each: each.end_gesture("move")])
def test_the_end_of_a_drag_is_drawn_at_once(document, solver, proof, drawn, monkeypatch, end):
    monkeypatch.setattr(pacing, "RESULT_WAIT_MS", 60_000)
    document.preview(lambda s: edits.move(s, ["B"], 1))
    end(document)
    assert drawn == [False]


def test_with_live_off_a_drag_waits_for_no_result(document, solver, drawn):
    solver.set_live(False)
    document.preview(lambda s: edits.move(s, ["B"], 1))
    assert drawn == [False]


def test_a_wait_for_any_news_ends_with_the_first_report(qapp):
    runner, heard = TaskRunner(), []
    runner.progressed.connect(heard.append)

    def work(task):
        task.report("first")
        while not task.stopped():
            time.sleep(0.002)

    runner.start(work)
    runner.wait(3600, until_first_report=True)
    assert (heard, runner.busy) == (["first"], True)
    runner.cancel()
    TaskRunner.shut_down_all()
