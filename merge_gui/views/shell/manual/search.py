"""Finds the sections of the manual that hold the words of a query."""

from collections.abc import Iterable

from merge_gui.views.shell.manual.pages import ManualSection


def query_words(query: str) -> list[str]:
    """Split a query into the words to look for, in lower case."""
    return query.lower().split()


def search(sections: Iterable[ManualSection], query: str) -> list[ManualSection]:
    """Return the sections that hold every word of `query`, the most relevant first.

    Case is ignored, and a word may be part of a longer one. Sections with more of the words in
    their heading come first, then those that have the whole phrase most often.
    """
    words = query_words(query)
    phrase = " ".join(words)

    def holds_every_word(section: ManualSection) -> bool:
        whole = f"{section.heading} {section.text}".lower()
        return all(word in whole for word in words)

    def relevance(section: ManualSection) -> tuple[int, int]:
        words_in_heading = sum(word in section.heading.lower() for word in words)
        return words_in_heading, section.text.lower().count(phrase)

    return sorted(filter(holds_every_word, sections), key=relevance, reverse=True)
