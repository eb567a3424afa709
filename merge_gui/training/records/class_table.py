"""The instructor's table of results, with a row for each trainee and columns for each exercise."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from statistics import fmean
from typing import NamedTuple

from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.lessons import lessons, task_of
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.stored_score import CURRENT_RULES
from merge_gui.training.records.flags import Flag, exam_flags, lesson_flags
from merge_gui.training.records.progress import (
    EARLIER_RULES,
    attempts_of,
    by_trainee,
    name_key,
    started_text,
)
from merge_gui.training.records.sittings import traffic_key
from merge_gui.wording import format_count

Cell = str | int | float | None

_TOTAL_HEADERS = ("Attempts", "Not finished", "Hints", "Minutes", "Last attempt", "Practice")


class ExerciseResults(NamedTuple):
    """The results of one trainee at one exercise. The field names are headers in the export."""

    attempts: int
    first: int | str | None
    """The points of the first attempt, or `abandoned` or `unfinished`."""
    best: int | None
    result: str
    """`pass`, `fail`, `unfinished` or `not sat`, with the labels of any flags in brackets."""

    def __str__(self) -> str:
        if self.attempts <= 1:
            says_it_all = self.first in (None, "unfinished")
            return self.result if says_it_all else f"{self.result}: {self.first}"
        best = "" if self.best is None else f", best {self.best}"
        return f"{self.result}: first {self.first}{best}, {self.attempts} attempts"


@dataclass(frozen=True)
class ClassTable:
    """The results of a class. `totals`, `results` and `notes` have a row for each of `trainees`."""

    trainees: list[str]
    titles: list[str]
    """The titles of the exercises, one for each column of `results`."""
    totals: list[list[Cell]]
    results: list[list[ExerciseResults | None]]
    notes: list[list[str]]
    """The explanation of each flag in a trainee's results."""

    def for_screen(self) -> tuple[list[str], list[list[object]]]:
        """Return headers and rows with one column per exercise, without the trainees' names."""
        rows = zip(self.totals, self.results, strict=True)
        return [*_TOTAL_HEADERS, *self.titles], [[*totals, *results] for totals, results in rows]

    def for_export(self) -> tuple[list[str], list[list[Cell]]]:
        """Return headers and rows with one value in each cell, for a spreadsheet.

        If any result is flagged, a last column explains the flags.
        """
        headers = ["Trainee", *_TOTAL_HEADERS]
        for title in self.titles:
            headers += [f"{title}: {field}" for field in ExerciseResults._fields]
        not_attempted = [None] * len(ExerciseResults._fields)
        rows = []
        for name, totals, results in zip(self.trainees, self.totals, self.results, strict=True):
            row: list[Cell] = [name, *totals]
            for cells in results:
                row.extend(cells or not_attempted)
            rows.append(row)
        if any(self.notes):
            headers.append("Notes")
            for row, notes in zip(rows, self.notes, strict=True):
                row.append(" ".join(notes) or None)
        return headers, rows


def class_table(attempts: Sequence[Attempt]) -> ClassTable:
    """Build the table from attempts that are given oldest first.

    Exams come first among the exercises, then the lessons in their order, then the rest by title.
    """
    by_task: dict[Exercise, list[Attempt]] = {}
    for each in attempts:
        if not each.exercise.is_practice:
            by_task.setdefault(task_of(each.exercise), []).append(each)
    lesson_order = {lesson.task: number for number, lesson in enumerate(lessons())}
    tasks = sorted(
        by_task,
        key=lambda task: (task.exam is None, lesson_order.get(task, len(lesson_order)), task.title),
    )
    titles = list(_unique_titles(tasks, by_task))
    trainees = by_trainee(attempts)
    results: list[list[ExerciseResults | None]] = [[] for _ in trainees]
    notes: list[list[str]] = [[] for _ in trainees]
    for task, title in zip(tasks, titles, strict=True):
        sittings = _sittings_of_traffic(task, attempts) if task.exam else []
        for row, (name, own) in enumerate(trainees.items()):
            played = attempts_of(name, by_task[task])
            if task.exam:
                played.sort(key=_counting_order)
                rest = [each for each in sittings if name_key(each.trainee) != name_key(name)]
                flags = exam_flags(played, own, rest)
            else:
                flags = lesson_flags(played, own)
            results[row].append(_exercise_results(played, flags))
            notes[row] += [f"{title}, {flag.label}: {flag.explanation}" for flag in flags]
    totals = list(map(_totals, trainees.values()))
    return ClassTable(list(trainees), titles, totals, results, notes)


def _sittings_of_traffic(exam: Exercise, attempts: Iterable[Attempt]) -> list[Attempt]:
    traffic = traffic_key(exam)
    return [
        each for each in attempts if each.exercise.exam and traffic_key(each.exercise) == traffic
    ]


def _counting_order(sitting: Attempt) -> tuple[datetime, int]:
    """Of two endings of one sitting the worse counts, whichever was merged first."""
    return sitting.started, sitting.score.points if sitting.score else 0


def _totals(own_attempts: Sequence[Attempt]) -> list[Cell]:
    return [
        len(own_attempts),
        sum(each.score is None for each in own_attempts),
        sum(len(each.hints) for each in own_attempts),
        round(sum(each.spent for each in own_attempts) / 60, 1),
        started_text(own_attempts[-1]),
        _practice_summary([each for each in own_attempts if each.exercise.is_practice]),
    ]


def _unique_titles(
    tasks: Iterable[Exercise], by_task: dict[Exercise, list[Attempt]]
) -> Iterable[str]:
    seen: Counter[str] = Counter()
    for task in tasks:
        title = " ".join(task.title.split())
        if task.exam:
            title += " (exam)"
        elif not task.scoring:
            title += " (old rules)"
        elif _is_replaced_lesson(task, by_task[task]):
            title += " (earlier edition)"
        seen[title] += 1
        yield title + (f" ({seen[title]})" if seen[title] > 1 else "")


def _is_replaced_lesson(task: Exercise, attempts: Iterable[Attempt]) -> bool:
    """Whether an earlier release played `task` under the title of a lesson that now differs."""
    has_changed = any(each.title == task.title and each.task != task for each in lessons())
    return has_changed and all(each.rules < CURRENT_RULES for each in attempts)


def _practice_summary(attempts: Sequence[Attempt]) -> Cell:
    if not attempts:
        return None
    points = [each.score.points for each in attempts if each.score]
    mean = f", mean {fmean(points):.0f}" if points else ""
    earlier = sum(each.score.under_earlier_rules for each in attempts if each.score)
    mark = f" ({earlier} under {EARLIER_RULES})" if earlier else ""
    return format_count(len(attempts), "attempt") + mean + mark


def _exercise_results(attempts: Sequence[Attempt], flags: Sequence[Flag]) -> ExerciseResults | None:
    """Summarise attempts at one exercise. In an exam only the first counts, even if abandoned."""
    labels = list(dict.fromkeys(each.label for each in flags))
    if not attempts:
        return ExerciseResults(0, None, None, f"not sat ({', '.join(labels)})") if labels else None
    first = attempts[0]
    counting = [first] if first.exercise.exam else attempts
    if not any(each.closed for each in counting):
        result = "unfinished"
    elif any(each.passed for each in counting):
        result = "pass"
    else:
        result = "fail"
    if first.interruptions:
        labels.insert(0, "interrupted")
    if labels:
        result += f" ({', '.join(labels)})"
    unscored = "abandoned" if first.abandoned else "unfinished"
    return ExerciseResults(
        attempts=len(attempts),
        first=first.score.points if first.score else unscored,
        best=max((each.score.points for each in attempts if each.score), default=None),
        result=result,
    )
