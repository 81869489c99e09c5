"""All wording and typesetting: results as text, LaTeX and pictures. It calls no solver."""

from . import (  # noqa: F401  They register with the hooks of ``values``.
    audits,
    bounded_orders,
    cautions,
    comparisons,
    fits,
    fragments,
    paper,
    reasons,
    steps,
    values,
    verdicts,
)
