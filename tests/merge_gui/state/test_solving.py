import pytest

from merge_gui.state import solving
from merge_gui.state.solving import shut_down_solvers, solve_in_task
from merge_gui.state.tasks import Task
from solvers import ScenarioError, Status, solve
from tests.merge_gui.state.scenarios import queue, too_hard_to_prove


@pytest.fixture(scope="module", autouse=True)
def no_process_left():
    yield
    shut_down_solvers()


@pytest.fixture
def task():
    return Task(lambda task: None, lambda *news: None)


def test_a_result_from_the_child_process_belongs_to_the_same_scenario(task):
    scenario = queue(100, 120, 130, gain=30)
    result = solve_in_task(task, scenario, "lp")
    assert result.scenario is scenario
    assert result.times == solve(scenario, "lp").times


def test_a_stopped_process_answers_and_is_used_again(task):
    scenario = too_hard_to_prove()
    result = solve_in_task(task, scenario, "hooke-jeeves", on_progress=lambda _: task.stop())
    assert "Stopped" in result.message
    (process,) = solving._idle_workers

    fresh = Task(lambda task: None, lambda *news: None)
    assert solve_in_task(fresh, queue(1, 2), "lp").safe
    assert list(solving._idle_workers) == [process]


def test_a_process_that_died_while_idle_is_replaced(task):
    solve_in_task(task, queue(1), "lp")
    solving._idle_workers[-1].close()
    assert solve_in_task(task, queue(1, 2), "lp").safe


def test_a_bad_option_is_refused_as_in_this_process(task):
    with pytest.raises(ScenarioError, match="no option 'speed'"):
        solve_in_task(task, queue(1), "lp", speed=3)


def test_stop_does_not_wait_for_a_process_to_start(task):
    shut_down_solvers()
    task.stop()
    assert solve_in_task(task, queue(1, 2), "lp").status is Status.NOT_FOUND


def test_a_scenario_is_sent_whole_while_the_window_is_reading_it(task):
    scenario = queue(100, 120)

    class Reader:
        def __reduce__(self):
            assert "index_of" not in vars(scenario)
            return int, (scenario.index_of["A"],)

    vars(scenario).update(reader=Reader(), after=0)
    assert solve_in_task(task, scenario, "lp").safe
