import pytest
from PySide6.QtCore import QPointF

from merge_gui.views.plots.criterion.kind_box import KindBox
from merge_gui.views.plots.criterion.panel import CriterionPanel
from solvers import CRITERIA, Quadratic, Ravine, ThreeZone
from tests.merge_gui.views.bench import Key, flow
from tests.merge_gui.views.user import knob

SLIDERS = [(kind, each.name) for kind in CRITERIA for each in CRITERIA[kind].parameters]
HANDLES = [(kind, at) for kind in CRITERIA for at in range(len(CRITERIA[kind]().handles()))]


@pytest.fixture
def tuning(bench):
    return lambda criterion: bench(CriterionPanel, flow(0, 20, 40, criterion=criterion), (420, 480))


def changed(criterion, before):
    return {name for name, value in criterion.values().items() if value != before.values()[name]}


@pytest.mark.parametrize(("kind", "name"), SLIDERS)
def test_a_slider_drag_changes_its_parameter_in_one_undo_step(tuning, kind, name):
    default = CRITERIA[kind]()
    user = tuning(default)
    control = user.panel.sliders[name]
    user.drag(control.slider, knob(control.slider), (40, 0))
    assert changed(user.scenario.criterion, default) == {name}
    assert control.field.value() == user.scenario.criterion.values()[name] > default.values()[name]
    assert user.panel.plot.criterion == user.scenario.criterion
    assert user.undo_steps == 1
    user.document.undo_stack.undo()
    assert control.field.value() == default.values()[name]


@pytest.mark.parametrize(("kind", "place"), HANDLES)
def test_a_handle_follows_the_mouse_in_one_undo_step(tuning, kind, place):
    default = CRITERIA[kind]()
    user, handle = tuning(default), default.handles()[place]
    plot = user.panel.plot
    start = plot.handle_position(handle)
    x, height = plot.to_values(start + QPointF(15, -20))
    user.drag(plot, start, (15, -20))
    criterion = user.scenario.criterion
    moved = criterion.handles()[place]
    assert changed(criterion, default) == {handle.sideways, handle.upward} - {None}
    assert moved.x == pytest.approx(x if handle.sideways else handle.x, abs=1.5)
    if handle.upward:
        assert criterion(moved.x) == pytest.approx(height, rel=0.05)
    assert user.undo_steps == 1


def test_escape_cancels_the_drag_of_a_slider_and_of_a_handle(tuning):
    user = tuning(Ravine())
    control, plot = user.panel.sliders["xi"], user.panel.plot
    user.drag(control.slider, knob(control.slider), (60, 0), cancel=True)
    user.drag(plot, plot.handle_position(Ravine().handles()[1]), (0, 40), cancel=True)
    assert user.scenario.criterion == plot.criterion == Ravine()
    assert control.field.value() == 5000
    assert user.undo_steps == 0


def test_eta_and_delta_push_each_other_without_a_complaint(tuning):
    user = tuning(Ravine())
    eta, delta = (user.panel.sliders[name].field for name in ("eta", "delta"))
    user.type(eta, "50")
    assert (eta.value(), delta.value()) == (50, 51)
    user.type(delta, "0")
    assert user.scenario.criterion == Ravine(eta=0, delta=1)
    user.type(delta, "0")
    assert (eta.value(), delta.value()) == (0, 1)
    assert user.refusals == []


def test_a_kind_comes_back_with_its_values_in_any_box_until_another_file_is_opened(tuning):
    user = tuning(Ravine(xi=777))
    user.pick(user.panel.kind_box, "Three-zone")
    assert user.scenario.criterion == ThreeZone()
    assert list(user.panel.sliders) == ["k_minus", "k_plus1", "k_plus2", "delta"]
    user.pick(KindBox(user.document), "Ravine")
    assert user.scenario.criterion == Ravine(xi=777)
    user.document.load(flow(0, criterion=Quadratic()))
    user.pick(user.panel.kind_box, "Ravine")
    assert user.scenario.criterion == Ravine()


def test_every_aircraft_has_a_mark_and_a_far_one_does_not_flatten_the_ridge(bench):
    user = bench(CriterionPanel, flow(0, 0, 0, 0, decelerate=600))
    plot = user.panel.plot
    assert len(plot.dots.points) == 4
    assert not plot.dots.inside.all()
    assert plot.limits.top < 2 * Ravine().xi
    user.click(user.panel.show_all)
    assert plot.dots.inside.all()
    assert plot.dots.points[:, 1].sum() == user.document.result.cost


def test_a_dot_names_and_selects_its_aircraft(bench):
    user = bench(CriterionPanel, flow(0, 10, criterion=Quadratic()))
    plot = user.panel.plot
    user.move(plot, plot.to_pixels(40, 1600))
    assert "B: +40 s" in plot.toolTip()
    user.click(plot, plot.to_pixels(40, 1600))
    assert user.document.selection == ("B",)


def test_dots_are_dimmed_until_the_new_schedule_arrives(tuning):
    user = tuning(Ravine())
    user.keys(Key.Key_Right, on=user.panel.sliders["xi"].slider)
    assert all(each.opacity < 1 for each in user.panel.plot.dots.strokes())
    user.solve()
    assert all(each.opacity == 1 for each in user.panel.plot.dots.strokes())


@pytest.mark.parametrize(("kind", "name"), SLIDERS)
def test_the_handles_stay_in_sight_at_extreme_values(tuning, kind, name):
    user = tuning(CRITERIA[kind]())
    for text in ("1000000000", "0.000000001", "0"):
        user.type(user.panel.sliders[name].field, text)
        criterion = user.scenario.criterion
        assert all(
            user.panel.plot.limits.contains(h.x, criterion(h.x)) for h in criterion.handles()
        )


def test_a_hidden_panel_catches_up_when_shown(tuning):
    user = tuning(Ravine())
    user.panel.hide()
    user.edit(criterion=ThreeZone())
    assert user.panel.plot.criterion == Ravine()
    user.panel.show()
    assert user.panel.plot.criterion == ThreeZone()
