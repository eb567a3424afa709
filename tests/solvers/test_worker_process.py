"""A worker process: its answers, its errors, and stopping it."""

import contextlib
import logging
import os
import subprocess
import sys
import time

import pytest

from solvers.processes.worker import CallAbandoned, Worker
from tests.data import ROOT

SCRIPT_WITH_ITS_OWN_CLASS = """
import dataclasses
from solvers.studies.workers import never, run_jobs

@dataclasses.dataclass(frozen=True)
class Times:
    factor: int
    def __call__(self, job, stop):
        return Times(self.factor * job)

answers = dict(run_jobs(Times(3), range(5), 2, never, exact=False))
assert answers == {job: Times(3 * job) for job in range(5)}
unfinished = run_jobs(Times(3), range(10**6), 2, never, exact=False)
print(next(unfinished)[1].factor % 3)
"""


@pytest.fixture
def worker():
    with contextlib.closing(Worker()) as worker:
        yield worker


def test_progress_and_the_answer_hold_the_callers_own_arguments(worker):
    def echo(argument, stop, report):
        print("a library's chatter")
        report([argument])
        return argument, os.getpid()

    argument, news = ["mine"], []
    answer, pid = worker.call(echo, argument, on_progress=news.append)
    assert answer is argument is news[0][0]
    assert pid != os.getpid()


def test_an_error_comes_with_its_traceback_and_the_worker_goes_on(worker):
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        worker.call(lambda stop, report: 1 / 0)
    assert worker.call(lambda stop, report: 2) == 2


def test_what_a_worker_logs_and_its_last_words_reach_the_log(worker, caplog):
    def complain_and_die(stop, report):
        logging.getLogger("solvers.test").warning("a note")
        os.write(2, b"last words\n")
        os._exit(7)

    with pytest.raises(RuntimeError, match="exit code 7"):
        worker.call(complain_and_die)
    assert "a note" in caplog.text
    assert "last words" in caplog.text


def test_a_call_that_obeys_stop_answers_and_one_that_does_not_is_ended(worker):
    def obey(stop, report):
        while not stop():
            time.sleep(0.01)
        return "stopped"

    assert worker.call(obey, stop=lambda: True, grace_s=300) == "stopped"
    with pytest.raises(CallAbandoned):
        worker.call(lambda stop, report: time.sleep(300), stop=lambda: True)
    assert not worker.alive


def test_a_script_can_send_its_own_classes_and_exit_in_the_middle_of_the_jobs():
    command = [sys.executable, "-c", SCRIPT_WITH_ITS_OWN_CLASS]
    assert subprocess.check_output(command, cwd=ROOT, text=True) == "0\n"
