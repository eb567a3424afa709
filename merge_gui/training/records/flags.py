"""Flags on a trainee's results: what an instructor should know before relying on a score.

A flag states what the records show, and never changes a result. Records cannot tell a second name
from a second student on a shared computer, so the words do not say who did it.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.precedent import PLAYED, SAT, WATCHED, Precedent
from merge_gui.training.records.progress import (
    EARLIER_RULES,
    local_time_text,
    name_key,
    outcome_text,
    started_text,
    tidy_name,
)
from merge_gui.training.records.sittings import as_precedent, first_of_each, traffic_key

LIMITS_OF_RECORDS = (
    "A flag is a reason to ask, not a finding. A result without one is no proof either: records on "
    "a student’s own computer can be deleted or edited, and do not show who sat there or what was "
    "seen elsewhere. Supervise an exam that matters."
)
_SIMILAR_SPELLING = 0.8
"""The share of their letters that two names have in common if they are called similar."""
_WHAT_HAPPENED = {
    WATCHED: "The best play of this traffic was watched",
    PLAYED: "This traffic was practised",
    SAT: "This traffic was sat as an exam",
}
_LABELS_UNDER_OWN_NAME = {WATCHED: "watched first", PLAYED: "practised first", SAT: "repeat"}
_LABELS_UNDER_OTHER_NAMES = {
    WATCHED: "watched on that computer",
    PLAYED: "practised on that computer",
    SAT: "shared computer",
}


class Flag(NamedTuple):
    """A short label for a table, and the sentences that explain it."""

    label: str
    explanation: str


def flags_of_attempt(attempt: Attempt) -> list[Flag]:
    """Return the flags that one attempt shows without any other, for its debrief."""
    names = _name_keys([attempt])
    flags = [*rename_flags([attempt]), *_own_precedent_flags(attempt.precedents, names)]
    if attempt.exercise.exam:
        flags += _other_precedent_flags(attempt.precedents, names, [])
    flags += _begun_earlier_flags([attempt])
    return flags


def lesson_flags(played: Sequence[Attempt], own: Sequence[Attempt]) -> list[Flag]:
    """Return the flags on the attempts `played` at an exercise that is not an exam.

    `own` are all the attempts of their trainee. Both are given oldest first.
    """
    names = _name_keys(own)
    flags = list(_earlier_rules_flags(played))
    for number, attempt in enumerate(played, 1):
        if viewings := [each for each in attempt.precedents if name_key(each.name) in names]:
            label = "watched first" if number == 1 else f"watched before attempt {number}"
            return [*flags, Flag(label, _precedent_sentence(viewings[0]))]
    return flags


def exam_flags(
    sat: Sequence[Attempt], own: Sequence[Attempt], rest: Sequence[Attempt]
) -> list[Flag]:
    """Return the flags on a trainee's sittings `sat` of an exam, of which there may be none.

    `own` are all the attempts of that trainee, and `rest` the sittings of the same traffic that
    are under other trainees' names. All are given oldest first.
    """
    names = _name_keys(own)
    linked = [each for each in rest if _name_keys([each]) & names]
    flags = [*_earlier_rules_flags(sat), *_begun_earlier_flags(sat), *rename_flags(sat)]
    if len(sat) > 1:
        listed = "; ".join(map(_sitting_text, sat))
        flags.append(Flag("repeat", f"{len(sat)} sittings, of which the first counts: {listed}."))
    for each in linked:
        explanation = (
            f"A sitting that is now under {_quoted(each.trainee)} shares a name with this trainee: "
            f"{_sitting_text(each)}. It may be this trainee’s, or another’s under a wrong name."
        )
        flags.append(Flag("possible repeat" if sat else "renamed away", explanation))
    if not sat:
        return flags
    explained = {as_precedent(each) for each in (*sat, *linked)}
    precedents = [each for each in _precedents_of(sat[0], own) if each not in explained]
    flags += _own_precedent_flags(precedents, names)
    return [*flags, *_other_precedent_flags(precedents, names, rest)]


def _precedents_of(sitting: Attempt, own: Sequence[Attempt]) -> tuple[Precedent, ...]:
    """Return a sitting's precedents, with those that the trainee's other computers show."""
    traffic = traffic_key(sitting.exercise)
    names = _name_keys(own)
    found = list(sitting.precedents)
    for attempt in own:
        if traffic_key(attempt.exercise) == traffic:
            sights = [as_precedent(attempt), *attempt.precedents]
            found += [
                each
                for each in sights
                if each.when < sitting.started and name_key(each.name) in names
            ]
    return first_of_each(found)


def _earlier_rules_flags(attempts: Sequence[Attempt]) -> Iterator[Flag]:
    scores = [each.score for each in attempts if each.score]
    earlier = [str(each.points) for each in scores if each.under_earlier_rules]
    if earlier:
        yield Flag(
            EARLIER_RULES if len(earlier) == len(scores) else f"partly {EARLIER_RULES}",
            f"Scored under {EARLIER_RULES}, and not checked against the log: {', '.join(earlier)}.",
        )


def _begun_earlier_flags(attempts: Iterable[Attempt]) -> Iterator[Flag]:
    for each in attempts:
        if each.score and each.rules < each.score.rules:
            explanation = "It was begun in an earlier release, and scored under later rules."
            yield Flag(f"begun under {EARLIER_RULES}", explanation)


def rename_flags(attempts: Iterable[Attempt]) -> Iterator[Flag]:
    """Yield a flag for each attempt that has had another name, capitals and spaces aside."""
    for attempt in attempts:
        if len(_name_keys([attempt])) > 1:
            signed, *later = map(_quoted, attempt.names)
            corrections = ", then to ".join(later)
            yield Flag(
                "renamed", f"It was made under the name {signed}, and renamed to {corrections}."
            )


def _own_precedent_flags(precedents: Iterable[Precedent], names: set[str]) -> Iterator[Flag]:
    for each in precedents:
        if name_key(each.name) in names:
            yield Flag(_LABELS_UNDER_OWN_NAME[each.kind], _precedent_sentence(each))


def _other_precedent_flags(
    precedents: Iterable[Precedent], names: set[str], sittings: Iterable[Attempt]
) -> Iterator[Flag]:
    others = [each for each in precedents if name_key(each.name) not in names]
    outcomes = {as_precedent(each): f", {outcome_text(each)}" for each in sittings}
    for kind, label in _LABELS_UNDER_OTHER_NAMES.items():
        listed = "; ".join(
            f"{_quoted(each.name)} ({local_time_text(each.when)}{outcomes.get(each, '')})"
            for each in others
            if each.kind == kind
        )
        if listed:
            yield Flag(
                label,
                f"{_WHAT_HAPPENED[kind]} earlier on that computer, under {listed}. "
                "That is usual where students share a computer.",
            )
    for name in dict.fromkeys(each.name for each in others):
        if any(_are_similar(name, own_name) for own_name in names):
            yield Flag(
                "similar name",
                f"{_quoted(name)} may be another spelling of this name, or another student.",
            )


def _precedent_sentence(precedent: Precedent) -> str:
    return (
        f"{_WHAT_HAPPENED[precedent.kind]} before, in {_quoted(precedent.title)}, under the name "
        f"{_quoted(precedent.name)}, on {local_time_text(precedent.when)}."
    )


def _sitting_text(sitting: Attempt) -> str:
    points = f" with {sitting.score.points}" if sitting.score else ""
    signed = _quoted(sitting.names[0])
    return f"signed {signed} on {started_text(sitting)}, {outcome_text(sitting)}{points}"


def _name_keys(attempts: Iterable[Attempt]) -> set[str]:
    return {name_key(name) for each in attempts for name in each.names}


def _are_similar(one: str, other: str) -> bool:
    """Whether two names are spelt nearly alike. Numbered names, as of seats, are not."""
    if re.findall(r"\d+", one) != re.findall(r"\d+", other):
        return False
    return SequenceMatcher(None, _letters(one), _letters(other)).ratio() >= _SIMILAR_SPELLING


def _letters(name: str) -> str:
    """Return a name's words in alphabetical order, without accents, capitals or punctuation."""
    words = unicodedata.normalize("NFKD", name).casefold().split()
    return "".join(sorted("".join(filter(str.isalnum, word)) for word in words))


def _quoted(text: str) -> str:
    return f"“{tidy_name(text)}”"
