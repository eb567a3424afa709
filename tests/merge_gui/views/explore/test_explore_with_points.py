import pytest
from PySide6.QtCore import QPointF

from merge_gui.views.explore.slot_price import SlotPricePanel
from merge_gui.views.plots.landscape.panel import LandscapePanel
from solvers import Asymmetric, Branch, Leg, Point, Route, UniformSeparation
from tests.merge_gui.state.waiting import wait_until
from tests.merge_gui.views.bench import flow
from tests.merge_gui.views.explore.test_kept import beside_its_criterion

PLAIN = flow(1000, 1060, 1400, criterion=Asymmetric(k_minus=3), decelerate=120)
TREE = PLAIN.replace(
    aircraft=[each.replace(route="N") for each in PLAIN.aircraft],
    points=[
        Point("R"),
        Point("L"),
        Point("GATE", separation=UniformSeparation(130), leg=Leg("R", 300, 5, 10)),
    ],
    routes=[Route("N", 60, 120, to=[Branch("GATE"), Branch("L", 200)])],
)
APART = TREE.replace(routes=[Route("N", 60, 120)])


@pytest.mark.parametrize(
    ("scenario", "obstacle"), [(TREE, "A is too close to B at GATE"), (APART, None)]
)
def test_the_landscape_hatches_exactly_what_is_unsafe(bench, scenario, obstacle):
    user = bench(LandscapePanel, scenario)
    user.document.select(["A", "B"])
    user.click(user.panel.whole)
    plot, landscape = user.panel.plot, user.panel.plot.landscape
    assert landscape.obstacle((1000, 1100)) == obstacle
    for a in landscape.rooms[0].seconds[::7].tolist():
        for b in landscape.rooms[1].seconds[::3].tolist():
            place = QPointF(a - 1000, b - 1060)
            hatched = plot.ground.clash.contains(place) or plot.ground.blocked.contains(place)
            assert hatched != landscape.safe(a, b), (a, b)


def test_the_objectives_of_the_descents_give_way_to_points(bench):
    user = bench(LandscapePanel, PLAIN)
    user.pick(user.panel.objective, "Cost + barriers")
    user.document.edit("Add points", lambda _: TREE)
    wait_until(lambda: user.panel.plot.landscape.scenario is TREE)
    box = user.panel.objective
    assert (box.currentText(), box.isEnabled(), box.stage_row.isVisible()) == ("Cost", False, False)


def test_the_cheapest_slot_costs_what_the_optimum_does(bench):
    user = bench(SlotPricePanel, TREE)
    user.studied()
    assert user.panel.prices.proved.all()
    assert user.panel.prices.cost.min() == pytest.approx(user.document.result.cost)


def test_both_schedules_of_a_comparison_are_shown_on_their_branches(bench):
    user = bench(beside_its_criterion, TREE, (1300, 600))
    user.click(user.panel.keep)
    user.pick(user.panel.criterion.kind_box, "Quadratic")
    user.studied()
    panel, display = user.panel, user.panel.timeline.display
    current, kept = (each.result for each in panel.entries())
    assert display.assigned.passes == current.passes
    assert display.overlays[0].passes == kept.passes
    assert not display.assigned.unsafe.any()
