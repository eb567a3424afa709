"""Reads the manual: its list of contents, and the sections of each page."""

import re
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from markdown_it import MarkdownIt
from markdown_it.token import Token

from merge_gui.locations import MANUAL

FRONT_PAGE = MANUAL / "README.md"
"""The page whose lists of links are the manual's contents."""


class ManualSection(NamedTuple):
    """A heading, and the plain text from there to the next heading."""

    page: Path
    level: int
    """1 for the page's title, 2 for a section, and 3 for a subsection."""
    heading: str
    text: str

    @property
    def anchor(self) -> str:
        return anchor_of(self.heading)


class Part(NamedTuple):
    """A part of the manual, such as the guide, with its pages in reading order."""

    title: str
    pages: list[Path]


def markdown_parser() -> MarkdownIt:
    """Return a parser of CommonMark with tables. It treats HTML in a page as plain text."""
    return MarkdownIt("commonmark", {"html": False}).enable("table")


def read_tokens(page: Path) -> list[Token]:
    """Parse a page. Raises `OSError` if it cannot be read."""
    return markdown_parser().parse(page.read_text(encoding="utf-8", errors="replace"))


def anchor_of(heading: str) -> str:
    """Return the name by which links refer to a heading. It is the same as on GitHub."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def plain_text(token: Token) -> str:
    """Return the words that a token shows, without markup."""
    if token.type == "softbreak":
        return " "
    if token.type == "image":
        return ""
    if token.children:
        return "".join(plain_text(child) for child in token.children)
    return token.content


def read_sections(page: Path) -> list[ManualSection]:
    """Split a page at its headings. The first section has the page's title."""
    tokens = read_tokens(page)
    starts = [index for index, token in enumerate(tokens) if token.type == "heading_open"]
    sections = []
    for start, end in pairwise([*starts, len(tokens)]):
        opening, heading, *body = tokens[start:end]
        level = int(opening.tag.removeprefix("h"))
        text = " ".join(plain_text(token) for token in body if token.content)
        sections.append(ManualSection(page, level, plain_text(heading), text))
    return sections


def read_contents() -> list[Part]:
    """Return the parts of the manual.

    Each section of the front page is a part. Its pages are the links that begin its list items.
    """
    parts: list[Part] = []
    tokens = read_tokens(FRONT_PAGE)
    for index, token in enumerate(tokens):
        if token.type == "heading_open" and token.tag == "h2":
            parts.append(Part(plain_text(tokens[index + 1]), []))
        elif token.type == "list_item_open" and parts:
            # The item's text comes after the token that opens its paragraph.
            first, *_ = tokens[index + 2].children or [token]
            if first.type == "link_open":
                parts[-1].pages.append(MANUAL / str(first.attrs["href"]))
    return parts
