"""The pacer by itself: events and a simulated clock go in, and decisions come out."""

import pytest
from PySide6.QtCore import QCoreApplication

from merge_gui.state.pacing import (
    LARGE_PAUSE_MS,
    LARGE_REDRAW_INTERVAL_MS,
    LARGE_SCENARIO_AIRCRAFT,
    MAX_BLOCKING_WAIT_MS,
    MAX_GRACE_MS,
    MIN_GRACE_MS,
    RESULT_WAIT_MS,
    TABLE_REST_MS,
    BlockingWait,
    Pacer,
    SolveState,
)

SMALL, LARGE = LARGE_SCENARIO_AIRCRAFT - 1, LARGE_SCENARIO_AIRCRAFT


class Rig:
    """Plays the document and the solver, and records the time of each decision."""

    def __init__(self):
        self.now, self.dragging, self.aircraft = 0, True, SMALL
        self.pacer = Pacer(lambda: self.dragging, lambda: self.aircraft, clock_ms=lambda: self.now)
        self.solves, self.waits = self.record(self.pacer.solve_due), []
        self.pacer.solve_due.connect(self.waits.append)
        self.stops = self.record(self.pacer.stop_due)
        self.interims = self.record(self.pacer.interim_due)
        self.banner = self.record(self.pacer.banner_due)
        self.traffic = self.record(self.pacer.traffic_due)
        self.plots = self.record(self.pacer.plots_due)
        self.table = self.record(self.pacer.table_due)

    def record(self, signal):
        times = []
        signal.connect(lambda *_: times.append(self.now))
        return times

    def wait(self, milliseconds):
        self.pacer.check_deadlines()
        for _ in range(milliseconds):
            self.now += 1
            self.pacer.check_deadlines()

    def edit(self):
        self.pacer.solve_after_edit()
        self.pacer.on_scenario_changed()

    def finish(self, duration_ms=5, *, answered=True):
        if answered:
            self.pacer.on_result_changed()
        self.pacer.on_solve_finished(duration_ms, answered=answered)


@pytest.fixture
def rig(qapp):
    return Rig()


def test_an_edit_is_solved_at_once_and_nothing_follows(rig):
    rig.edit()
    assert rig.pacer.state is SolveState.SOLVING
    rig.wait(5000)
    rig.finish()
    assert (rig.solves, rig.stops, rig.pacer.state) == ([0], [], SolveState.IDLE)


def test_edits_during_a_solve_stop_it_after_the_grace_period_and_are_solved_once(rig):
    for _ in range(10):
        rig.edit()
        rig.wait(10)
    assert (rig.stops, rig.pacer.state) == ([MIN_GRACE_MS], SolveState.OUTDATED)
    rig.finish()
    rig.finish()
    assert (rig.solves, rig.pacer.state) == ([0, 100], SolveState.IDLE)


def test_the_end_of_a_grace_period_never_stops_the_next_solve(rig):
    rig.edit()
    rig.edit()
    rig.finish()
    rig.wait(5000)
    assert (rig.solves, rig.stops) == ([0, 0], [])


def test_the_grace_period_doubles_while_it_is_too_short_and_is_reset_after_the_drag(rig):
    def grace_ms(answered):
        rig.edit()
        rig.wait(MAX_GRACE_MS)
        grace = rig.stops[-1] - rig.solves[-1]
        rig.finish(answered=answered)
        return grace

    rig.edit()
    graces = [grace_ms(answered) for answered in (False, True, False, False, False, False, False)]
    assert graces == [60, 120, 120, 240, 480, 960, MAX_GRACE_MS]
    rig.finish()
    rig.edit()
    assert grace_ms(True) == MIN_GRACE_MS


def test_a_large_drag_pauses_between_solves_and_still_solves_its_last_step(rig):
    rig.aircraft = LARGE
    postponed = rig.record(rig.pacer.solve_postponed)
    rig.edit()
    rig.finish()
    for _ in range(3):
        rig.wait(10)
        rig.edit()
    assert (postponed, rig.pacer.state) == ([10], SolveState.POSTPONED)
    rig.wait(1000)
    assert rig.solves == [0, LARGE_PAUSE_MS]


@pytest.mark.parametrize(("aircraft", "dragging"), [(SMALL, True), (LARGE, False)])
def test_nothing_else_pauses_between_solves(rig, aircraft, dragging):
    rig.aircraft, rig.dragging = aircraft, dragging
    rig.edit()
    rig.finish()
    rig.edit()
    assert rig.solves == [0, 0]


def test_no_solve_follows_a_stop(rig):
    rig.edit()
    rig.edit()
    rig.pacer.stop_solving()
    assert (rig.stops, rig.pacer.state) == ([0], SolveState.STOPPING)
    rig.finish()
    rig.wait(1000)
    assert (rig.solves, rig.pacer.state) == ([0], SolveState.IDLE)


def test_a_stop_drops_a_postponed_solve(rig):
    rig.aircraft = LARGE
    rig.edit()
    rig.edit()
    rig.finish()
    rig.pacer.stop_solving()
    rig.wait(1000)
    assert (rig.solves, rig.pacer.state) == ([0], SolveState.IDLE)


def test_an_edit_after_a_stop_does_not_wait_for_the_stopped_solve(rig):
    rig.edit()
    rig.pacer.stop_solving()
    rig.edit()
    assert rig.solves == [0, 0]


def test_a_suspended_pacer_solves_once_when_it_is_resumed(rig):
    rig.pacer.suspend()
    rig.pacer.solve_now()
    rig.edit()
    rig.wait(500)
    rig.pacer.resume()
    assert rig.solves == [500]


@pytest.mark.parametrize(
    ("aircraft", "dragging", "last_solve_ms", "wait"),
    [
        (SMALL, True, MAX_BLOCKING_WAIT_MS - 1, BlockingWait.RESULT),
        (SMALL, True, MAX_BLOCKING_WAIT_MS, BlockingWait.NOTHING),
        (LARGE, False, 500, BlockingWait.FIRST_SCHEDULE),
        (LARGE, True, 1, BlockingWait.NOTHING),
    ],
)
def test_the_main_thread_waits_only_for_an_answer_that_is_likely_to_be_quick(
    rig, aircraft, dragging, last_solve_ms, wait
):
    rig.aircraft, rig.dragging = aircraft, dragging
    rig.edit()
    rig.finish(last_solve_ms)
    rig.wait(1000)
    rig.edit()
    assert rig.waits[1:] == [wait]


@pytest.mark.parametrize(
    ("dragging", "urgent", "shown_at"),
    [(True, False, RESULT_WAIT_MS), (True, True, 0), (False, False, 0)],
)
def test_only_a_drag_holds_back_the_first_schedule(rig, dragging, urgent, shown_at):
    rig.dragging = dragging
    rig.edit()
    rig.pacer.on_interim_result(urgent=urgent)
    rig.wait(1000)
    assert rig.interims == [shown_at]


@pytest.mark.parametrize("end", [Rig.finish, lambda rig: rig.pacer.forget_solve()])
def test_a_schedule_that_was_held_back_is_dropped_when_its_solve_ends(rig, end):
    rig.edit()
    rig.pacer.on_interim_result()
    end(rig)
    rig.wait(1000)
    assert rig.interims == []


def test_interim_schedules_of_a_large_scenario_are_shown_at_intervals(rig):
    rig.aircraft, rig.dragging = LARGE, False
    rig.edit()
    for _ in range(30):
        rig.pacer.on_interim_result()
        rig.wait(10)
    rig.wait(1000)
    assert rig.interims == [0, LARGE_REDRAW_INTERVAL_MS, 2 * LARGE_REDRAW_INTERVAL_MS]


def test_a_step_of_a_drag_is_drawn_once_with_its_result(rig):
    rig.edit()
    rig.wait(8)
    rig.finish()
    assert (rig.traffic, rig.plots) == ([8], [])
    rig.wait(1000)
    assert (rig.traffic, rig.plots) == ([8], [8])


def test_a_drag_without_results_is_still_drawn(rig):
    for _ in range(25):
        rig.edit()
        rig.wait(10)
    assert rig.traffic == rig.plots == [RESULT_WAIT_MS, 2 * RESULT_WAIT_MS]


@pytest.mark.parametrize(("aircraft", "dragging"), [(SMALL, False), (LARGE, True)])
def test_traffic_does_not_wait_after_a_single_edit_or_in_a_large_drag(rig, aircraft, dragging):
    rig.aircraft, rig.dragging = aircraft, dragging
    rig.edit()
    assert rig.traffic == [0]


def test_traffic_does_not_wait_if_nothing_is_being_solved(rig):
    rig.pacer.on_scenario_changed()
    assert rig.traffic == [0]


def test_the_end_of_a_drag_is_drawn_at_once(rig):
    rig.edit()
    rig.wait(3)
    rig.pacer.on_drag_ended()
    rig.wait(1000)
    assert rig.traffic == [3]


def test_a_drag_with_no_idle_moment_redraws_the_plots_with_every_second_result(rig):
    for step in range(4):
        rig.now = step
        rig.edit()
        rig.finish()
    assert rig.plots == [1, 3]


def test_the_plots_skip_a_result_that_an_edit_has_made_stale(rig):
    rig.edit()
    rig.finish()
    rig.edit()
    rig.wait(10)
    assert rig.plots == []


def test_the_plots_of_a_large_scenario_leave_time_for_the_timeline(rig):
    rig.aircraft, rig.dragging = LARGE, False
    rig.edit()
    rig.wait(30)
    rig.finish()
    rig.wait(1000)
    assert rig.plots == [30 + LARGE_PAUSE_MS]


def test_a_drag_dims_the_table_once_and_it_catches_up_when_the_mouse_rests(rig):
    for _ in range(20):
        rig.wait(20)
        rig.edit()
        rig.finish()
    rig.wait(1000)
    rig.edit()
    assert rig.table == [20, 400 + TABLE_REST_MS, 1400]


def test_the_table_waits_for_a_better_schedule_but_is_dimmed_by_a_drag_at_once(rig):
    rig.aircraft, rig.dragging = LARGE, False
    rig.pacer.on_result_changed(may_improve=True)
    rig.wait(200)
    rig.pacer.on_result_changed(may_improve=True)
    rig.dragging = True
    rig.edit()
    assert rig.table == [TABLE_REST_MS, 200]


@pytest.mark.parametrize(("dragging", "at_once", "in_all"), [(True, 0, 2), (False, 3, 6)])
def test_a_drag_redraws_the_banner_once_for_each_frame(rig, dragging, at_once, in_all):
    rig.dragging = dragging
    for _ in range(2):
        before = len(rig.banner)
        for _ in range(3):
            rig.pacer.redraw_banner_soon()
        assert len(rig.banner) - before == at_once
        QCoreApplication.sendPostedEvents(rig.pacer)
    assert len(rig.banner) == in_all
