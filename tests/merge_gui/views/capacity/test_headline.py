"""Choosing an operation and a baseline in the Capacity workspace."""

import pytest

from merge_gui.views.capacity.operated import panel
from solvers import Aircraft, Scenario, UniformSeparation
from solvers.studies import Design, Study
from tests.merge_gui.views.capacity.test_operated_workspace import finished

QUEUE = Scenario(
    [Aircraft("A", 0, accelerate=0, decelerate=1800)], UniformSeparation(180), order="nominal"
)


@pytest.fixture
def open_study(user, monkeypatch):
    monkeypatch.setattr(panel, "available_cores", lambda: 1)

    def open_study(**settings):
        user.load(QUEUE.replace(study=Study(**settings)))
        user.window.workspaces.switch_to("capacity")
        finished(user.window.workspaces.capacity.operated)
        return user.window.workspaces.capacity

    return open_study


def choose(box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())


def test_the_headline_shows_both_operations_until_one_is_chosen(user, open_study):
    capacity = open_study(hours=2)
    main, other = capacity.operated.headlines.main, capacity.operated.headlines.other
    assert other.isVisible()
    assert "Zurich and Schiphol" in main.title.text()
    assert (main.second_figure.text(), other.second_figure.text()) == ("16.7", "18.9")
    tight_figure = other.figure.text()

    choose(capacity.form.operation.box, "Tight, like Heathrow")
    finished(capacity.operated)
    assert (main.figure.text(), other.isVisible()) == (tight_figure, False)
    assert capacity.form.fields["operation.buffer"].value() == 10.5
    user.document.undo()
    finished(capacity.operated)
    assert other.isVisible()


def test_the_chosen_baseline_outlives_a_new_name(user, open_study):
    slow = Design("Slow", QUEUE.replace(separation=UniformSeparation(300)))
    capacity = open_study(hours=12, operation_chosen=True, designs=[Design("Now", QUEUE), slow])
    designs = capacity.operated.designs
    capacity.operated.tabs.setCurrentWidget(designs)
    assert designs.verdict.text().startswith("An interval of 300 s in place of 180 s costs")
    choose(designs.baseline, "Slow")
    designs.table.selectRow(1)
    designs.name.setText("Old")
    user.click(designs.rename)
    finished(capacity.operated)
    assert designs.baseline.currentText() == "Old"
    assert designs.verdict.text().startswith("An interval of 180 s in place of 300 s saves")
