"""Sentences that keep their formulas and actions apart from their words.

A ``Text`` is a string, a ``Math``, an ``Action``, an ``Aside``, or a sequence of texts. Strings are
always plain words, so a renderer escapes them and never looks for formulas or flags in them.

>>> from exactid.support.options import Option
>>> advice = ("Raise ", Math("N", "N"), Aside(", as with ", Option(max_states=5)), ".")
>>> plain_text(advice), len(actions(advice))
('Raise N, as with max_states=5.', 1)
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import singledispatch
from typing import TypeAlias

from .options import Action, current_front_end


@dataclass(frozen=True)
class Math:
    """A formula for a terminal, and for LaTeX's math mode. A string added to it serves as both."""

    text: str
    latex: str

    def __add__(self, other: Math | str) -> Math:
        if isinstance(other, str):
            other = Math(other, other)
        return Math(self.text + other.text, self.latex + other.latex)

    def __radd__(self, other: str) -> Math:
        return Math(other, other) + self

    def __str__(self) -> str:
        return self.text

    def join(self, parts: Iterable[Math]) -> Math:
        """The parts with this between them."""
        listed = list(parts)
        texts, sources = [part.text for part in listed], [part.latex for part in listed]
        return Math(self.text.join(texts), self.latex.join(sources))


class Aside:
    """Part of a sentence that is left out where the user cannot take an action in it."""

    def __init__(self, *parts: Text) -> None:
        self.parts = parts


Span: TypeAlias = str | Math | Action
Text: TypeAlias = Span | Aside | Sequence["Text"]


def spans(text: Text) -> Iterator[Span]:
    """The words, formulas and actions of a text, in order, as the current front end shows it."""
    if isinstance(text, (str, Math, Action)):
        yield text
    elif not isinstance(text, Aside):
        for part in text:
            yield from spans(part)
    elif all(map(current_front_end().offers, actions(text.parts))):
        yield from spans(text.parts)


def actions(text: Text) -> list[Action]:
    """What the text asks the user to do."""
    return [span for span in spans(text) if isinstance(span, Action)]


def plain_text(text: Text) -> str:
    """The text as one string."""
    return "".join(map(str, spans(text)))


def joined(separator: Text, parts: Iterable[Text]) -> Text:
    """The parts with the separator between them."""
    return [piece for part in parts for piece in (separator, part)][1:]


@singledispatch
def sentence(remark: object) -> Text:
    """The wording of a remark, such as a ground for a verdict. ``display`` registers each type."""
    return str(remark)
