"""The two ways in which a recorded attempt may change: by more play, or by a corrected name."""

from merge_gui.training.play.attempt import Attempt


def superseding_attempt(offered: Attempt, known: Attempt | None) -> Attempt | None:
    """Return the attempt to store when `offered` has the id of `known`, or None to keep `known`.

    `known` is None for a new id. A recorded attempt only advances and never loses a hint, whether
    the offer comes from a second window or from a merged file.
    """
    if known is None:
        return offered
    if known.closed or offered.exercise != known.exercise:
        return None
    is_behind = _progress_key(offered) < _progress_key(known)
    keeps_all_hints = offered.hints[: len(known.hints)] == known.hints
    if is_behind or not keeps_all_hints:
        return None
    offered = offered.replace(interruptions=max(offered.interruptions, known.interruptions))
    if known.signed_as:
        offered = offered.replace(trainee=known.trainee, signed_as=known.signed_as)
    return None if offered == known else offered


def with_corrected_name(attempt: Attempt, name: str) -> Attempt:
    """Return the attempt under a corrected name. The original name is kept in `signed_as`."""
    original = attempt.signed_as or attempt.trainee
    return attempt.replace(trainee=name, signed_as="" if original == name else original)


def _progress_key(attempt: Attempt) -> tuple[int, ...]:
    """Return a key that orders two copies of an attempt by how far they have been played."""
    return attempt.closed, attempt.submitted, len(attempt.hints), attempt.spent
