"""Parses the text of a formula into steps for a stack machine, by this grammar:

    comparison := sum (("<" | "<=" | ">" | ">=" | "==" | "!=") sum)*
    sum        := product (("+" | "-") product)*
    product    := signed (("*" | "/") signed)*
    signed     := ("+" | "-") signed | atom (("^" | "**") signed)?
    atom       := number | name | function "(" comparison ("," comparison)* ")" | "(" comparison ")"

Python's own parser is not used, because a formula may come from an untrusted file.
"""

import math
import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from solvers.validation import ScenarioError, quote

MAX_LENGTH = 1000
MAX_DEPTH = 40
VARIABLES = ("x", "u")
FUNCTIONS = {"abs": 1, "min": 2, "max": 2, "sqrt": 1, "exp": 1, "log": 1, "where": 3}
"""The number of arguments of each function. `min` and `max` also accept more."""
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<name>[^\W\d]\w*)"
    r"|(?P<sign>\*\*|[<>=!]=|[-+*/^<>(),−×·≤≥≠])|(?P<stray>\S)"
)
_SPELLINGS = {"**": "^", "−": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">=", "≠": "!="}
_HINTS = {"=": "; write == to compare", "|": "; write u or abs(…)", "²": "; write ^2"}


class FormulaError(ScenarioError):
    """An error in the text of a formula. `position` is the index of the character at fault."""

    def __init__(self, message: str, position: int = 0) -> None:
        super().__init__(message)
        self.position = position


def formula_error(cause: str, position: int) -> FormulaError:
    """Return an error whose message gives `cause` and the character at index `position`."""
    return FormulaError(f"formula, character {position + 1}: {cause}", position)


class Token(NamedTuple):
    """A number, a name, a sign or the end of the text, with the index of its first character."""

    kind: str
    text: str
    position: int


class FormulaStep(NamedTuple):
    """One instruction of the stack machine, which pops `arity` values and pushes one."""

    operation: str
    """`number`, `name`, `negate`, `compare`, an arithmetic sign or a function."""
    position: int
    """The index in the text of the character at which the step is written."""
    arity: int = 0
    text: str = ""
    """The number, the name, or a chain's comparisons with spaces between them."""


@lru_cache(maxsize=64)
def parse(text: str) -> tuple[FormulaStep, ...]:
    """Return the steps that evaluate `text`, in postfix order, or raise `FormulaError`."""
    if len(text) > MAX_LENGTH:
        raise formula_error(f"a formula may have at most {MAX_LENGTH:,} characters", MAX_LENGTH)
    return _Parser(text).steps()


def parameter_names(text: str) -> dict[str, int]:
    """Return the names in `text` other than x and u, each with the index of its first use.

    Raises `FormulaError` if the text cannot be parsed.
    """
    names: dict[str, int] = {}
    for step in parse(text):
        if step.operation == "name" and step.text not in VARIABLES:
            names.setdefault(step.text, step.position)
    return names


def _tokens(text: str) -> Iterator[Token]:
    for match in _TOKEN.finditer(text):
        kind = str(match.lastgroup)
        word = match[0]
        start = match.start()
        if kind == "stray" or (kind == "name" and not word.isidentifier()):
            at = 0
            while kind == "name" and word[: at + 1].isidentifier():
                at += 1
            raise formula_error(
                f"{word[at]!r} has no meaning here{_HINTS.get(word[at], '')}", start + at
            )
        yield Token(kind, _SPELLINGS.get(word, word), start)
    yield Token("end", "", len(text))


class _Parser:
    """A recursive-descent parser, with one method for each rule of the grammar."""

    def __init__(self, text: str) -> None:
        # Reversed, so that the next token is the last and can be popped.
        self._unread = list(_tokens(text))[::-1]
        self._steps: list[FormulaStep] = []
        self._depth = 0

    def steps(self) -> tuple[FormulaStep, ...]:
        self._comparison()
        if self._next.kind != "end":
            raise self._unexpected("an operator such as *")
        return tuple(self._steps)

    @property
    def _next(self) -> Token:
        return self._unread[-1]

    def _take(self, *signs: str) -> Token | None:
        return self._unread.pop() if self._next.text in signs else None

    def _unexpected(self, wanted: str) -> FormulaError:
        kind, text, position = self._next
        found = "the formula ends" if kind == "end" else f"there is {quote(text)}"
        return formula_error(f"{wanted} is needed, but {found}", position)

    def _nested(self, read: Callable[[], None]) -> None:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise formula_error(
                f"a formula may be nested at most {MAX_DEPTH} deep", self._next.position
            )
        read()
        self._depth -= 1

    def _comparison(self) -> None:
        self._sum()
        chain = []
        while sign := self._take(*COMPARISONS):
            chain.append(sign)
            self._sum()
        if chain:
            signs = " ".join(sign.text for sign in chain)
            self._steps.append(FormulaStep("compare", chain[0].position, len(chain) + 1, signs))

    def _sum(self) -> None:
        self._left_associative(self._product, "+", "-")

    def _product(self) -> None:
        self._left_associative(self._signed, "*", "/")

    def _left_associative(self, read: Callable[[], None], *signs: str) -> None:
        read()
        while sign := self._take(*signs):
            read()
            self._steps.append(FormulaStep(sign.text, sign.position, 2))

    def _signed(self) -> None:
        if sign := self._take("+", "-"):
            self._nested(self._signed)
            if sign.text == "-":
                self._steps.append(FormulaStep("negate", sign.position, 1))
            return
        self._atom()
        if sign := self._take("^"):
            self._nested(self._signed)
            self._steps.append(FormulaStep("^", sign.position, 2))

    def _atom(self) -> None:
        if self._take("("):
            self._nested(self._comparison)
            self._closing_bracket()
            return
        if self._next.kind not in ("number", "name"):
            raise self._unexpected("a number, a name or '('")
        kind, text, position = self._unread.pop()
        if kind == "number" and math.isinf(float(text)):
            raise formula_error(f"{quote(text)} is too large", position)
        if text in FUNCTIONS:
            self._call(text, position)
        elif kind == "name" and self._next.text == "(":
            raise formula_error(
                f"unknown function {quote(text)}: use {', '.join(FUNCTIONS)}", position
            )
        else:
            self._steps.append(FormulaStep(kind, position, text=text))

    def _call(self, function: str, position: int) -> None:
        if not self._take("("):
            raise self._unexpected(f"'(' after {function}")
        needed = FUNCTIONS[function]
        open_ended = function in ("min", "max")
        count = 0
        while count == 0 or self._take(","):
            self._nested(self._comparison)
            count += 1
        self._closing_bracket()
        if count < needed or (count > needed and not open_ended):
            wanted = f"{needed} or more" if open_ended else str(needed)
            noun = "arguments" if needed > 1 else "argument"
            raise formula_error(f"{function} takes {wanted} {noun}, not {count}", position)
        self._steps.append(FormulaStep(function, position, count))

    def _closing_bracket(self) -> None:
        if not self._take(")"):
            raise self._unexpected("')'")
