"""Reviewing a recording in the real window."""

import gzip
from itertools import repeat
from threading import Event

import pytest
from PySide6.QtCore import QMimeData, QTimer, QUrl
from PySide6.QtWidgets import QApplication, QMessageBox

from merge_gui.files import open_scenario, save_scenario
from merge_gui.files.recordings import review_recording
from merge_gui.state.settings import Settings
from merge_gui.training.exercises.exercise_file import open_exercise
from merge_gui.views.capacity.operated.panel import OperatedPanel
from merge_gui.views.capacity.review import request
from merge_gui.views.capacity.review.columns_dialog import ColumnsDialog
from merge_gui.views.capacity.review.last_review import read_last_review
from merge_gui.views.importing.dialog import ImportDialog
from merge_gui.views.train.authoring.exercise_dialog import ExerciseDialog
from merge_gui.views.widgets.picture_export import svg_of
from tests.merge_gui.state.waiting import wait_until
from tests.merge_gui.views.train.hands import drag
from tests.pdf_text import pdf_text
from tests.recorded import LOG_HEADERS, TRACK_HEADERS, queue_log, stream, write_csv


@pytest.fixture(autouse=True)
def no_operated_study(monkeypatch):
    """Using an operation shows that study, which would take many seconds of every core."""
    monkeypatch.setattr(OperatedPanel, "question", lambda self: None)


@pytest.fixture
def log(tmp_path):
    """Ten banks of five aircraft, which land 100 s apart."""
    rows = queue_log(repeat(100), bank=5)
    rows = [[f"4008f1-{name}-2026", *cells] for name, *cells in rows]
    return write_csv(tmp_path / "log.csv", LOG_HEADERS, rows)


def finished(user):
    wait_until(lambda: not user.window.opener.runner.busy)
    QApplication.processEvents()
    panel = user.window.workspaces.capacity.review
    wait_until(lambda: not panel.runner.busy)
    QApplication.processEvents()
    assert panel.isVisible()
    return panel


def open_log(user, path, answer):
    user.open(path)
    (box,) = [each for each in user.window.findChildren(QMessageBox) if each.isVisible()]
    next(each for each in box.buttons() if each.text().startswith(answer)).click()


def reviewed(user, path):
    open_log(user, path, "Review")
    user.activate()
    return finished(user)


def restarted(start, user):
    user.window.shut_down(discard=True)
    return start()


def choose(box, text):
    index = next(at for at in range(box.count()) if box.itemText(at).startswith(text))
    box.setCurrentIndex(index)
    box.activated.emit(index)


def test_a_log_is_reviewed_beside_the_open_scenario_and_exported(user, log, pick, tmp_path):
    before = user.scenario
    panel = reviewed(user, log)
    assert user.scenario is before
    assert "3:20 of additional time recorded" in panel.findings.delays.text()
    assert not panel.findings.invented.isVisible()
    assert b"50 landings on 2026-05-07" in svg_of(panel.findings.gap_plot)
    for button, name in (
        (panel.side_bar.export_log, "out.csv"),
        (panel.side_bar.export_report, "out.pdf"),
    ):
        pick(tmp_path / name)
        user.click(button)
        wait_until(lambda: not user.window.exporter.runner.busy)
    assert review_recording(tmp_path / "out.csv").figures.additional == 200
    assert "Recorded: 3:20" in " ".join(pdf_text(tmp_path / "out.pdf").split())


def test_a_log_can_still_be_imported_as_an_arrival_list(user, tmp_path):
    def accept():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, ImportDialog) and dialog.go_ahead.isEnabled():
            timer.stop()
            dialog.go_ahead.click()

    rows = [["A", "10:00", "27"], ["B", "10:01", "27"]]
    timer = QTimer(user.window, interval=20, timeout=accept)
    timer.start()
    open_log(user, write_csv(tmp_path / "list.csv", ("id", "ATA", "runway"), rows), "Import")
    wait_until(lambda: user.scenario.ids == ("A", "B"))
    assert "capacity" not in user.window.workspaces.built


def test_the_operation_is_used_undoably_here_and_elsewhere(user, log, pick, tmp_path):
    before = user.scenario
    save_scenario(before.replace(title="Other"), tmp_path / "other.json")
    panel = reviewed(user, log)
    choose(panel.side_bar.assumptions.separation, "One interval")
    user.click(finished(user).side_bar.use_here)
    assert user.scenario.study.operation.buffer == 100 - 90
    assert "this scenario has another" in user.boxes()[0]
    user.keys("Ctrl+Z")
    assert user.scenario == before

    user.window.workspaces.show_review()
    pick(tmp_path / "other.json")
    user.click(panel.side_bar.use_elsewhere)
    wait_until(lambda: user.scenario.title == "Other")
    assert "this scenario has another" in user.boxes()[0]
    user.keys("Ctrl+S")
    source = open_scenario(tmp_path / "other.json").scenario.study.operation.source
    assert (source.recording, source.gap) == ("log, 2026-05-07", 100)


def test_another_separation_than_the_reviews_is_pointed_out_and_can_be_changed(user, log):
    panel = reviewed(user, log)
    user.click(panel.side_bar.use_here)
    box = QApplication.activeModalWidget()
    assert "“RECAT-EU”, but this scenario has another" in box.text()
    (change,) = [each for each in box.buttons() if each.text() == "Use the review's separation"]
    change.click()
    assert user.scenario.separation.classes == tuple("ABCDEF")
    user.boxes()

    user.window.workspaces.show_review()
    user.click(panel.side_bar.use_here)
    assert not user.boxes()


def test_a_day_opens_in_plan_with_its_recorded_times(user, log):
    def titles():
        return [heading.title for heading in user.table.grid.headings]

    assert "Recorded" not in titles()
    assert b">recorded<" not in svg_of(user.timeline)
    user.click(reviewed(user, log).side_bar.open_day)
    assert user.solved().safe
    wait_until(lambda: "Recorded" in titles())
    assert user.cell(user.table, 1, "Recorded").text == "12:01:40"
    assert b">recorded<" in svg_of(user.timeline)

    before = user.timeline.grab().toImage()
    user.document.edit("edit", lambda scenario: scenario.replace_aircraft(1, recorded=43_900))
    user.solved()
    wait_until(lambda: user.timeline.grab().toImage() != before)


def test_a_half_hour_is_saved_as_an_exercise_and_played(user, log, pick, tmp_path):
    path = tmp_path / "exercise.json"
    user.click(reviewed(user, log).side_bar.exercise)
    pick(path)
    user.window.findChild(ExerciseDialog).save_button.click()
    wait_until(path.exists)
    traffic = open_exercise(path).scenario
    assert traffic.ids == tuple(f"TST{number}" for number in range(5))
    assert {each.recorded for each in traffic.aircraft} == {None}

    train = user.window.workspaces.train
    train.home.lessons.briefing.start_button.click()
    QApplication.processEvents()
    for place, aircraft in reversed(list(enumerate(traffic.aircraft))[1:]):
        drag(train.board.views.timeline, aircraft.id, aircraft.nominal + 90 * place)
    train.board.submitted.emit()
    wait_until(train.debrief.isVisible)
    assert train.debrief.debrief.attempt.score.points == 100


def test_dropped_tracks_are_mapped_and_their_airport_and_unit_can_be_chosen(start, user, tmp_path):
    here, _ = stream(6)
    there, _ = stream(4, airport=(52, 8))
    there = [[time, f"X{name}", *cells] for time, name, *cells in there]
    packed = tmp_path / "there.csv.gz"
    packed.write_bytes(gzip.compress(write_csv(tmp_path / "t", TRACK_HEADERS, there).read_bytes()))
    data = QMimeData()
    files = (write_csv(tmp_path / "here.csv", TRACK_HEADERS, here), packed)
    data.setUrls([QUrl.fromLocalFile(each) for each in files])
    user.window.opener.take(data)
    panel = finished(user)
    form = panel.side_bar.assumptions
    assert panel.findings.map.isVisible()
    assert b">27<" in svg_of(panel.findings.map)
    assert (panel.review.figures.landings, form.unit.currentText()) == (6, "Automatic: feet")
    choose(form.airport, "52.0")
    assert finished(user).review.figures.landings == 4
    user = restarted(start, user)
    panel = finished(user)
    form = panel.side_bar.assumptions
    assert panel.review.figures.landings == 4
    choose(form.unit, "Metres")
    assert "no landing was found" in finished(user).message.text()
    assert not panel.side_bar.export_report.isEnabled()
    choose(form.unit, "Feet")
    assert finished(user).review.figures.landings == 6


def test_a_folder_with_unknown_headers_asks_for_its_columns(start, tmp_path):
    folder = tmp_path / "logs"
    folder.mkdir()
    write_csv(folder / "a.csv", ("id", "when", *LOG_HEADERS[2:]), queue_log(repeat(100), bank=5))
    user = start(folder)
    panel = finished(user)
    assert "neither landing times nor positions" in panel.message.text()
    user.click(panel.side_bar.assumptions.columns)
    dialog = panel.side_bar.findChild(ColumnsDialog)
    choose(dialog.columns["landing"], "when")
    dialog.accept()
    assert finished(user).review.figures.additional == 200

    user = restarted(start, user)
    assert finished(user).review.figures.additional == 200
    (folder / "a.csv").unlink()
    folder.rmdir()
    assert "logs" in finished(restarted(start, user)).message.text()


def test_the_example_can_be_stopped_and_is_labelled_as_invented(user, monkeypatch):
    pressed_stop = Event()
    read_recording = request.read_recording

    def read_after_stop(*arguments, **options):
        pressed_stop.wait(60)
        return read_recording(*arguments, **options)

    monkeypatch.setattr(request, "read_recording", read_after_stop)
    user.choose("review", "An invented")
    user.window.commands["stop"].trigger()
    pressed_stop.set()
    panel = finished(user)
    assert (panel.review, panel.message.text()) == (None, "Stopped, so there are no figures.")
    user.click(panel.again)
    assert finished(user).review.figures.landings == 125
    assert panel.findings.invented.isVisible()


@pytest.mark.parametrize("stored", ["", "{", "[]", '{"paths": 3}'])
def test_a_damaged_note_of_the_last_review_is_ignored(stored):
    settings = Settings()
    settings.set("review/last", stored)
    assert read_last_review(settings) is None
