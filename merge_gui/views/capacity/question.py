"""A cache for the input of a study, which is derived from the document's scenario."""

from collections.abc import Callable
from typing import Generic, TypeVar

from merge_gui.state.document import Document
from solvers import Scenario, ScenarioError

_Input = TypeVar("_Input")


class CachedQuestion(Generic[_Input]):
    """Derives a study's input from the scenario, once for each version of the scenario."""

    def __init__(self, document: Document, derive: Callable[[Scenario], _Input | None]) -> None:
        """`derive` raises `ScenarioError` if the scenario or its settings allow no study."""
        self._document = document
        self._derive = derive
        self._scenario: Scenario | None = None
        self._asked: _Input | None = None
        self._obstacle = ""

    @property
    def asked(self) -> _Input | None:
        """The study's input, or None if there is nothing to study."""
        self._update()
        return self._asked

    @property
    def obstacle(self) -> str:
        """A sentence that says why no study is possible, or an empty string."""
        self._update()
        return self._obstacle

    def _update(self) -> None:
        if (scenario := self._document.scenario) is self._scenario:
            return
        self._scenario = scenario
        try:
            asked = self._derive(scenario)
            self._obstacle = ""
        except ScenarioError as error:
            asked = None
            self._obstacle = f"No study is possible: {error}."
        # Keep the old object if it is equal, because an object compares with itself at once.
        if asked != self._asked:
            self._asked = asked
