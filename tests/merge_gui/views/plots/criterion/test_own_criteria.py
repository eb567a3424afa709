import pytest
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from merge_gui.views.plots.criterion.convexity import describe_convexity
from merge_gui.views.plots.criterion.panel import CriterionPanel
from solvers import CRITERIA, Absolute, Earliest, Quadratic, Ravine, ThreeZone
from solvers.criteria import Drawn, Formula
from tests.merge_gui.views.bench import LEFT, PLAIN, Key, flow


def user_of(bench, criterion):
    return bench(CriterionPanel, flow(0, 50, criterion=criterion), (500, 600))


def double_click(user, x, height):
    plot = user.panel.plot
    place = plot.viewport().mapTo(user.panel, plot.to_pixels(x, height).toPoint())
    QTest.mouseDClick(user.panel.windowHandle(), LEFT, PLAIN, place)


@pytest.mark.parametrize("kind", CRITERIA)
def test_a_drawing_or_a_formula_starts_as_a_copy_of_any_kind(bench, kind):
    user, x = user_of(bench, CRITERIA[kind]()), range(-60, 201)
    wanted = CRITERIA[kind]()(x)
    user.pick(user.panel.kind_box, "Written")
    assert user.scenario.criterion(x) == pytest.approx(wanted, abs=1e-9)
    user.document.undo()
    user.pick(user.panel.kind_box, "Drawn")
    assert user.scenario.criterion(x) == pytest.approx(
        wanted, rel=0.06, abs=0.02 * wanted[:121].max()
    )


def test_points_are_added_dragged_and_deleted_each_in_one_step(bench):
    user = user_of(bench, Drawn([(-60, 120), (0, 0), (60, 60)]))
    plot = user.panel.plot
    double_click(user, 30, 100)
    (x, height) = user.scenario.criterion.points[2]
    assert (x, height) == (30, pytest.approx(100, abs=1))
    assert user.panel.convexity.text().startswith("Not convex at 30 s")
    start = plot.to_pixels(x, height)
    shift = plot.to_pixels(20, 5) - start
    user.drag(plot.viewport(), start, shift.toTuple(), cancel=True)
    assert user.scenario.criterion.points[2] == (x, height)
    user.drag(plot.viewport(), start, shift.toTuple())
    assert user.scenario.criterion.points[2] == pytest.approx((20, 5), abs=1)
    assert user.panel.convexity.text().startswith("Convex")
    for point in user.scenario.criterion.points[:3]:
        double_click(user, *point)
    assert len(user.scenario.criterion.points) == 2
    assert "needs from 2" in user.refusals[0]
    assert user.undo_steps == 4


def test_mirror_copies_the_late_side_and_repeats_each_edit(bench):
    user = user_of(bench, Drawn([(-60, 120), (0, 0), (60, 60)]))
    plot = user.panel.plot
    user.click(user.panel.mirror, QPointF(8, user.panel.mirror.height() / 2))
    assert user.scenario.criterion == Drawn([(-60, 60), (0, 0), (60, 60)])
    double_click(user, -30, 50)
    for start, shift in ((user.scenario.criterion.points[1], (400, 40)), ((0, 0), (30, -20))):
        user.drag(plot.viewport(), plot.to_pixels(*start), shift)
        assert user.scenario.criterion.symmetric
    assert user.scenario.criterion.corners.tolist() == [-60, -1, 0, 1, 60]
    user.click(user.panel.mirror, QPointF(8, user.panel.mirror.height() / 2))
    double_click(user, 30, 10)
    assert len(user.scenario.criterion.points) == 6


def test_points_can_be_typed(bench):
    user = user_of(bench, Drawn([(0, 0), (60, 60)]))
    user.type(user.panel.text_box.field, "0 0; 1, 100; -1 100")
    assert user.scenario.criterion == Drawn([(-1, 100), (0, 0), (1, 100)])
    user.type(user.panel.text_box.field, "0 0; 1")
    assert "Point 2 must be two numbers" in user.panel.text_box.fault.text()


def test_each_new_name_becomes_a_slider_that_follows_its_value(bench):
    user = user_of(bench, Formula("a*u", {"a": 3}))
    user.type(user.panel.text_box.field, "a*min(u, d)")
    assert user.scenario.criterion.values() == {"a": 3, "d": 1}
    row = user.panel.sliders["d"]
    user.type(row.field, "120")
    user.keys(Key.Key_Right, on=row.slider)
    assert user.scenario.criterion([500]) == 3 * 121


@pytest.mark.parametrize(
    ("text", "words", "cursor"),
    [
        ("u + sin(x)", "Character 5: unknown function 'sin'", 4),
        ("2u", "Character 2: an operator", 1),
        ("u + 1/(x - 7)", "f(x) is not finite at x = 7 s, from '/' at character 6", 13),
    ],
)
def test_a_bad_formula_is_told_with_its_place_and_the_curve_stays(bench, text, words, cursor):
    user = user_of(bench, Formula("u"))
    box = user.panel.text_box
    user.type(box.field, text)
    user.solve()
    assert box.fault.isVisible()
    assert box.fault.text().startswith(words)
    assert (box.field.text(), box.field.cursorPosition()) == (text, cursor)
    assert (user.scenario.criterion, user.undo_steps) == (Formula("u"), 0)
    user.keys(Key.Key_Escape)
    assert (box.field.text(), box.fault.isVisible()) == ("u", False)


def test_a_slider_cannot_make_the_curve_infinite_and_zooming_past_the_windows_is_safe(bench):
    user = user_of(bench, Formula("sqrt(x + 60)/k", {"k": 2}))
    user.keys(Key.Key_Home, on=user.panel.sliders["k"].slider)
    assert "not finite" in user.refusals[0]
    assert user.panel.sliders["k"].value == user.scenario.criterion.values()["k"] == 2
    plot = user.panel.plot
    user.scroll(plot, QPointF(plot.rect().center()), -5)
    assert plot.limits.left < -100
    assert plot.limits.top < 100
    assert not user.panel.grab().isNull()


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (flow(0, criterion=Quadratic()), "no false minimum"),
        (flow(0, criterion=Drawn([(-7, 0.7), (0.5, -0.3), (9, 0.1)])), "no false minimum"),
        (flow(0, criterion=Formula("0.1*x - 3.3")), "no false minimum"),
        (flow(0, criterion=Ravine()), "Not convex"),
        (flow(0, criterion=ThreeZone(k_plus2=0.5)), "Not convex at 120 s"),
        (flow(0, criterion=ThreeZone(k_plus2=0.5), decelerate=100), "no false minimum"),
        (flow(0, criterion=Absolute(), closures=[(10, 20)]), "a gap or a closure"),
        (flow(0, criterion=Earliest()).replace_aircraft(0, early_weight=3), "weights"),
    ],
)
def test_convexity_is_judged_within_the_windows(scenario, words):
    assert words in describe_convexity(scenario)
