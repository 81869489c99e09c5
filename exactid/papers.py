"""LaTeX for papers. It works out what a proof needs, and ``display`` typesets that."""

from .display.proofs import latex_proof as latex_proof


def latex(value: object, digits: int | None = None) -> str:
    raise NotImplementedError
