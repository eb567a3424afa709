"""The checks before an exam is sat or edited: the candidate's name, and the release code."""

from collections.abc import Iterable

from PySide6.QtWidgets import QWidget

from merge_gui.training.exercises.exam import Exam
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.records.progress import (
    GUEST,
    name_key,
    sitting_of,
    started_text,
    tidy_name,
)
from merge_gui.views.train.widgets.controls import ask_text
from merge_gui.views.widgets.text import show_note


def ask_candidate(parent: QWidget, usual: str) -> str | None:
    """Ask for the candidate's name, suggesting `usual`. Returns None if the user cancels."""
    question = (
        "Your full name. The exam begins as soon as you press OK.\n"
        "Every sitting on this computer goes into the file that you hand in."
    )
    name = "" if usual == GUEST else usual
    while (answer := ask_text(parent, "Sit the exam", question, name)) is not None:
        name = tidy_name(answer)
        if name_key(name) not in ("", name_key(GUEST)):
            return name
        question = "An exam needs your own name. It begins as soon as you press OK."
    return None


def attempt_for_candidate(
    parent: QWidget, name: str, exam: Exercise, attempts: Iterable[Attempt]
) -> Attempt | None:
    """Return the attempt that the candidate may play: a new one, or their unfinished one.

    A candidate who has already finished this exam is told so, and None is returned.
    """
    earlier = sitting_of(name, exam, attempts)
    if earlier is None or not earlier.closed:
        return earlier or Attempt.begin(exam, name)
    when = started_text(earlier)
    show_note(parent, "One attempt only", f"{name} has already sat this exam, on {when}.")
    return None


def ask_release_code(parent: QWidget, exam: Exam) -> bool:
    """Ask for the exam's release code until it is right (True) or the user cancels (False)."""
    question = "This is an exam. Its release code:"
    while (code := ask_text(parent, "Adapt an exam", question, secret=True)) is not None:
        if exam.accepts(code):
            return True
        question = "That is not its release code. Try again:"
    return False
