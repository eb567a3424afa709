import itertools
import tempfile
import threading

import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QMenu

from merge_gui.files.opening import open_scenario
from merge_gui.files.results.bluesky_file import save_bluesky
from merge_gui.files.results.tracks_file import save_tracks
from merge_gui.files.storage import atomic
from merge_gui.files.storage.spreadsheets import write_table
from merge_gui.files.storage.stopping import WritingStopped, stoppable
from merge_gui.state.examples import area_files
from merge_gui.views.widgets.picture_export import add_export_actions
from tests.merge_gui.state.waiting import wait_until


def export(user, command):
    user.window.commands[command].trigger()
    wait_until(lambda: not user.window.exporter.runner.busy)


def load_a_small_area(user):
    area = open_scenario(area_files()[0]).scenario
    user.load(area.replace(aircraft=area.aircraft[:2]))
    return user.flown()


def test_only_a_charted_plan_offers_its_flights_and_writes_them_as_fly_does(user, pick, tmp_path):
    assert not user.window.commands["export_tracks"].isVisible()
    plan = load_a_small_area(user)
    for command, save, suffix in (
        ("export_tracks", save_tracks, ".csv"),
        ("export_bluesky", save_bluesky, ".scn"),
    ):
        pick(path := tmp_path / f"window{suffix}")
        export(user, command)
        save(plan, expected := tmp_path / f"expected{suffix}")
        assert path.read_bytes() == expected.read_bytes()
        assert user.status == f"Exported {path}"


def test_stop_at_the_last_moment_leaves_the_old_file_of_every_export(
    user, pick, tmp_path, monkeypatch
):
    load_a_small_area(user)
    (folder := tmp_path / "out").mkdir()
    arrived, pressed, replace = threading.Event(), threading.Event(), atomic._replace

    def slow_disk(target, data):
        if target.parent == folder:
            arrived.set()
            pressed.wait(20)
        replace(target, data)

    monkeypatch.setattr(atomic, "_replace", slow_disk)
    add_export_actions(menu := QMenu(user.window), user.timeline)
    commands = user.window.commands
    for name, action in {
        "schedule.csv": commands["export_schedule"],
        "schedule.xlsx": commands["export_schedule"],
        "schedule.json": commands["export_schedule"],
        "report.pdf": commands["export_report"],
        "tracks.csv": commands["export_tracks"],
        "flights.scn": commands["export_bluesky"],
        "timeline.png": menu.actions()[1],
    }.items():
        arrived.clear(), pressed.clear()
        pick(path := folder / name)
        path.write_text("old")
        action.trigger()
        wait_until(arrived.is_set)
        commands["stop"].trigger()
        pressed.set()
        wait_until(lambda: not user.window.exporter.runner.busy)
        assert user.status == "Stopped; nothing was written.", name
        assert (list(folder.iterdir()), path.read_text()) == ([path], "old")
        path.unlink()


def test_a_picture_is_written_in_the_background(user, pick, tmp_path):
    add_export_actions(menu := QMenu(user.window), user.timeline)
    pick(path := tmp_path / "timeline.png")
    menu.actions()[1].trigger()
    wait_until(lambda: user.status == f"Exported {path}")
    picture = QImage(str(path))
    assert picture.width() == 3 * user.timeline.width()
    # A caption is added under the timeline.
    assert picture.height() > 3 * user.timeline.height()


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_endless_table_stops_and_leaves_no_draft(suffix, tmp_path, monkeypatch):
    (folder := tmp_path / "out").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    asked = itertools.count()
    with stoppable(lambda: next(asked) > 4500), pytest.raises(WritingStopped):
        write_table(folder / f"endless{suffix}", ["n"], zip(itertools.count()))
    assert not list(folder.iterdir())
