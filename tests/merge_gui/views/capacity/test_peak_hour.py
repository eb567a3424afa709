from itertools import pairwise

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from merge_gui.locations import RESOURCES
from merge_gui.views.capacity.generator_dialog import GeneratorDialog
from merge_gui.views.capacity.peak_hour import allowance, curves
from solvers.studies import Pattern, Study
from solvers.studies.capacity.designs import with_allowance
from tests.merge_gui.state.waiting import wait_until
from tests.pdf_text import pdf_text
from tests.solvers.airspace.charts import STRAIGHT, one_track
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
    for field, value in {"first": 10, "last": 50, "step": 20, "samples": 8, "duration": 30}.items():
        workspace.form.fields[f"peak_hour.{field}"].setValue(value)
    workspace.studies.setCurrentWidget(workspace.curves)
    user.window.workspaces.switch_to("capacity")
    finished(workspace.curves)
    return workspace


def test_the_curve_follows_the_design(user, capacity):
    kept = capacity.curves.current
    user.document.edit("lengthen", lambda scenario: with_allowance(scenario, 1200))
    assert capacity.curves.current is None
    assert capacity.curves.headline.lines[2].text().startswith("Out of date")
    assert finished(capacity.curves).points[-1].safe.value > kept.points[-1].safe.value
    assert capacity.curves.headline.figure.text() == "50 or more an hour"


@pytest.mark.parametrize(("entry", "status"), [(0, "optimal"), (1, "infeasible")])
def test_a_click_previews_a_sample_and_the_document_stays(user, capacity, entry, status):
    before, steps = user.scenario, user.document.undo_stack.count()
    plot, curve = capacity.curves.safe, capacity.curves.current
    user.click(plot.viewport(), plot.to_pixels(50 if entry else 30, 50))
    menu = QApplication.activePopupWidget()
    user.click(menu, menu.actionGeometry(menu.actions()[entry]).center())
    wait_until(lambda: capacity.preview.result)
    assert (capacity.preview.isVisible(), capacity.preview.result.status) == (True, status)
    user.click(capacity.preview.back)
    assert plot.isVisible()
    assert user.scenario is before
    assert user.document.undo_stack.count() == steps > 0
    assert capacity.curves.current is curve


def test_the_allowance_and_the_exports(user, capacity, pick, tmp_path):
    capacity.curves.tabs.setCurrentWidget(capacity.allowance)
    capacity.allowance.demand.setValue(50)
    least = finished(capacity.allowance).least_allowance(50).seconds
    wait_until(lambda: f"needs {least} s more" in capacity.allowance.answer.text())
    for name in ("study.csv", "study.pdf"):
        pick(tmp_path / name)
        user.click(capacity.export)
        wait_until(lambda name=name: name in user.status and capacity.export.isEnabled())
    assert len((tmp_path / "study.csv").read_text(encoding="utf-8").splitlines()) == 4
    pick(tmp_path / "report.pdf")
    user.window.exporter.report()
    wait_until(lambda: "report.pdf" in user.status)
    for name in ("study.pdf", "report.pdf"):
        assert f"50 an hour needs {least} s more" in pdf_text(tmp_path / name)


def test_stop_keeps_the_curve_so_far(user, capacity):
    panel = capacity.curves
    capacity.form.fields["peak_hour.samples"].setValue(10_000)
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
    study = Study(pattern=Pattern(least_spacing=200))
    user.document.edit("space", lambda scenario: scenario.replace(study=study))
    before = user.scenario

    def fill_in():
        dialog = QApplication.activeModalWidget()
        dialog.form.choices["pattern.kind"].setCurrentText("Regular")
        dialog.shares.wakes.fields["H"].setValue(0)
        user.click(dialog.generate)

    QTimer.singleShot(0, fill_in)
    user.window.opener.generate()
    assert (len(user.scenario), user.scenario.routes) == (30, before.routes)
    assert "H" not in {each.wake for each in user.scenario.aircraft}
    on_route = [
        each.nominal for each in user.scenario.aircraft if each.route == before.routes[0].name
    ]
    assert min(later - sooner for sooner, later in pairwise(on_route)) == 200
    assert user.scenario.study is study
    user.document.undo_stack.undo()
    assert user.scenario is before


@pytest.mark.parametrize("kind", ["poisson", "regular", "banks"])
def test_generated_traffic_keeps_the_name_and_has_the_promised_count(qtbot, kind):
    named = one_track(STRAIGHT).replace(title="My area", description="My notes")
    for seed, demand in enumerate((4, 30, 30, 47.5)):
        study = Study(pattern=Pattern(kind), seed=seed, demand=demand)
        qtbot.addWidget(dialog := GeneratorDialog(None, named.replace(study=study)))
        dialog.generate.click()
        made = dialog.generated
        assert (made.title, made.description, len(made)) == ("My area", "My notes", round(demand))
        assert dialog.outlook.text().startswith(f"{len(made)} aircraft")
