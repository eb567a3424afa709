import pytest
from PySide6.QtCore import QLockFile

from merge_gui.locations import data_folder
from merge_gui.state import autosave as module
from merge_gui.state.autosave import Autosave, WorkSnapshot
from merge_gui.state.document import Document
from merge_gui.state.tasks import TaskRunner
from tests.full_disk import full_disk
from tests.merge_gui.state.scenarios import queue
from tests.merge_gui.state.waiting import wait_until

UNSAVED = WorkSnapshot(queue(7), modified=True)


@pytest.fixture
def begin(qapp, monkeypatch):
    """Each call is one more window's document and autosave."""
    monkeypatch.setattr(module, "_DELAY_MS", 1)
    monkeypatch.setattr(module, "_RETRY_MS", 20)
    begun = []

    def begin_one():
        document = Document(queue(100))
        begun.append((document, Autosave(document)))
        return begun[-1]

    yield begin_one
    TaskRunner.shut_down_all()
    for _, autosave in begun:
        autosave.close(None)


def files(pattern="*"):
    return list((data_folder() / "autosave").glob(pattern))


@pytest.fixture
def crashed(begin):
    """The lock that a crash has left beside its unsaved work."""
    Autosave(Document(queue(100))).close(UNSAVED)
    (record,) = files()
    (lock := record.with_suffix(".lock")).touch()
    return lock


@pytest.mark.parametrize("content", [b"", b"4194304\npython\nhost\n"], ids=["empty", "of 1.0.0"])
def test_a_crashs_work_is_offered_on_a_full_disk(begin, crashed, content):
    crashed.write_bytes(content)
    with full_disk():
        _, autosave = begin()
        assert autosave.has_unsaved_leftovers()
        assert autosave.take_leftover().scenario.aircraft == UNSAVED.scenario.aircraft
        assert not begin()[1].has_unsaved_leftovers()
    assert not crashed.exists()


def test_the_work_of_a_running_1_0_0_is_left_alone(begin, crashed):
    crashed.unlink()
    lock = QLockFile(str(crashed))
    assert lock.tryLock(0)
    _, autosave = begin()
    assert not autosave.has_unsaved_leftovers()
    lock.unlock()
    assert autosave.has_unsaved_leftovers()


@pytest.mark.parametrize("still_unsaved", [True, False])
def test_ending_on_a_full_disk_keeps_only_work_that_is_still_wanted(begin, crashed, still_unsaved):
    with full_disk():
        autosave = Autosave(Document(queue(100)))
        autosave.close(autosave.take_leftover()._replace(modified=still_unsaved))
    assert begin()[1].has_unsaved_leftovers() == still_unsaved


def test_a_failure_is_told_and_mended_without_another_edit_once_there_is_room(begin):
    told = []
    with full_disk():
        document, autosave = begin()
        autosave.failed.connect(told.append)
        document.edit("rename", lambda scenario: scenario.replace_aircraft(0, id="PRECIOUS"))
        wait_until(lambda: told)
    assert "save your work yourself" in told[0]
    wait_until(lambda: files("*.json"))
    assert b"PRECIOUS" in files("*.json")[0].read_bytes()
    assert not begin()[1].has_unsaved_leftovers()
