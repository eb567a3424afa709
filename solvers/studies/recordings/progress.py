"""Progress reports and stopping, for the stages of a review."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeVar

from solvers.studies.workers import Stop, never

_Item = TypeVar("_Item")
_REPORTS_PER_LOOP = 50

OnProgress = Callable[[float, str], None]
"""Receives the share of the work that is done, from 0 to 1, and the name of the present stage."""


class ReviewStopped(Exception):
    """Raised when the reading or the review of a recording is stopped. It gives no figures."""


@dataclass(frozen=True)
class Stage:
    """A part of the work, which takes the progress bar from `first` to `last`."""

    stop: Stop = never
    on_progress: OnProgress | None = None
    name: str = ""
    first: float = 0
    last: float = 1

    def part(self, first: float, last: float, name: str = "") -> Self:
        """Return the stage that runs from the share `first` to the share `last` of this one."""
        return replace(self, name=name or self.name, first=self._at(first), last=self._at(last))

    def check(self) -> None:
        """Raise `ReviewStopped` if the user has asked to stop."""
        if self.stop():
            raise ReviewStopped

    def report(self, share: float) -> None:
        """Report that `share` of this stage is done. Raises `ReviewStopped` after a stop."""
        self.check()
        if self.on_progress is not None:
            self.on_progress(self._at(share), self.name)

    def each(self, items: Sequence[_Item]) -> Iterator[_Item]:
        """Yield `items`, and report the progress. Raises `ReviewStopped` after a stop."""
        items_per_report = max(len(items) // _REPORTS_PER_LOOP, 1)
        for number, item in enumerate(items):
            if number % items_per_report == 0:
                self.report(number / len(items))
            else:
                self.check()
            yield item

    def _at(self, share: float) -> float:
        return self.first + share * (self.last - self.first)
