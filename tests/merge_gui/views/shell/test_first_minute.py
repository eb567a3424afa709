from PySide6.QtCore import QPoint

from merge_gui.state.examples import examples
from merge_gui.views.shell.help import key_groups
from tests.merge_gui.state.waiting import wait_until
from tests.merge_gui.views.user import example


def offered(user):
    tabs = user.plan.tabs
    return [tabs.tabText(at) for at in range(tabs.count()) if tabs.isTabVisible(at)]


def test_only_the_verdict_stands_above_the_picture_and_a_lesson_is_one_click_away(start):
    user = start()
    user.solved()
    window, plan = user.window, user.plan
    in_order = [plan.banner, plan.timeline, plan.note, window.welcome]
    assert sorted(in_order, key=lambda each: each.mapTo(window, QPoint()).y()) == in_order
    user.click(window.welcome.buttons["train"])
    assert window.workspaces.train.board.isVisible()


def test_a_charted_area_is_flying_after_one_click(start):
    user = start()
    user.click(user.window.welcome.buttons["chart"])
    plan, player = user.flown(), user.plan.chart.player
    wait_until(player.play_button.isChecked)
    assert len(plan.at(player.map.time)) > 3


def test_capacity_is_entered_on_a_fitting_example_but_never_in_place_of_the_users_work(user):
    user.plan.add_aircraft()
    own = user.scenario
    user.window.welcome.choose("capacity")
    assert user.scenario is own
    user.document.undo()
    user.window.welcome.choose("capacity")
    assert user.scenario.title == "Holding stack"
    form = user.window.workspaces.capacity.form
    assert not form.fields["operation.drift"].isVisible()
    user.click(form.advanced)
    assert form.fields["operation.drift"].isVisible()


def test_points_are_offered_only_when_asked_for_or_in_use(user):
    assert not {"Points", "Chart"} & set(offered(user))
    user.window.commands["points"].trigger()
    assert user.plan.tabs.title == "Points"
    user.tab("Rules")
    assert "Points" not in offered(user)
    user.open(example("two-runways"))
    user.tab("Points")
    user.open(example("morning"))
    assert "Points" not in offered(user)


def test_every_example_stands_under_a_heading(user):
    menu = user.window.commands.submenus["examples"]
    menu.aboutToShow.emit()
    entries = [each for each in menu.actions() if not each.isSeparator()]
    assert sorted(e.text() for e in entries if e.isEnabled()) == sorted(e.title for e in examples())
    headings = [each.text() for each in entries if not each.isEnabled()]
    assert (entries[0].text(), headings[-1]) == ("One merge point", "Charted areas")


def test_the_list_of_keys_reaches_runways_curves_and_the_scope():
    keys = {keys for _, rows in key_groups() for keys, _ in rows}
    assert {"R, Shift+R", "Double-click a drawn curve", "Ctrl+Enter", "S210"} <= keys
