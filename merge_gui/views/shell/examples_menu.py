"""The entries of the Examples menu, grouped under headings by subject."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from merge_gui.state.examples import examples
from merge_gui.views.shell.actions import MenuOption

# The heading for each `Example.group`, in the order of the menu.
_HEADINGS = {
    "0": "One merge point",
    "1": "Criteria and methods",
    "4": "Criteria and methods",
    "2": "Delay schemes",
    "3": "Several points and runways",
    "areas": "Charted areas",
}
_OTHERS = "More"


def example_options(open_example: Callable[[Path], object]) -> Iterator[MenuOption | str]:
    """List the headings and examples. Choosing an example calls `open_example` with its file."""
    for heading in dict.fromkeys([*_HEADINGS.values(), _OTHERS]):
        if group := [e for e in examples() if _HEADINGS.get(e.group, _OTHERS) == heading]:
            yield heading
        for each in group:
            yield MenuOption(each.title, partial(open_example, each.path), each.description)
