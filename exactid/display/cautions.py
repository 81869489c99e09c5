"""Cautions in words, each ending with what to do, and their place under a headline."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

from ..advice.cautions import Caution
from .words import LINE_WIDTH, count, fill


def with_cautions(headline: str, cautions: Sequence[Caution]) -> list[str]:
    """The first lines of a result."""
    if not cautions:
        return [headline]
    wrapped = (fill(f"! {caution}", LINE_WIDTH - 2) for caution in cautions)
    lines = (textwrap.indent(text, "  ").lstrip() for text in wrapped)
    return [f"{headline}; {count(len(cautions), 'caution')}", *lines]
