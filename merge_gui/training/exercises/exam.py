"""The release code of an exam, with which the instructor unlocks the trainees' debriefs."""

import hashlib
import secrets
from dataclasses import dataclass
from typing import Self

from solvers import ScenarioError, validation

SHORTEST_CODE = 6
_HASH_ROUNDS = 100_000


@dataclass(frozen=True)
class Exam:
    """Marks an exercise as an exam, and checks its release code.

    Trainees are given the exercise's file, so only a salted digest of the code is stored.
    """

    salt: str
    digest: str

    def __post_init__(self) -> None:
        validation.name(self.salt, "salt")
        validation.name(self.digest, "digest")

    @classmethod
    def released_by(cls, code: str) -> Self:
        """Return an exam that `code` unlocks. Raises `ScenarioError` if the code is too short."""
        if len(_normalised(code)) < SHORTEST_CODE:
            raise ScenarioError(
                f"an exam needs a release code of at least {SHORTEST_CODE} characters"
            )
        salt = secrets.token_hex(8)
        return cls(salt, _digest(code, salt))

    def accepts(self, code: str) -> bool:
        return _digest(code, self.salt) == self.digest


def _normalised(code: str) -> str:
    """Drop capitals and spaces, which a class cannot hear when the code is read out."""
    return "".join(code.split()).casefold()


def _digest(code: str, salt: str) -> str:
    return hashlib.pbkdf2_hmac(
        "sha256", _normalised(code).encode(), salt.encode(), _HASH_ROUNDS
    ).hex()
