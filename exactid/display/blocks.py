"""The blocks that a result is shown as, whatever the medium.

A result's type registers a generator with ``blocks``. ``terminal.py``, ``notebook.py`` and
``paper.py`` then render what it yields.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import singledispatch
from typing import TypeAlias

from ..rational.matrices import Matrix
from ..reports.advice.cautions import Caution
from ..support.sentences import Math, Text
from ..support.values import Medium


@dataclass(frozen=True)
class View:
    """Where a result is shown, and to how many significant digits if the user has said."""

    medium: Medium = "terminal"
    digits: int | None = None

    @property
    def terminal(self) -> bool:
        return self.medium == "terminal"

    @property
    def paper(self) -> bool:
        return self.medium == "paper"


@dataclass(frozen=True)
class Headline:
    """The answer in a word or two, and what it is about. It also counts the cautions below it."""

    title: Text
    details: Text = ()


@dataclass(frozen=True)
class Heading:
    """The name of a part. In a paper it starts a paragraph, as "Claim" and "Proof" do."""

    text: Text


PROOF = Heading("Proof")  # Blocks hold a proof if this is among them.


@dataclass(frozen=True)
class Paragraph:
    """Running text. An ``indented`` one is a line of figures, which no other text runs into."""

    text: Text
    indented: bool = False


@dataclass(frozen=True)
class NextStep:
    """What to do next, around the actions that do it. A paper leaves it out."""

    text: Text


@dataclass(frozen=True)
class Prose:
    """Running text for a paper only, which we wrote in LaTeX. It holds none of the user's text."""

    latex: str


@dataclass(frozen=True)
class Formula:
    """A displayed formula. A line may break between its terms. ``end`` punctuates it in a paper."""

    terms: Sequence[Math]
    indented: bool = True
    end: str = ""


@dataclass(frozen=True)
class Matrices:
    """``A = [...], B = [...]``, rounded to ``digits``. Those in ``rounded`` are inexact already.

    With ``elsewhere``, as in "the certificate", a paper points there for a very large matrix.
    """

    named: Mapping[Math, Matrix] | Mapping[str, Matrix]
    digits: int | None = None
    rounded: Collection[Math | str] = ()
    elsewhere: str = ""
    end: str = ""
    whole: bool = False  # Typeset, none is abbreviated, however many columns it has.


@dataclass(frozen=True)
class Table:
    """Rows of cells under a head. ``align`` has l or r for each column, where it is typeset.

    A paper splits a table that is too wide, and repeats its first ``keys`` columns in each part.
    """

    head: Sequence[Text]
    rows: Sequence[Sequence[Text]]
    align: str = ""
    keys: int = 1


@dataclass(frozen=True)
class Gap:
    """A blank line, or in a paper the end of a paragraph."""


Block: TypeAlias = (
    Headline | Heading | Caution | Paragraph | NextStep | Prose | Formula | Matrices | Table | Gap
)


@singledispatch
def blocks(value: object, view: View) -> Iterable[Block]:
    """The blocks that show a value. There are none for a type that has registered none."""
    return ()
