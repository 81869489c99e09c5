"""From a value to its text in a medium: its blocks, through that medium's renderer."""

from __future__ import annotations

from ..support import values
from ..support.values import Displayed, Medium
from . import notebook, paper, terminal
from .blocks import Paragraph, View, blocks

_RENDERERS = {
    "terminal": terminal.render,
    "notebook": notebook.render,
    "formula": notebook.render_formula,
    "paper": paper.render,
}


@values.shown.register
def shown(value: Displayed, medium: Medium) -> str:
    """The value in that medium. One with no blocks is its ``repr``, and is not typeset."""
    found = list(blocks(value, View(medium)))
    if not found and medium == "notebook":
        return ""
    return _RENDERERS[medium](found or [Paragraph(repr(value))])
