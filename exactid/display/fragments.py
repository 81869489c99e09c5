"""LEGACY"""

from __future__ import annotations

from ..errors import InputError
from ..support.values import Displayed, formula, latex
from . import typeset


@formula.register
def _formula(value: Displayed) -> str:
    lines = (part for line in str(value).splitlines() for part in typeset.paragraph(line))
    return typeset.undelimited(latex(value) if latex(value) else typeset.display(*lines))


def fragment(value: object, digits: int | None) -> str:
    if not (view := latex(value)):
        raise InputError(f"a {type(value).__name__} has no LaTeX form")
    return f"{{\\footnotesize\\[\n{typeset.undelimited(view)}\n\\]}}"


def document(body: str) -> str:
    return "% Needs amsmath.\n" + body + "\n"
