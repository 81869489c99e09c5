"""The three forms that ``values.show`` asks for. Each dispatches on the type of the value."""

from functools import singledispatch


@singledispatch
def text(value: object) -> str:
    """For a terminal, and for ``str``."""
    return repr(value)


@singledispatch
def latex(value: object) -> str:
    """For a notebook; empty if there is nothing to typeset."""
    return ""


@singledispatch
def reason(value: object) -> str:
    """Why a verdict is what it is, and what to do next."""
    raise TypeError(f"a {type(value).__name__} has no reason")
