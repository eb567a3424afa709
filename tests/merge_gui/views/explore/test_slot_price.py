import numpy as np
import pytest

from merge_gui.views.explore.slot_price import SlotPricePanel
from solvers import Absolute, Quadratic, solve
from tests.merge_gui.state.waiting import wait_until
from tests.merge_gui.views.bench import Key, flow


@pytest.fixture
def user(bench):
    user = bench(SlotPricePanel, flow(0, 50, criterion=Absolute(), decelerate=80))
    user.pick(user.panel.aircraft, "B")
    user.studied()
    return user


def at(user, time):
    return user.panel.plot.to_pixels(time, 0.5)


def test_a_marked_time_is_pinned_at_the_price_shown_and_keeps_the_prices(user):
    prices = user.panel.prices
    assert user.panel.status.text().startswith("All 141 possible times have a proved price")
    user.move(user.panel.plot, at(user, 100))
    assert "00:01:40 (+50 s): 50, proved · 10 above" in user.panel.read_out.text()
    user.click(user.panel.plot, at(user, 100))
    assert user.undo_steps == 0
    user.click(user.panel.pin)
    assert user.scenario.aircraft[1].pinned == 100
    assert solve(user.scenario).cost == 50
    assert (user.panel.prices, user.panel.stale) == (prices, False)
    user.click(user.panel.unpin)
    assert user.scenario.aircraft[1].pinned is None


def test_a_time_with_no_safe_schedule_is_named_and_refused(user):
    user.click(user.panel.plot, at(user, 10))
    assert "no safe schedule exists" in user.panel.read_out.text()
    assert user.refusals == ["No safe schedule has B at 00:00:10."]
    assert user.undo_steps == 0


def test_zoom_and_keys_reach_single_seconds(user):
    plot = user.panel.plot
    user.scroll(plot, at(user, 100), 6)
    assert np.ptp(plot.viewRange()[0]) < 50
    user.move(plot, at(user, 103))
    user.keys(Key.Key_Right, Key.Key_Return, on=plot)
    user.click(user.panel.pin)
    assert user.scenario.aircraft[1].pinned == 104


def test_an_edit_dims_the_prices_at_once_and_prices_again(user):
    user.edit(criterion=Quadratic())
    assert user.panel.plot.stale
    assert user.panel.status.text().startswith("Out of date")
    user.panel.plot.on_click(at(user, 100))
    user.click(user.panel.pin)
    assert user.scenario.aircraft[1].pinned is None
    user.studied()
    assert not user.panel.plot.stale
    assert user.panel.prices.cost.min() == solve(user.scenario).cost


def test_a_hidden_panel_waits_until_it_is_shown(user):
    user.panel.hide()
    user.edit(criterion=Quadratic())
    assert not user.panel.runner.busy
    user.panel.show()
    assert user.panel.plot.stale


def test_stop_keeps_what_is_proved_and_offers_to_run_again(bench):
    user = bench(SlotPricePanel, flow(*range(0, 1600, 80), decelerate=1800))
    panel = user.panel
    wait_until(lambda: panel.task_bar.isVisible() and panel.progress()[0] > 0)
    user.click(panel.task_bar.stop_button)
    user.studied()
    assert panel.status.text().startswith("Stopped.")
    assert 0 < panel.prices.proved_share < 1
    user.click(panel.again)
    assert panel.runner.busy


def test_no_aircraft_and_no_safe_schedule_are_told_apart(user):
    user.document.load(flow(0, 0, 0, decelerate=10))
    user.studied()
    assert "no safe schedule exists, wherever" in user.panel.status.text()
    user.document.load(flow())
    user.studied()
    assert (user.panel.prices, user.panel.status.text()) == (None, "")
