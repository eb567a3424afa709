import pytest
from PySide6.QtWidgets import QScrollArea

from merge_gui.views.explore.sweep import SweepPanel
from solvers import Asymmetric, Quadratic, Ravine, measure, solve
from tests.merge_gui.views.bench import Key, flow


@pytest.fixture
def user(bench):
    # B either waits 80 s behind A, or gains 100 s to pass ahead.
    scenario = flow(0, 10, criterion=Asymmetric()).replace_aircraft(0, pinned=0)
    user = bench(SweepPanel, scenario.replace_aircraft(1, accelerate=100), (1200, 650))
    user.type(user.panel.first.points, "11")
    user.studied()
    return user


def test_the_curves_hold_the_figures_and_mark_the_change_of_order(user):
    cost, delay, _, overtakes = user.panel.curves
    assert cost.curves[0].yData.tolist() == [0] + [80] * 10
    assert [each.yData[-1] for each in delay.curves] == [40, 80]
    assert overtakes.curves[0].yData.tolist() == [1] + [0] * 10
    assert cost.changes.xData.tolist() == [0.5, 0.5]


def test_a_click_adopts_the_value_and_keeps_the_sweep(user):
    plot, findings = user.panel.curves[0], user.panel.findings
    user.move(plot, plot.to_pixels(7.2, 40))
    assert user.panel.read_out.text().startswith("K₋ = 7 /s: cost 80 · mean delay 40 s")
    user.click(plot, plot.to_pixels(7.2, 40))
    assert user.scenario.criterion == Asymmetric(k_minus=7)
    user.keys(Key.Key_Left, Key.Key_Return)
    assert user.scenario.criterion == Asymmetric(k_minus=6)
    assert (user.panel.findings, user.panel.stale, user.undo_steps) == (findings, False, 2)


def test_a_change_to_a_held_parameter_dims_the_sweep_and_runs_it_again(user):
    curve = user.panel.curves[0].curves[0]
    user.edit(criterion=Asymmetric(k_plus=2))
    assert curve.opacity() < 1
    user.studied()
    assert (curve.opacity(), curve.yData[-1]) == (1, 160)


def test_two_parameters_give_a_map_whose_impossible_cells_are_refused(bench):
    user = bench(SweepPanel, flow(0, 60, 130), (1200, 650))
    panel = user.panel
    user.pick(panel.second.parameter, "δ  Least correction")
    for field, text in ((panel.first.points, 4), (panel.second.points, 3), (panel.second.high, 41)):
        user.type(field, str(text))
    user.studied()
    assert "8 of 8 schedules are proved optimal. 4 more are blank" in panel.status.text()
    user.click(panel.map, panel.map.to_pixels(30, 21))
    assert "less than delta" in user.refusals[0]
    user.click(panel.map, panel.map.to_pixels(10, 41))
    assert user.scenario.criterion == Ravine(eta=10, delta=41)
    assert panel.findings.samples[1, 2].figures == measure(
        user.scenario, solve(user.scenario).times
    )
    user.pick(panel.figure, "Overtakes")
    assert panel.map.figure.field == "overtakes"


def test_the_border_on_a_map_runs_between_the_two_orders(user):
    panel = user.panel
    user.pick(panel.second.parameter, "K₊  Delay cost")
    for field, text in ((panel.second.points, 2), (panel.second.low, 1), (panel.second.high, 2)):
        user.type(field, str(text))
    user.studied()
    ends = list(zip(*panel.map.changes.getData(), strict=True))
    assert sorted(map(sorted, zip(ends[::2], ends[1::2], strict=True))) == [
        [(0.5, 0.5), (0.5, 1.5)],
        [(0.5, 1.5), (1.5, 1.5)],
        [(1.5, 1.5), (1.5, 2.5)],
    ]


@pytest.mark.parametrize(
    ("scenario", "guidance"),
    [
        (flow(), "Add aircraft"),
        (flow(0, 50, criterion=Quadratic()), "no parameter to sweep"),
        (flow(0, 0, 0, decelerate=10), "no safe schedule"),
    ],
)
def test_with_nothing_to_sweep_it_says_why(user, scenario, guidance):
    user.document.load(scenario)
    user.studied()
    assert user.panel.guidance.isVisible()
    assert guidance in user.panel.guidance.text()


def test_every_point_counts_small_corrections_by_the_current_limits(bench):
    user = bench(SweepPanel, flow(0, 60), (1200, 650))
    user.type(user.panel.first.points, "4")
    user.studied()
    findings = user.panel.findings
    counts = []
    for eta in (4, 30):
        user.edit(criterion=Ravine(eta=eta))
        assert user.panel.findings is findings
        samples = findings.samples.values()
        counts.append([measure(user.scenario, each.times).small_corrections for each in samples])
        assert [each.figures.small_corrections for each in samples] == counts[-1]
    assert counts[0] != counts[1]


def test_the_controls_of_two_parameters_are_whole_in_a_small_panel(bench):
    user = bench(SweepPanel, flow(0, 60), (640, 380))
    user.pick(user.panel.second.parameter, "δ  Least correction")
    user.studied()
    area = user.panel.findChild(QScrollArea)
    assert area.verticalScrollBar().isVisible()
    assert area.widget().width() <= area.viewport().width()
