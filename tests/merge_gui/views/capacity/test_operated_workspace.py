import threading

import pytest

from merge_gui.files import open_scenario, save_scenario
from merge_gui.locations import RESOURCES
from merge_gui.state.editing import route_edits
from merge_gui.views.capacity import workspace as workspace_module
from merge_gui.views.capacity.operated import panel, remedies
from solvers import Aircraft, Route, Scenario, UniformSeparation
from solvers.studies import Operation, Study
from tests.merge_gui.state.waiting import pause, wait_until
from tests.pdf_text import pdf_text
from tests.solvers.random_scenarios import unlike_pairs

QUICK = Study(hours=2, operation=Operation(horizon=0, drift=0, delivery=0, buffer=0))
TWO_ROUTES = Scenario(
    [Aircraft("A", 0, route="WEST"), Aircraft("B", 500, route="EAST")],
    UniformSeparation(240),
    routes=[Route("WEST", 0, 200), Route("EAST", 0, 3000)],
    study=QUICK,
)


def finished(study_panel):
    wait_until(
        lambda: (
            study_panel.current
            and study_panel.current.share_done == 1
            and not study_panel.runner.busy
        )
    )
    pause(10)
    return study_panel.current


@pytest.fixture
def capacity(user, monkeypatch):
    for module in (panel, remedies):
        monkeypatch.setattr(module, "available_cores", lambda: 1)
    user.load(TWO_ROUTES)
    user.window.workspaces.switch_to("capacity")
    return user.window.workspaces.capacity


def type_into(user, field, text, finish="Return"):
    field.setFocus()
    field.selectAll()
    user.type(text)
    user.keys(*filter(None, [finish]))


def test_the_study_and_its_designs_are_saved_and_undone(user, capacity, tmp_path):
    operated, designs = capacity.operated, capacity.operated.designs
    operated.tabs.setCurrentWidget(designs)
    designs.name.setText("Today")
    user.click(designs.save)
    user.document.edit("tighten", lambda s: s.replace(separation=UniformSeparation(120)))
    type_into(user, capacity.form.fields["seed"], "5")
    findings = finished(operated)
    assert operated.headline.figure.text() == f"{findings.capacity.rate:g} an hour"
    assert findings.designs["Today"].rate < findings.capacity.rate
    assert designs.table.item(1, 1).text() == f"{findings.designs['Today'].rate:g}"

    designs.table.selectRow(1)
    user.click(designs.use)
    assert finished(operated).capacity == findings.designs["Today"]
    user.document.undo()
    save_scenario(saved := user.scenario, tmp_path / "a.json")
    user.document.undo()
    assert capacity.form.fields["seed"].value() == 1
    user.load(open_scenario(tmp_path / "a.json").scenario)
    assert (user.scenario, capacity.form.fields["seed"].value()) == (saved, 5)
    assert finished(operated).answers == findings.answers


def test_a_share_being_typed_outlives_the_study_and_the_routes(user, capacity):
    row = capacity.design.open("Traffic mix").routes
    type_into(user, row.fields["WEST"], "80", finish=None)
    finished(capacity.operated)
    user.keys("Return")
    assert row.total.text().startswith("Total 130 %")
    user.document.edit("add", route_edits.add_route)
    user.document.edit("rename", lambda s: route_edits.change_route(s, 0, name="SUNSET"))
    shown = {name: field.value() for name, field in row.fields.items()}
    assert shown == {"SUNSET": 80, "EAST": 50, "ROUTE1": 0}
    user.click(row.reset)
    assert (user.scenario.study.route_shares, row.total.text()) == ((), "Total 100 %")


def test_apply_makes_the_design_carry_the_demand(user, capacity):
    wish = capacity.operated.remedies
    capacity.operated.tabs.setCurrentWidget(wish)
    capacity.form.fields["limits.delay"].setValue(30)
    type_into(user, wish.demand, "12")
    assert not finished(wish).carried
    assert "new stretch" in wish.table.item(0, 1).text()
    assert (wish.table.item(1, 1).text(), wish.apply["laps"].isEnabled()) == ("no change", False)
    user.click(wish.apply["stretch"])
    assert finished(wish).carried
    user.document.undo()
    assert user.scenario.routes == TWO_ROUTES.routes


def test_stop_keeps_the_first_figure_and_says_what_it_is(user, capacity):
    operated = capacity.operated
    capacity.form.fields["hours"].setValue(10_000)
    wait_until(lambda: operated.current and operated.task_bar.isVisible())
    user.click(operated.task_bar.stop_button)
    wait_until(lambda: not operated.runner.busy)
    assert operated.headline.figure.text().startswith("About")
    assert operated.status.text().startswith("Stopped")
    assert not capacity.export.isEnabled()
    user.load(unlike_pairs(1, 4))
    wait_until(lambda: "each pair" in operated.headline.lines[1].text())


def test_two_studies_at_once_share_one_stop_button(user, capacity):
    operated, remedies = capacity.operated, capacity.operated.remedies
    capacity.form.fields["hours"].setValue(10_000)
    wait_until(operated.task_bar.isVisible)
    operated.tabs.setCurrentWidget(remedies)
    remedies.demand.setValue(12)
    wait_until(remedies.task_bar.isVisible)
    assert not operated.task_bar.isVisible()
    operated.tabs.setCurrentWidget(operated.designs)
    assert operated.task_bar.isVisible()
    operated.tabs.setCurrentWidget(remedies)
    user.click(remedies.task_bar.stop_button)
    wait_until(lambda: not operated.runner.busy and not remedies.runner.busy)
    assert not operated.task_bar.isVisible()


def test_exports_run_apart_and_can_be_stopped(user, capacity, pick, tmp_path, monkeypatch):
    rate = finished(capacity.operated).capacity.rate
    for name in ("study.csv", "study.pdf"):
        pick(tmp_path / name)
        user.click(capacity.export)
        wait_until(lambda name=name: name in user.status and capacity.export.isEnabled())
    assert f"Present design,{rate:g}" in (tmp_path / "study.csv").read_text(encoding="utf-8")
    assert f"Operated capacity: {rate:g} aircraft" in pdf_text(tmp_path / "study.pdf")

    go, write = threading.Event(), workspace_module.write_study
    monkeypatch.setattr(workspace_module, "write_study", lambda *a: go.wait(60) and write(*a))
    pick(tmp_path / "never.pdf")
    user.click(capacity.export)
    user.window.commands["stop"].trigger()
    go.set()
    wait_until(lambda: "nothing was written" in user.status)
    assert not (tmp_path / "never.pdf").exists()


def test_the_bottleneck_is_marked_on_a_chart(user, capacity):
    area = open_scenario(RESOURCES / "areas" / "1-point-merge.json").scenario
    user.document.load(area.replace(aircraft=area.aircraft[:2], study=QUICK))
    operated = capacity.operated
    wait_until(lambda: operated.current and operated.current.capacity and operated.chart.marks.note)
    assert operated.chart.marks.points == (operated.current.capacity.bottleneck.point,)
    assert operated.tabs.isTabVisible(operated.tabs.indexOf(operated.chart))


def test_another_scenario_does_not_show_the_figures_of_the_last(user, capacity):
    operated = capacity.operated
    finished(operated)
    user.window.workspaces.switch_to("plan")
    user.load(TWO_ROUTES.replace(separation=UniformSeparation(120)))
    user.window.workspaces.switch_to("capacity")
    assert "an hour" not in operated.headline.figure.text()
    assert finished(operated).capacity.rate > 0
