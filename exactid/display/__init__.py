"""All wording and typesetting: results as text, LaTeX and pictures. It calls no solver."""

from . import (  # noqa: F401  They register with the hooks of ``values``.
    audits,
    cautions,
    comparisons,
    fits,
    fragments,
    models,
    orders,
    reasons,
    rendering,
    samples,
    section_7,
    sets,
    steps,
    values,
    verdicts,
)
