"""The files of the manual that the wheel carries, and what their pages hold."""

from functools import cache

from merge_gui.locations import MANUAL
from merge_gui.views.shell.manual.pages import read_tokens

PAGES = sorted(MANUAL.rglob("*.md"))
PICTURES = sorted((MANUAL / "images").glob("*.png"))


@cache
def tokens(page):
    """The blocks of a page, each followed by the tokens inside it."""
    return [each for block in read_tokens(page) for each in (block, *(block.children or ()))]


def code_blocks(page, language):
    fences = (each for each in tokens(page) if each.type == "fence")
    return [fence.content for fence in fences if fence.info == language]


def targets(page):
    """Where the links and the pictures of a page point."""
    pointing = (each for each in tokens(page) if each.type in ("link_open", "image"))
    return [each.attrs.get("href") or each.attrs["src"] for each in pointing]
