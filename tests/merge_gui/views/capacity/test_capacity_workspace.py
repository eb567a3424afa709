import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from merge_gui.locations import RESOURCES
from merge_gui.views.capacity import allowance, curves
from solvers.studies.capacity.designs import with_allowance
from tests.merge_gui.state.waiting import wait_until
from tests.pdf_text import pdf_text
from tests.solvers.random_scenarios import unlike_pairs


def finished(panel):
    wait_until(lambda: panel.current and panel.progress()[0] == 1 and not panel.runner.busy)
    return panel.current


@pytest.fixture
def capacity(user, monkeypatch):
    for module in (curves, allowance):
        monkeypatch.setattr(module, "available_cores", lambda: 1)
    user.open(RESOURCES / "examples" / "21-trombone.json")
    workspace = user.window.workspaces.capacity
    for field, value in {"first": 10, "last": 50, "step": 20, "samples": 8, "minutes": 30}.items():
        getattr(workspace.form, field).setValue(value)
    user.window.workspaces.switch_to("capacity")
    finished(workspace.curves)
    return workspace


def test_a_kept_design_stays_beside_the_next(user, capacity):
    kept = capacity.curves.current
    user.click(capacity.keep)
    user.document.edit("lengthen", lambda scenario: with_allowance(scenario, 1200))
    assert capacity.curves.current is None
    assert capacity.curves.headline.lines[2].text().startswith("Out of date")
    assert finished(capacity.curves).points[-1].safe.value > kept.points[-1].safe.value
    assert capacity.curves.headline.figure.text() == "50 or more an hour"
    assert "Kept design" in [item.name() for item in capacity.curves.safe.plotItem.listDataItems()]


@pytest.mark.parametrize(("entry", "status"), [(0, "optimal"), (1, "infeasible")])
def test_a_click_opens_a_sample_and_the_study_stays(user, capacity, entry, status):
    plot, curve = capacity.curves.safe, capacity.curves.current
    user.click(plot.viewport(), plot.to_pixels(50 if entry else 30, 50))
    menu = QApplication.activePopupWidget()
    user.click(menu, menu.actionGeometry(menu.actions()[entry]).center())
    assert user.window.workspaces.name == "plan"
    assert user.solved().status == status
    assert capacity.curves.current is curve


def test_the_allowance_and_the_exports(user, capacity, pick, tmp_path):
    capacity.curves.tabs.setCurrentWidget(capacity.allowance)
    capacity.allowance.demand.setValue(50)
    least = finished(capacity.allowance).least_allowance(50).seconds
    wait_until(lambda: f"needs {least} s more" in capacity.allowance.answer.text())
    for name in ("study.csv", "study.pdf"):
        pick(tmp_path / name)
        user.click(capacity.export)
    assert len((tmp_path / "study.csv").read_text(encoding="utf-8").splitlines()) == 4
    pick(tmp_path / "report.pdf")
    user.window.exporter.report()
    wait_until(lambda: "report.pdf" in user.status)
    for name in ("study.pdf", "report.pdf"):
        assert f"50 an hour needs {least} s more" in pdf_text(tmp_path / name)


def test_stop_keeps_the_curve_so_far(user, capacity):
    panel = capacity.curves
    capacity.form.samples.setValue(10_000)
    wait_until(lambda: panel.current is not None and panel.task_bar.isVisible())
    user.click(panel.task_bar.stop_button)
    wait_until(lambda: not panel.runner.busy)
    assert panel.status.text().startswith("Stopped")
    assert panel.headline.lines[2].text().startswith("So far")


def test_a_scenario_that_cannot_be_studied_says_why(user, capacity):
    user.load(unlike_pairs(1, 4))
    wait_until(lambda: "each pair" in capacity.curves.headline.lines[1].text())
    assert not capacity.export.isEnabled()


def test_generated_traffic_is_one_undo_step(user):
    before = user.scenario

    def fill_in():
        dialog = QApplication.activeModalWidget()
        dialog.form.kind.setCurrentText("Regular")
        dialog.shares.fields[1]["H"].setValue(0)
        user.click(dialog.generate)

    QTimer.singleShot(0, fill_in)
    user.window.opener.generate()
    assert (len(user.scenario), user.scenario.routes) == (30, before.routes)
    assert "H" not in {each.wake for each in user.scenario.aircraft}
    user.document.undo_stack.undo()
    assert user.scenario is before
