"""The library's advice in the page's terms: the labels of its fields, and buttons."""

from __future__ import annotations

from typing import Any

from ..support.options import Action, Command, Either, FrontEnd, Option, OptionName
from ..support.sentences import Text, actions, plain_text
from .shapes import Json

MAX_BOUND = 20  # for L and N

# The label of each field in page/index.html, by the keyword that the field stands for.
LABELS = {
    "max_lag": "Lag at most",
    "max_states": "States at most",
    "error": "Output error",
    "at_rest": "Also known",
    "offset": "Also known",
    "inputs": "Input columns",
    "outputs": "Output columns",
    "time": "Time column",
    "sample_time": "Sample time",
    "input_error": "Input error",
    "delimiter": "Delimiter",
    "decimal": "Decimal mark",
    "gaps": "Gaps",
    "floats": "Floats",
    "sheet": "Sheet",
    "layout": "Layout",
    "encoding": "Encoding",
}
_ASSUMPTIONS = {"at_rest": "at rest", "offset": "an operating point"}  # the choices of one field


def _typed(keyword: str, value: Any) -> str:
    """A setting as its field shows it."""
    if keyword in _ASSUMPTIONS:
        return _ASSUMPTIONS[keyword] if value else "nothing"
    return "; ".join(value) if isinstance(value, list) else str(value)


def field(keyword: str, value: Any = None) -> str:
    """A field's label, with a value if there is one. The page makes it lead to the field.

    >>> field("error"), field("gaps", "split")
    ('“Output error”', '“Gaps: split”')
    """
    label = LABELS.get(keyword, keyword)
    if value is None and keyword in _ASSUMPTIONS:
        value = True
    return f"“{label}”" if value is None else f"“{label}: {_typed(keyword, value)}”"


def _settings(option: Option) -> dict[str, Any]:
    """Those of an option. The assumptions share a field, so to make one is to drop the other."""
    settings = dict(option.settings)
    if settings.get("offset"):
        settings.pop("at_rest", None)
    return settings


class Page(FrontEnd):
    """Words actions as the fields of the third view, and offers no others."""

    def offers(self, action: Action) -> bool:
        if isinstance(action, Option):
            largest = max(action.settings.get(bound) or 0 for bound in ("max_lag", "max_states"))
            return action.settings.keys() <= LABELS.keys() and largest <= MAX_BOUND
        if isinstance(action, OptionName):
            return action.keyword in LABELS
        return action == Command("next")

    def words(self, action: Action) -> str:
        if isinstance(action, Option):
            return " and ".join(field(*setting) for setting in _settings(action).items())
        if isinstance(action, OptionName):
            return field(action.keyword)
        if action == Command("next"):
            return "The card below"
        return action.shell if isinstance(action, Either) else super().words(action)


def step_text(step: Text) -> str:
    """A next step in words. One that the page cannot take asks for bounds past its limit."""
    if all(map(Page().offers, actions(step))):
        return plain_text(step)
    return f"A system may fit that is larger than this page takes: its bounds end at {MAX_BOUND}."


def _button(settings: dict[str, Any], row: int | None) -> Json:
    changes = {}
    for keyword, value in settings.items():
        if keyword in _ASSUMPTIONS:
            changes["assume"] = keyword if value else ""
        else:
            changes[keyword] = _typed(keyword, value)
    if settings == {"error": "auto"}:
        return {"label": "Take them as rounded", "changes": changes}
    if row and "gaps" in settings:  # To split changes nothing until that row is a gap.
        return {"label": f"Leave out row {row}", "changes": changes, "row": row}
    named = " and ".join(field(*setting) for setting in settings.items())
    return {"label": f"Try {named}", "changes": changes}


def buttons(advice: Text, row: int | None = None) -> list[Json]:
    """A button for each step that gives values to fields: its ``label``, and those ``changes``.

    If the advice suspects a ``row`` of the table, the button that leaves it out names it.
    """
    options = (x for x in actions(advice) if isinstance(x, Option) and Page().offers(x))
    distinct = {str(option): _settings(option) for option in options}
    return [_button(x, row) for x in distinct.values() if None not in x.values()]
