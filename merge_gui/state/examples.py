"""The bundled example scenarios, and the empty scenario of File ▸ New."""

import functools
import json
from pathlib import Path
from typing import NamedTuple

from merge_gui.files.opening import open_scenario
from merge_gui.locations import RESOURCES
from merge_gui.state.editing.edits import DEFAULT_SEPARATION_S
from solvers import Ravine, Scenario, UniformSeparation

CHART_TITLE_PREFIX = "Chart: "
"""Put before the title of each example that has a chart."""
OPENING_EXAMPLE = RESOURCES / "examples" / "00-papers-problem.json"
"""The example that the window shows at its first start."""
_AREAS = RESOURCES / "areas"


class Example(NamedTuple):
    """A bundled example as the menus list it."""

    path: Path
    title: str
    description: str

    @property
    def group(self) -> str:
        """The key of its subject: `areas` for a charted area, or its file name's first digit."""
        return _AREAS.name if self.path.parent == _AREAS else self.path.name[0]


def example_files() -> list[Path]:
    """List the files of all examples, charted areas last."""
    return sorted((RESOURCES / "examples").glob("*.json")) + area_files()


def area_files() -> list[Path]:
    """List the files of the examples that have a chart."""
    return sorted(_AREAS.glob("*.json"))


@functools.cache
def examples() -> tuple[Example, ...]:
    """Return the title and description of every example, in the order of `example_files`."""
    return tuple(map(_read_example, example_files()))


def opening_scenario() -> Scenario:
    """Read the scenario of `OPENING_EXAMPLE`."""
    return open_scenario(OPENING_EXAMPLE).scenario


def new_scenario() -> Scenario:
    """Return a scenario in the paper's setting: one safe interval, no routes, no aircraft yet."""
    return Scenario((), UniformSeparation(DEFAULT_SEPARATION_S), Ravine())


def _read_example(path: Path) -> Example:
    content = json.loads(path.read_text(encoding="utf-8"))
    title = content.get("title", path.stem)
    if path.parent == _AREAS:
        title = CHART_TITLE_PREFIX + title
    return Example(path, title, content.get("description", ""))
