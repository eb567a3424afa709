from PySide6.QtWidgets import QLabel

from merge_gui.training.exercises.events import Priority
from merge_gui.training.exercises.exam import Exam
from merge_gui.training.exercises.exercise import Aids
from merge_gui.views.train.authoring.exercise_dialog import ExerciseDialog
from tests.merge_gui.training.plays import live
from tests.merge_gui.training.scope.flying import TROMBONE, first_of
from tests.merge_gui.views.train.hands import click, settle


def form_for(train, draft):
    train.edit_exercise(draft)
    return train.findChild(ExerciseDialog)


def test_ticking_exam_switches_aids_off_and_unticking_brings_back_the_chosen_ones(train):
    form = form_for(train, first_of(TROMBONE, 2).replace(aids=Aids(hints=False)))
    boxes = form.hints, form.scope.aids["time_to_lose"], form.scope.aids["ladder"]
    form.scoring.is_exam.click()
    assert [box.isChecked() for box in boxes] == [False, False, True]
    form.scoring.is_exam.click()
    assert [box.isChecked() for box in boxes] == [False, True, True]
    form.hints.click()
    form.scoring.is_exam.click()
    form.scoring.code.setText("blue heron")
    exam = form.exercise()
    assert (exam.aids.hints, exam.scope.time_to_lose) == (False, False)


def test_the_form_and_the_briefing_show_the_running_time(train):
    an_hour = live(*range(1000, 4241, 360))
    form = form_for(train, an_hour)
    assert "about 60 min" in form.running_time.text()
    form.limit.setValue(12)
    assert not form.limit_warning.isVisible()
    form.scoring.is_exam.click()
    assert form.limit_warning.isVisible()
    assert "Allow at least 60 min" in form.limit_warning.text()
    train.home.show_briefing(an_hour.replace(exam=Exam("salt", "digest"), time_limit=720))
    labels = train.home.lessons.briefing.findChildren(QLabel)
    assert any("must average × 5" in each.text() for each in labels)


def test_new_traffic_takes_the_events_along_and_can_be_undone(qtbot, train):
    draft = first_of(TROMBONE, 3)
    draft = draft.replace(events=[Priority(draft.opening, draft.scenario.ids[1], 3)])
    form = form_for(train, draft)
    form.traffic.difficulty.setCurrentIndex(0)
    form.traffic.count.setValue(4)
    click(form.traffic.make_button)
    settle(qtbot, form.runner)
    made = form.exercise()
    assert (len(made.scenario), made.title) == (4, draft.title)
    assert made.events[0].id in made.scenario.ids
    assert "of the 4 aircraft must lose or gain" in form.verdict.text.text()
    click(form.traffic.undo_button)
    assert form.exercise() == draft
    assert not form.traffic.undo_button.isEnabled()
