"""The timeline keeps parts of its picture, which must never show an earlier state."""

import random

import pytest
from PySide6.QtCore import QPointF

from merge_gui.views.traffic.layer import CachedLayer
from merge_gui.views.traffic.timeline import Timeline, picture
from solvers import Quadratic, solve
from tests.merge_gui.views.traffic.hands import Hands, forked, result_of, traffic

NOMINALS = range(600, 1500, 75)


def painted_afresh(view, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(
            CachedLayer, "paint", lambda _layer, painter, _size, _key, draw: draw(painter)
        )
        return view.grab().toImage()


@pytest.mark.parametrize("make", [traffic, forked])
def test_after_any_change_it_looks_as_if_painted_afresh(qtbot, monkeypatch, make):
    rng, view, first = random.Random(1), Hands(qtbot, Timeline(), (640, 300)).view, make(*NOMINALS)
    scenarios = [
        first,
        first.replace(criterion=Quadratic()),
        first.replace(start=None),
        first.replace(closures=[(900, 1000)]),
        first.replace_aircraft(1, nominal=700),
        first.replace_aircraft(3, pinned=900),
        first.replace(between_finals=60),
    ]
    results = [solve(each, "greedy") for each in scenarios]
    results.append(result_of(first))

    def some():
        return rng.sample(first.ids[:6], rng.randint(0, 2))

    def show_current():
        result = rng.choice(results)
        view.show_result(result.scenario, result)

    changes = [
        *[show_current] * 5,
        lambda: view.show_result(rng.choice(scenarios), rng.choice([*results, None])),
        lambda: view.set_overlays(rng.choice([{}, {"Best": rng.choice(results).times}])),
        lambda: view.set_selection(some()),
        lambda: view.set_hinted(some()),
        lambda: view.set_frozen(some()),
        lambda: view.set_priority(some()),
        lambda: view.set_mark_conflicts(rng.random() < 0.7),
        lambda: view.set_show_routes(rng.random() < 0.5),
        lambda: view.set_point(rng.choice(view.display.selectable_points)),
        lambda: view.set_now(rng.choice([None, 600, 610])),
        lambda: view.set_cursor(rng.uniform(600, 900)),
        lambda: view.pan(QPointF(rng.choice([0, 9]), rng.choice([-20, 20]))),
    ]
    show_current()
    for step in range(90):
        rng.choice(changes)()
        assert view.grab().toImage() == painted_afresh(view, monkeypatch), step


def test_a_new_criterion_and_its_times_leave_the_bars_alone(qtbot, monkeypatch):
    view, first = Hands(qtbot, Timeline()).view, traffic(600, 900)
    view.show_result(first, result_of(first))
    before, grounds = view.grab().toImage(), []
    monkeypatch.setattr(picture, "paint_lower_layer", lambda *_: grounds.append(1))
    second = first.replace(criterion=Quadratic())
    view.show_result(second, result_of(second, [600, 950]))
    assert view.grab().toImage() != before
    assert not grounds
