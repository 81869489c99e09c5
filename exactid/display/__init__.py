"""All wording and typesetting: results as text, LaTeX and pictures."""

from . import bounded_orders, comparisons, paper, reasons, steps, values, verdicts  # noqa: F401  They register.
from .forms import latex, reason, text

__all__ = ["latex", "reason", "text"]
