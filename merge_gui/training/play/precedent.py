"""An earlier sight of an exercise's traffic, which is stored with the attempt that followed it.

The field names are keys in the attempts file and in the records.
"""

from dataclasses import dataclass
from datetime import datetime

WATCHED = "watched"
"""The best play was shown."""
PLAYED = "played"
"""The traffic was played, outside an exam."""
SAT = "sat"
"""The traffic was played in an exam."""
PRECEDENT_KINDS = (WATCHED, PLAYED, SAT)


@dataclass(frozen=True)
class Precedent:
    """At `when`, someone under `name` saw the same traffic in the exercise called `title`."""

    kind: str
    """One of `PRECEDENT_KINDS`."""
    name: str
    title: str
    when: datetime
