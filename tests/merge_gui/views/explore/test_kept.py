import pytest
from PySide6.QtWidgets import QInputDialog

from merge_gui.views.explore.kept import KeptPanel
from merge_gui.views.explore.sweep import SweepPanel
from merge_gui.views.plots.criterion.panel import CriterionPanel
from solvers import Asymmetric, Quadratic, Ravine, measure, solve
from solvers.criteria import Formula, NamedCriterion
from tests.merge_gui.views.bench import flow

KEPT = Asymmetric(k_minus=3)


def beside_its_criterion(document):
    panel = KeptPanel(document, criterion := CriterionPanel(document))
    panel.layout().addWidget(criterion)
    return panel


@pytest.fixture
def user(bench):
    user = bench(beside_its_criterion, flow(0, 50, criterion=KEPT), (1300, 900))
    user.type(user.panel.name, "<b>Mine")
    user.pick(user.panel.criterion.kind_box, "Quadratic")
    user.studied()
    return user


def row(user, number):
    table = user.panel.table
    return [table.item(number, column).text() for column in range(table.columnCount())]


def test_both_curves_schedules_and_figures_are_shown(user):
    curve, display = user.panel.criterion.plot.reference_curve, user.panel.timeline.display
    assert curve[:, 1].tolist() == KEPT(curve[:, 0]).tolist() != []
    assert display.assigned.times.tolist() == [-20, 70]
    assert display.overlays[0].times.tolist() == [0, 90]
    assert row(user, 0) == ["Current", "optimal", "800", "80", "20 s", "20 s", "2", "2", "0"]
    assert row(user, 1)[0] == "<b>Mine"
    assert row(user, 2)[2:] == ["−800", "+40", "−20 s", "−20 s", "+1", "+2", "0"]
    assert "differ for 2 of 2" in user.panel.status.text()


def test_all_are_solved_again_for_new_traffic(user):
    user.edit(aircraft=flow(0, 60).aircraft)
    assert user.panel.timeline.display.assigned.stale
    assert set(row(user, 0)[2:] + row(user, 1)[2:]) == {"–"}
    user.studied()
    assert user.panel.timeline.display.overlays[0].times.tolist() == [0, 90]
    assert row(user, 1)[2:4] == ["900", "30"]


def test_use_rename_and_forget_are_edits(user, monkeypatch):
    user.click(user.panel.keep)
    table = user.panel.table
    user.click(table.viewport(), table.visualItemRect(table.item(1, 1)).center())
    user.click(user.panel.use)
    assert user.scenario.criterion == KEPT
    for name in ("Quadratic", " ", "Better"):
        monkeypatch.setattr(QInputDialog, "getText", lambda *_, name=name, **__: (name, True))
        user.click(user.panel.rename)
    assert ["is repeated" in user.refusals[0], "empty" in user.refusals[1]] == [True, True]
    kept = NamedCriterion("Better", KEPT), NamedCriterion("Quadratic", Quadratic())
    assert user.scenario.kept_criteria == kept
    for _ in kept:
        user.click(user.panel.forget)
    user.studied()
    assert user.panel.timeline.display.overlays == ()
    assert len(user.panel.criterion.plot.reference_curve) == 0
    user.document.undo()
    assert user.scenario.kept_criteria == kept[1:]


def test_a_kept_formula_that_is_not_finite_in_these_windows_does_not_apply(user):
    user.edit(kept_criteria=[NamedCriterion("Root", Formula("sqrt(x)"))])
    user.studied()
    assert row(user, 1)[1] == "does not apply"
    user.click(user.panel.use)
    assert "not finite at x = -1 s" in user.refusals[0]
    assert user.scenario.criterion == Quadratic()


@pytest.mark.parametrize(
    ("scenario", "words"),
    [(flow(), "Keep this"), (flow(0, 0, 0, decelerate=10), "no safe schedule")],
)
def test_empty_and_impossible_traffic(user, scenario, words):
    user.document.load(scenario)
    user.studied()
    assert words in user.panel.status.text()


def test_the_trade_off_marks_the_non_dominated_and_a_click_adopts_one(user):
    trade_off = user.panel.trade_off
    user.panel.views.setCurrentWidget(trade_off)
    assert trade_off.front.tolist() == [True, False]
    user.pick(trade_off.up, "Aircraft moved")
    assert trade_off.plot.points.tolist() == [[20, 2], [40, 1]]
    assert trade_off.front.tolist() == [True, True]
    user.click(trade_off.plot.viewport(), trade_off.plot.to_pixels(40, 1))
    assert user.scenario.criterion == KEPT


def test_a_formula_is_swept_and_adopting_a_value_leaves_the_sweep_standing(bench):
    charged = Formula("c*(u > 0) + x^2", {"c": 500})
    user = bench(SweepPanel, flow(0, 50, criterion=charged))
    trade_off = user.panel.trade_off
    user.panel.views.setCurrentWidget(trade_off)
    user.pick(trade_off.up, "Aircraft moved")
    user.studied()
    findings = user.panel.findings
    assert {moved for _, moved in trade_off.plot.points.tolist()} == {1, 2}
    user.click(trade_off.plot.viewport(), trade_off.plot.to_pixels(*trade_off.plot.points[-1]))
    assert user.scenario.criterion.values()["c"] >= 800
    assert not user.panel.stale
    user.edit(criterion=user.scenario.criterion.rewritten("c*(u > 0) + u"))
    user.studied()
    assert user.panel.findings is not findings


def test_small_corrections_are_counted_as_in_the_verdict_whatever_is_kept(user):
    user.edit(kept_criteria=[NamedCriterion("Narrow", Ravine(eta=1, delta=10))])
    user.studied()
    in_verdict = measure(user.scenario, solve(user.scenario).times).small_corrections
    assert row(user, 0)[7] == str(in_verdict) == "2"
    assert user.panel.table.horizontalHeaderItem(7).text() == "Small corrections\n(4–35 s)"


@pytest.mark.parametrize("text", ["-x^2", "x^4", "1000000 - abs(x)", "abs(x)"])
def test_a_kept_curve_stays_on_the_plot_beside_the_ravine(user, text):
    user.edit(criterion=Ravine(), kept_criteria=[NamedCriterion("Other", Formula(text))])
    plot = user.panel.criterion.plot
    assert plot.reference == Formula(text)
    assert plot.limits.contains(*plot.reference_curve.T).all()
    assert plot.limits.top - plot.limits.bottom < 10 * Ravine().xi
