"""What the records hold about an attempt's traffic, and what a trainee's export must carry."""

import hashlib
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from merge_gui.files.storage.json_fields import compact_json
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.precedent import PLAYED, SAT, Precedent
from merge_gui.training.records.progress import has_had_name, name_key


class Viewing(NamedTuple):
    """A showing of the best play of the traffic that has the key `traffic`."""

    traffic: str
    precedent: Precedent


def traffic_key(exercise: Exercise) -> str:
    """Return a key that an exercise shares with its copies.

    A copy may have another title, other rules, other callsigns and another time of day.
    """
    aircraft = exercise.scenario.aircraft
    first = min(each.nominal for each in aircraft)
    arrivals = sorted(
        (each.nominal - first, each.route or "", each.wake or "") for each in aircraft
    )
    return hashlib.sha256(compact_json(arrivals).encode()).hexdigest()


def as_precedent(attempt: Attempt) -> Precedent:
    """Return an attempt as a precedent for a later one, under the name that was signed."""
    kind = SAT if attempt.exercise.exam else PLAYED
    return Precedent(kind, attempt.names[0], attempt.exercise.title, attempt.started)


def with_precedents(
    attempt: Attempt, attempts: Iterable[Attempt], viewings: Iterable[Viewing]
) -> Attempt:
    """Return an attempt with the earlier sights of its traffic, under any name.

    Every attempt notes the viewings, and an exam sitting notes the other attempts too. No times are
    compared, so setting the computer's clock hides nothing. A closed attempt is left as it is.
    """
    if attempt.closed:
        return attempt
    traffic = traffic_key(attempt.exercise)
    found = [each.precedent for each in viewings if each.traffic == traffic]
    if attempt.exercise.exam:
        others = (each for each in attempts if each.id != attempt.id)
        found += [as_precedent(each) for each in others if traffic_key(each.exercise) == traffic]
    return attempt.replace(precedents=first_of_each([*attempt.precedents, *found]))


def first_of_each(precedents: Iterable[Precedent]) -> tuple[Precedent, ...]:
    """Return the first precedent of each kind, name and title."""
    firsts: dict[tuple[str, str, str], Precedent] = {}
    for each in precedents:
        firsts.setdefault((each.kind, name_key(each.name), each.title), each)
    return tuple(firsts.values())


def attempts_to_hand_in(
    trainee: str, attempts: Sequence[Attempt], viewings: Sequence[Viewing]
) -> list[Attempt]:
    """Return a trainee's attempts, and every sitting of each exam that was sat under that name.

    The sittings are taken under any name, finished or not, and in any copy of the exam.
    """
    sittings = [each for each in attempts if each.exercise.exam]
    exams = {traffic_key(each.exercise) for each in sittings if has_had_name(each, trainee)}
    chosen = []
    for each in attempts:
        is_own = name_key(each.trainee) == name_key(trainee)
        if is_own and each.exercise.exam:
            # An unfinished sitting may be scored elsewhere, out of reach of these records.
            chosen.append(with_precedents(each, attempts, viewings))
        elif is_own or (each.exercise.exam and traffic_key(each.exercise) in exams):
            chosen.append(each)
    return chosen
