from merge_gui.state.examples import area_files
from solvers import Asymmetric, Ravine
from solvers.criteria import NamedCriterion
from tests.merge_gui.state.waiting import pause, wait_until
from tests.merge_gui.views.bench import flow
from tests.merge_gui.views.fixtures import pick, start
from tests.merge_gui.views.plots.exports import exported

__all__ = ["pick", "start"]


def test_the_welcome_leads_to_a_slider_that_the_schedule_follows(start):
    user = start()
    before = user.solved()
    user.click(user.window.welcome.buttons["explore"])
    explore = user.window.workspaces.explore
    assert explore.isVisible()
    assert explore.criterion.sliders["eta"].slider.hasFocus()
    user.document.edit("Flatten", lambda was: was.replace(criterion=Ravine(xi=0)))
    after = user.solved()
    assert after.times != before.times
    assert explore.timeline.display.assigned.times.tolist() == list(after.times)
    assert explore.landscape.width() > user.plan.landscape.width()


def test_a_kept_criterion_is_dashed_on_the_workspaces_curve_and_survives_a_restart(
    start, pick, tmp_path
):
    first = start()
    first.window.workspaces.switch_to("explore")
    explore = first.window.workspaces.explore
    panel = explore.tabs.open("Kept criteria")
    pause(50)
    first.click(panel.keep)
    criterion = first.scenario.criterion
    assert explore.criterion.plot.reference == criterion
    pick(tmp_path / "kept.json")
    first.keys("Ctrl+S")
    first.window.close()
    second = start(tmp_path / "kept.json")
    second.solved()
    assert second.window.workspaces.explore.tabs.title == "Kept criteria"
    assert second.scenario.kept_criteria == (NamedCriterion("Ravine", criterion),)


def test_everything_on_show_is_offered_for_export_and_has_numbers(start, pick, tmp_path):
    user = start()
    user.load(flow(0, 50, criterion=Asymmetric(), decelerate=60))
    user.window.workspaces.switch_to("explore")
    explore, offered = user.window.workspaces.explore, {}
    for title in ("Landscape", "Sweep", "Price of a slot", "Kept criteria"):
        page = explore.tabs.open(title)
        pause(20)
        if title != "Landscape":
            wait_until(lambda page=page: not page.stale and not page.runner.busy)
        offered |= exported(explore, pick, tmp_path)
    assert {name: rows[0][0] for name, rows in offered.items()} == {
        "Penalty curve": "Deviation (s)",
        "Landscape": "A deviation (s)",
        "Schedule": "Schedule",
        "Sweep": "k_minus",
        "Price of a slot": "Time of B (s)",
        "Kept criteria": "Criterion",
        "Schedules": "Schedule",
    }
    assert offered["Penalty curve"][1] == ["-60", "120.0"]
    assert ["0", "40", "40.0", "yes"] in offered["Landscape"]
    assert ["0", "39", "39.0", "no"] in offered["Landscape"]
    assert ["90", "40", "optimal", "40.0"] in offered["Price of a slot"]
    assert offered["Sweep"][-1][:4] == ["10.0", "optimal", "40.0", "40"]
    assert user.status.startswith("Exported")


def test_only_a_chart_brings_the_note_that_studies_are_not_flown(start):
    user = start()
    user.window.workspaces.switch_to("explore")
    note = user.window.workspaces.explore.chart_note
    assert not note.isVisible()
    user.window.opener.open(area_files()[0])
    wait_until(note.isVisible)
    assert "at the merge points only" in note.text()
