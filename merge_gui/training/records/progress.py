"""Queries on the recorded attempts of a trainee: names, best results and outcomes."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from statistics import fmean

from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.lessons import lessons, task_of
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.stored_score import CURRENT_RULES

GUEST = "Guest"
EARLIER_RULES = "earlier rules"
"""The mark beside a score that an earlier release gave."""


def tidy_name(name: str) -> str:
    """Return the name without leading, trailing or repeated spaces."""
    return " ".join(name.split())


def name_key(name: str) -> str:
    """Return the key by which names are compared, which ignores capitals and stray spaces."""
    return tidy_name(name).casefold()


def by_trainee(attempts: Iterable[Attempt]) -> dict[str, list[Attempt]]:
    """Group attempts by trainee, in alphabetical order, under each name as it was last typed."""
    groups: dict[str, list[Attempt]] = {}
    for attempt in attempts:
        groups.setdefault(name_key(attempt.trainee), []).append(attempt)
    return {groups[key][-1].trainee: groups[key] for key in sorted(groups)}


def attempts_of(trainee: str, attempts: Iterable[Attempt]) -> list[Attempt]:
    """Return the attempts of one trainee, ignoring capitals and stray spaces in the name."""
    return [each for each in attempts if name_key(each.trainee) == name_key(trainee)]


def has_had_name(attempt: Attempt, name: str) -> bool:
    """Whether the attempt is under this name, or was before a correction."""
    return name_key(name) in map(name_key, attempt.names)


def sitting_of(trainee: str, exam: Exercise, attempts: Iterable[Attempt]) -> Attempt | None:
    """Return the one attempt that a trainee has at an exam, or None if there is none yet.

    Its former names count too, so correcting a name does not allow a second attempt.
    """
    for attempt in attempts:
        if has_had_name(attempt, trainee) and attempt.exercise.task == exam.task:
            return attempt
    return None


def best_attempt(exercise: Exercise, attempts: Iterable[Attempt]) -> Attempt | None:
    """Return the attempt with the most points at an exercise, or None if none is scored.

    In an exam only the first scored attempt counts.
    """
    scored = [
        (each.score.points, each)
        for each in attempts
        if each.score is not None and _counts_for(each, exercise)
    ]
    counting = scored[:1] if exercise.exam else scored
    return max(counting, key=lambda pair: pair[0])[1] if counting else None


def _counts_for(attempt: Attempt, exercise: Exercise) -> bool:
    """Whether the attempt is at this exercise, or at the same lesson of an earlier release."""
    played = attempt.exercise
    if played.title != exercise.title:
        return False
    if played.task == exercise.task or task_of(played) == task_of(exercise):
        return True
    is_earlier = played.scoring is None or attempt.rules < CURRENT_RULES
    return is_earlier and played.exam is None and exercise in lessons()


def outcome_text(attempt: Attempt) -> str:
    """Return `passed`, `failed`, `unsafe`, `abandoned` or `unfinished`.

    A note follows if time ran out, or if the attempt was interrupted.
    """
    if attempt.score is None:
        text = "abandoned" if attempt.abandoned else "unfinished"
    elif attempt.passed:
        text = "passed"
    else:
        text = "failed" if attempt.score.safe else "unsafe"
    if attempt.timed_out:
        text += ", time ran out"
    if attempt.interruptions:
        text += ", interrupted"
    return text


def started_text(attempt: Attempt) -> str:
    """Return the attempt's start as a date and time in this machine's time zone."""
    return local_time_text(attempt.started)


def local_time_text(moment: datetime) -> str:
    """Return a date and time, to the minute, in this machine's time zone."""
    return moment.astimezone().strftime("%Y-%m-%d %H:%M")


def points_text(attempt: Attempt) -> str:
    """Return the attempt's points, marked if earlier rules gave them. It is empty if unscored."""
    if attempt.score is None:
        return ""
    mark = f" ({EARLIER_RULES})" if attempt.score.under_earlier_rules else ""
    return f"{attempt.score.points}{mark}"


def running_mean(points: Sequence[int], count: int) -> list[float]:
    """Return, for each score, the mean of the last `count` scores up to and including it."""
    return [fmean(points[max(end - count, 0) : end]) for end in range(1, len(points) + 1)]


def byline(attempt: Attempt) -> str:
    """Return whose attempt it is and when it began, marked if earlier rules scored it."""
    parts = [attempt.trainee, started_text(attempt)]
    if attempt.score and attempt.score.under_earlier_rules:
        parts.append(f"Scored under {EARLIER_RULES}")
    return " · ".join(parts)
