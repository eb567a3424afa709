"""The two ways in which a recorded attempt may change: by more play, or by a corrected name."""

import uuid
from collections.abc import Iterable

from merge_gui.training.play.attempt import Attempt


def superseding_attempt(offered: Attempt, known: Attempt | None) -> Attempt | None:
    """Return the attempt to store when `offered` has the id of `known`, or None to keep `known`.

    `known` is None for a new id. A recorded attempt only advances, and never loses a hint, a name
    or a precedent, whether the offer comes from a second window or from a merged file.
    """
    if known is None:
        return offered
    if offered.exercise != known.exercise:
        return None
    kept = known
    if _continues(offered, known):
        kept = offered.replace(
            interruptions=max(offered.interruptions, known.interruptions),
            precedents=tuple(dict.fromkeys([*known.precedents, *offered.precedents])),
        )
    kept = _with_names(kept, _joined_names(known.names, offered.names))
    return None if kept == known else kept


def with_corrected_name(attempt: Attempt, name: str) -> Attempt:
    """Return the attempt under a corrected name. It keeps every name that it had before."""
    if name == attempt.trainee:
        return attempt
    return _with_names(attempt, (*attempt.names, name))


def is_same_play(one: Attempt, other: Attempt) -> bool:
    """Whether two copies of an attempt have the same log and the same ending."""
    return (one.log, one.score, one.abandoned) == (other.log, other.score, other.abandoned)


def with_endings_apart(offered: Iterable[Attempt], known: Iterable[Attempt]) -> list[Attempt]:
    """Return attempts to merge, in which a second ending of an exam sitting has an id of its own.

    An unfinished sitting can be copied to another computer and finished on both. Under one id, the
    ending that was merged first would hide the other.
    """
    endings = {each.id: each for each in known if each.exercise.exam and each.closed}
    result = []
    for attempt in offered:
        if attempt.exercise.exam and attempt.closed:
            attempt = attempt.replace(id=_id_of_ending(attempt, endings))
            endings.setdefault(attempt.id, attempt)
        result.append(attempt)
    return result


def _id_of_ending(sitting: Attempt, endings: dict[str, Attempt]) -> str:
    for each in endings.values():
        same_start = (each.started, each.names[0]) == (sitting.started, sitting.names[0])
        if same_start and is_same_play(each, sitting) and each.exercise == sitting.exercise:
            return each.id
    return uuid.uuid4().hex if sitting.id in endings else sitting.id


def _continues(offered: Attempt, known: Attempt) -> bool:
    if known.closed or _progress_key(offered) < _progress_key(known):
        return False
    offered_hints = [(each.step, each.text) for each in offered.hints]
    return offered_hints[: len(known.hints)] == [(each.step, each.text) for each in known.hints]


def _progress_key(attempt: Attempt) -> tuple[int, ...]:
    """Return a key that orders two copies of an attempt by how far they have been played."""
    return attempt.closed, attempt.submitted, len(attempt.hints), attempt.spent


def _joined_names(known: tuple[str, ...], offered: tuple[str, ...]) -> tuple[str, ...]:
    """Join the names of two copies. If each was corrected in its own way, the known name stands."""
    if offered[: len(known)] == known:
        return offered
    unseen = [name for name in offered if name not in known]
    return (*known[:-1], *unseen, known[-1])


def _with_names(attempt: Attempt, names: tuple[str, ...]) -> Attempt:
    signed_as = names[0] if len(names) > 1 else ""
    return attempt.replace(trainee=names[-1], signed_as=signed_as, interim_names=names[1:-1])
