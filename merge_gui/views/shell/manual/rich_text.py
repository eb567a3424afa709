"""Turns a page of the manual into the subset of HTML that Qt's text widgets show.

Qt can read Markdown itself, but it then gives headings no anchors and applies no style sheet.
"""

import html
from collections.abc import Sequence
from pathlib import Path

from markdown_it.renderer import RendererHTML
from markdown_it.token import Token
from markdown_it.utils import EnvType, OptionsDict
from PySide6.QtCore import QUrl
from PySide6.QtGui import QFontDatabase

from merge_gui.views.shell.manual.pages import anchor_of, markdown_parser, plain_text, read_tokens
from merge_gui.views.widgets.theme import Theme

OUTSIDE_MARK = "\N{NO-BREAK SPACE}↗"
"""Follows the text of a link that leaves the manual."""


def is_outside(url: QUrl) -> bool:
    """Whether a link leads to the web, and not to a page of the manual."""
    return url.scheme() in ("http", "https")


def is_picture(url: QUrl) -> bool:
    """Whether a link leads to one of the manual's pictures."""
    return not is_outside(url) and url.path().endswith((".png", ".gif"))


def page_html(page: Path) -> str:
    """Return a page as HTML for `style_sheet`. Raises `OSError` if it cannot be read."""
    return _QtRenderer().render(read_tokens(page), markdown_parser().options, {})


def style_sheet(theme: Theme) -> str:
    """Return the style of the pages in the colours of `theme`."""
    fixed_font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()
    return f"""
        h1 {{ margin-top: 0; margin-bottom: 12px; }}
        h2, h3 {{ margin-top: 22px; margin-bottom: 6px; }}
        p {{ margin-top: 8px; margin-bottom: 8px; }}
        p.text, li {{ line-height: 120%; }}
        ul, ol {{ margin-top: 4px; margin-bottom: 8px; }}
        li {{ margin-bottom: 4px; }}
        a {{ color: {theme.selection}; }}
        blockquote {{ color: {theme.muted}; }}
        code, pre {{ font-family: "{fixed_font}"; }}
        code {{ background-color: {theme.window}; }}
        pre {{ white-space: pre-wrap; margin: 0; }}
        /* Without a right margin, rounding can make a table a pixel wider than the page. */
        table {{ border-collapse: collapse; margin: 8px 3px 8px 0; }}
        th, td {{ border: 1px solid {theme.grid}; padding: 5px 8px; }}
        th {{ background-color: {theme.window}; text-align: left; }}
        td.code {{ background-color: {theme.window}; }}
    """


class _QtRenderer(RendererHTML):
    """Each method renders the tokens of the type that it is named after."""

    def __init__(self) -> None:
        super().__init__()
        self._in_outside_link = False

    def heading_open(self, tokens: Sequence[Token], index: int, *_: object) -> str:
        anchor = anchor_of(plain_text(tokens[index + 1]))
        return f'<{tokens[index].tag}><a name="{anchor}"></a>'

    def paragraph_open(
        self, tokens: Sequence[Token], index: int, options: OptionsDict, env: EnvType
    ) -> str:
        # Qt would apply the line height of text to a picture too, and leave a gap under it.
        if plain_text(tokens[index + 1]):
            tokens[index].attrSet("class", "text")
        return self.renderToken(tokens, index, options, env)

    def fence(self, tokens: Sequence[Token], index: int, *_: object) -> str:
        # In Qt only a table's cell can have padding and an unbroken background.
        code = html.escape(tokens[index].content.rstrip())
        return f'<table width="100%"><tr><td class="code"><pre>{code}</pre></td></tr></table>'

    def image(self, tokens: Sequence[Token], index: int, options: OptionsDict, env: EnvType) -> str:
        source = html.escape(str(tokens[index].attrs["src"]))
        return f'<a href="{source}">{super().image(tokens, index, options, env)}</a>'

    def link_open(self, tokens: Sequence[Token], index: int, *_: object) -> str:
        target = str(tokens[index].attrs["href"])
        self._in_outside_link = is_outside(QUrl(target))
        return f'<a href="{html.escape(target)}">'

    def link_close(self, *_: object) -> str:
        return f"{OUTSIDE_MARK}</a>" if self._in_outside_link else "</a>"
