from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QPointF

from merge_gui.files.opening import open_scenario
from merge_gui.state.examples import area_files, example_files
from merge_gui.views.plots.landscape import framing
from merge_gui.views.plots.landscape.panel import LandscapePanel
from merge_gui.views.widgets.picture_export import image_of, svg_of
from merge_gui.views.widgets.theme import DARK, LIGHT, themes
from solvers import Absolute, Iterate, Quadratic, Ravine, Status, UniformSeparation, is_safe, solve
from solvers.studies.landscape.highlights import safe_share
from tests.merge_gui.state.waiting import wait_until
from tests.merge_gui.views.bench import Key, flow
from tests.solvers.random_scenarios import random_scenario


@pytest.fixture
def user(bench):
    return bench(LandscapePanel, flow(0, 30, 300, 1000, 1200))


def pair(user):
    return "".join(user.scenario.ids[index] for index in user.panel.plot.landscape.pair)


def words(user):
    return user.panel.read_out.text()


def pins(user):
    return [each.pinned for each in user.scenario.aircraft[:2]]


def pin_at(user, position):
    user.click(user.panel.plot, position)
    user.click(user.panel.pin)


def test_the_pair_is_a_tight_one_unless_the_selection_says_otherwise(user):
    assert pair(user) == "AB"
    user.document.select(["D"])
    assert pair(user) == "DE"
    user.document.select(["E", "A"])
    assert pair(user) == "AE"
    user.document.select([])
    user.click(user.panel.next)
    assert pair(user) == "BC"
    assert user.document.selection == ("B", "C")


def test_the_pair_outlasts_a_slider_but_not_a_change_of_traffic(bench):
    # Only A and B are too close at 90 s. At 200 s, C and D are too, and they have more room.
    scenario = flow(0, 70, 1000, 1150, criterion=Absolute())
    scenario = scenario.replace_aircraft(0, accelerate=0).replace_aircraft(1, decelerate=150)
    user = bench(LandscapePanel, scenario)
    view = user.panel.plot.view
    user.edit(criterion=Ravine())
    user.solve()
    assert (pair(user), user.panel.plot.view) == ("AB", view)
    user.edit(separation=UniformSeparation(200))
    user.solve()
    assert pair(user) == "AB"
    user.edit(aircraft=user.scenario.replace_aircraft(3, nominal=1151).aircraft)
    user.solve()
    assert pair(user) == "CD"


def test_a_pair_that_is_locked_in_the_queue_is_shown_only_on_request(bench):
    user = bench(LandscapePanel, flow(0, 80, 160, 240, 320, 400, criterion=Quadratic()))
    assert pair(user) in ("AB", "EF")
    user.document.select(["C", "D"])
    assert "Neither of these two can move" in words(user)


def test_a_quarter_or_more_of_every_examples_first_view_is_safe(user):
    for path in set(example_files()) - set(area_files()):
        user.document.load(open_scenario(path).scenario)
        user.solve()
        plot = user.panel.plot
        if user.document.result.safe:
            assert safe_share(plot.landscape, framing.spans(plot.landscape, plot.view)) > 0.25, path


@pytest.mark.parametrize("theme", [DARK, LIGHT], ids=["dark", "light"])
def test_only_the_safe_area_has_colour_and_sets_the_scale(user, theme):
    themes.use(theme)
    plot = user.panel.plot
    picture = plot.grab().toImage()
    safe, unsafe = (picture.pixelColor(plot.to_pixels(*at).toPoint()) for at in ((-45, 50), (3, 2)))
    assert safe.toHsv().hsvSaturationF() > 0.7 > 0.3 > unsafe.toHsv().hsvSaturationF()
    assert plot.ground.scale.low == pytest.approx(user.document.result.cost)


@pytest.mark.parametrize("whole", [False, True])
def test_the_colour_bar_gives_plain_costs_at_their_true_places(bench, whole):
    # The late pair adds a large cost, beside which the first pair's costs differ little.
    user = bench(LandscapePanel, flow(0, 30, 2000, 2000, 2000, 2000, decelerate=500))
    user.document.select(["A", "B"])
    user.panel.whole.setChecked(whole)
    bar = user.panel.plot.bar
    assert bar.title == ("Total cost, log scale" if whole else "Total cost")
    assert len(bar.labels) >= 3
    for share, text in bar.labels.items():
        assert float(text.replace(",", "")) == pytest.approx(bar.scale_shown.height(share))


def test_a_click_only_marks_a_place_and_escape_removes_the_mark(user):
    plot = user.panel.plot
    assert not user.panel.pin.isVisible()
    user.click(plot, plot.to_pixels(-45, 50))
    assert (plot.marked, user.undo_steps, user.panel.pin.isVisible()) == ((-45, 80), 0, True)
    user.keys(Key.Key_Escape)
    assert (plot.marked, user.panel.pin.isVisible()) == (None, False)


@pytest.mark.parametrize("seed", range(12))
def test_muting_covers_exactly_the_unsafe_points(bench, seed):
    user = bench(LandscapePanel, random_scenario(seed, 4, spacing=5), (400, 300))
    user.click(user.panel.whole)
    ground, landscape = user.panel.plot.ground, user.panel.plot.landscape
    x, y = user.scenario.nominal[list(landscape.pair)]
    for first in landscape.rooms[0].seconds:
        for second in landscape.rooms[1].seconds:
            place = QPointF(first - x, second - y)
            muted = ground.clash.contains(place) or ground.blocked.contains(place)
            assert muted != landscape.safe(first, second)


def test_the_heat_map_lies_the_right_way_round(user):
    plot = user.panel.plot
    picture = plot.grab().toImage()
    valley, ridge = (picture.pixelColor(plot.to_pixels(x, 70).toPoint()) for x in (-36, -20))
    assert valley.lightness() > ridge.lightness()
    assert len(plot.ground.contours) > 100


def test_minima_that_tie_for_the_lowest_all_get_a_star(bench):
    marks = bench(LandscapePanel, flow(0, 70)).panel.plot.marks
    assert sorted(marks.minima[: marks.lowest].tolist()) == [[-35, 0], [0, 35]]


def test_the_read_out_gives_times_cost_and_the_reason_for_unsafety(user):
    plot = user.panel.plot
    user.move(plot, plot.to_pixels(20, 10))
    assert plot.point == (20, 40)
    assert "A 00:00:20, B 00:00:40" in words(user)
    assert "unsafe: A is too close to B" in words(user)
    cost = user.scenario.cost([20, 40, 300, 1000, 1200])
    assert f"Cost {cost:,.0f}" in words(user)


def test_a_click_near_a_minimum_pins_the_pair_on_it_and_can_be_undone(user):
    plot = user.panel.plot
    target = plot.minima[1]
    pin_at(user, plot.to_pixels(*plot.marks.minima[1]) + QPointF(3, 3))
    assert pins(user) == list(target.point)
    user.solve()
    assert user.document.result.cost == pytest.approx(target.value)
    user.click(user.panel.unpin)
    assert pins(user) == [None, None]
    user.document.undo_stack.setIndex(0)
    assert user.document.undo_stack.count() == 2


def test_a_click_in_the_unsafe_band_pins_at_its_edge(user):
    user.click(user.panel.whole)
    pin_at(user, user.panel.plot.to_pixels(50, 90))
    assert pins(user) == [40, 130]
    assert is_safe(user.scenario.subset([0, 1]), pins(user))


def test_a_click_lands_on_the_right_times_after_zooming_and_panning(user):
    plot = user.panel.plot
    before, anchor = plot.view, plot.to_pixels(-30, 60)
    user.scroll(plot, anchor, 5)
    assert plot.view.width() < before.width() / 2
    assert plot.to_values(anchor) == pytest.approx((-30, 60), abs=2)
    zoomed = plot.view
    user.drag(plot, anchor, (-60, 0), cancel=True)
    assert plot.view == zoomed
    user.drag(plot, anchor, (-60, 0))
    assert plot.view.left() > zoomed.left()
    assert user.undo_steps == 0
    user.click(plot, plot.to_pixels(-25, 65))
    user.keys(Key.Key_Home)
    assert plot.view.width() == before.width()
    user.click(user.panel.pin)
    assert pins(user) == [-25, 95]


def test_the_keyboard_moves_the_read_out_and_pins(user):
    first, second, *_ = user.document.result.times
    user.keys(Key.Key_Up, Key.Key_Up, Key.Key_Right, Key.Key_Return, on=user.panel.plot)
    assert pins(user) == [None, None]
    user.keys(Key.Key_Space, on=user.panel.pin)
    assert pins(user) == [first + 1, second + 2]


def test_the_objectives_differ_where_the_paper_says(user):
    def height(title, point):
        user.pick(user.panel.objective, title)
        return user.panel.plot.landscape.value(*point)

    assert height("Cost + barriers", (0, 50)) == height("Cost + steep penalty", (50, 50)) == np.inf
    assert height("Cost", (50, 50)) < height("Cost + penalty", (50, 50)) < np.inf
    user.pick(user.panel.objective, "Cost + barriers")
    user.panel.objective.set_options({"barrier_weight": 3, "reduction": 0.5})
    first = user.panel.plot.landscape.terms
    user.keys(Key.Key_Right, on=user.panel.objective.stage)
    assert user.panel.plot.landscape.terms.barrier_weight == first.barrier_weight / 2


def test_another_methods_result_and_path_are_shown_with_what_it_missed(user):
    greedy = solve(user.scenario, "greedy")
    iterates = [Iterate(n, 0, user.scenario.nominal + 60.0 * n, 0, 0) for n in range(4)]
    user.panel.show_result(greedy)
    user.panel.show_path(iterates, 1)
    plot = user.panel.plot
    assert plot.landscape.here == greedy.times[:2]
    assert plot.marks.path.tolist() == [[0, 0], [60, 60]]
    assert plot.view.contains(180, 180)
    assert "less" in words(user)
    user.panel.show_result(None)
    assert plot.landscape.here == user.document.result.times[:2]


def test_it_is_dimmed_and_says_so_while_no_result_follows_an_edit(user):
    plot = user.panel.plot
    user.edit(criterion=Quadratic(), aircraft=user.scenario.aircraft[1:])
    wait_until(lambda: plot.landscape.scenario is user.scenario)
    assert plot.ground.image.opacity() < 1
    assert "Out of date" in words(user)
    user.solve()
    assert plot.ground.image.opacity() == 1


def test_with_no_safe_schedule_it_shows_the_aircraft_at_fault(bench):
    scenario = flow(0, 1, 1000, 1050).replace_aircraft(2, pinned=1000)
    user = bench(LandscapePanel, scenario.replace_aircraft(3, pinned=1050))
    assert user.document.result.status is Status.INFEASIBLE
    assert pair(user) == "CD"
    assert "No safe schedule" in words(user)
    assert not user.panel.plot.marks.safe
    assert user.panel.plot.minima


def test_windows_of_one_second_and_of_six_hours_are_drawn(bench):
    scenario = flow(0, 30, decelerate=21_000)
    user = bench(LandscapePanel, scenario)
    user.click(user.panel.whole)
    assert "Zoom in" in words(user)
    user.edit(aircraft=[each.replace(accelerate=0, decelerate=0) for each in scenario.aircraft])
    user.solve()
    user.click(user.panel.plot)
    assert user.refusals == ["A and B clash at all of their times."]


@pytest.mark.parametrize("nominals", [(), (0,)])
def test_fewer_than_two_aircraft_leave_it_inert(user, nominals):
    user.document.load(flow(*nominals))
    user.click(user.panel.plot)
    user.keys(Key.Key_Up, Key.Key_Return)
    assert user.panel.plot.landscape is None
    assert user.undo_steps == 0


def test_a_hidden_panel_does_no_work(user):
    before = user.panel.plot.landscape
    user.panel.hide()
    user.edit(criterion=Quadratic())
    user.solve()
    assert user.panel.plot.landscape is before
    user.panel.show()
    assert user.panel.plot.landscape.scenario is user.scenario


def test_an_export_has_the_heat_and_names_as_written(bench):
    user = bench(LandscapePanel, flow(0, 30).replace_aircraft(0, id="<b>x&"))
    drawing = svg_of(user.panel.plot).decode()
    assert "<image" in drawing
    assert "&lt;b&gt;x&amp;" in drawing


def test_a_saved_picture_explains_itself_and_shows_no_pointer(user):
    plot = user.panel.plot
    untouched = image_of(plot, 1)
    user.click(plot, plot.to_pixels(-45, 50))
    user.move(plot, plot.to_pixels(-30, 60))
    assert image_of(plot, 1) == untouched
    assert plot.marked == (-45, 80)
    text = " ".join(" ".join(ElementTree.fromstring(svg_of(plot)).itertext()).split())
    for wanted in ("local minimum", "pair too close", "Total cost", "A deviation (s)", "τ = 90 s"):
        assert wanted in text
    assert "Ravine, η = 4 s, δ = 35 s, Ξ = 5000, α = 0.2" in text
