import math
import threading

import pytest
from openpyxl import load_workbook
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QMenu, QMessageBox, QTableWidget

from merge_gui.files.results.study_tables import ExportTable
from merge_gui.views.plots.criterion.plot import CriterionPlot
from merge_gui.views.plots.data_export import DataExportEntry
from merge_gui.views.widgets.picture_export import copy_picture
from merge_gui.views.widgets.progress import TaskBar
from tests.merge_gui.state.waiting import wait_until


@pytest.fixture
def export(user, pick):
    """Starts to export rows from a table in a dialog of the main window."""
    view = QTableWidget(QDialog(user.window))

    def begin(path, rows):
        pick(path)
        DataExportEntry(view, "Numbers", lambda: ExportTable(["Name", "Cost"], rows)).export()

    return begin


def finish(user):
    wait_until(lambda: not user.window.exporter.runner.busy)


def test_a_workbook_has_numbers_as_numbers_and_text_as_text(user, export, tmp_path):
    export(path := tmp_path / "out.xlsx", [("=A1", 1.5), ("B", math.inf)])
    finish(user)
    sheet = load_workbook(path).active
    assert list(sheet.values) == [("Name", "Cost"), ("=A1", 1.5), ("B", None)]
    assert sheet["A2"].data_type == "s"
    assert user.status == f"Exported {path}"


def test_a_slow_export_blocks_a_second_and_stop_keeps_the_old_file(user, export, tmp_path):
    (path := tmp_path / "out.csv").write_text("old")
    go_on = threading.Event()
    export(path, (("A", go_on.wait(30)) for _ in range(2)))
    bars = user.window.status.findChildren(TaskBar)
    wait_until(lambda: any(bar.isVisible() for bar in bars))

    export(second := tmp_path / "second.csv", [])
    assert user.status.startswith("Another export is being written")
    user.click(next(bar for bar in bars if bar.isVisible()).stop_button)
    go_on.set()
    finish(user)
    assert (path.read_text(), second.exists()) == ("old", False)
    assert user.status == "Stopped; nothing was written."


def test_a_failure_names_its_cause(user, export, tmp_path):
    export(tmp_path / "missing" / "out.csv", [])
    finish(user)
    box = user.window.findChild(QMessageBox)
    assert "its folder does not exist" in box.text()
    box.accept()


def test_a_plot_in_plan_confirms_where_its_data_and_its_picture_went(user, pick, tmp_path):
    wait_until(lambda: user.window.findChild(CriterionPlot))
    plot = user.window.findChild(CriterionPlot)
    plot.menu_opening.emit(menu := QMenu(plot))
    pick(path := tmp_path / "curve.csv")
    next(each for each in menu.actions() if each.text() == "Export data…").trigger()
    finish(user)
    assert user.status == f"Exported {path}"

    copy_picture(plot)
    assert user.status == "Copied the picture to the clipboard."
    QGuiApplication.clipboard().clear()
