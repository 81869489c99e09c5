"""LEGACY: to be deleted. Import from models.py and sets.py."""

from __future__ import annotations

from ..data.bounds import Bounds
from ..rational.affine import AffineSet
from ..support.values import text
from ..systems.model import Model
from ..systems.realization import Realization
from . import sets, typeset
from .models import is_readable as is_readable
from .models import model_text as model_text
from .models import named_matrices as named_matrices
from .models import rounding_note as rounding_note
from .models import shown_matrices as shown_matrices
from .sets import set_kind as set_kind


@text.register
def _bounds(bounds: Bounds) -> str:
    return f"L = {bounds.max_lag}, N = {bounds.max_states}"


def set_text(avoid: AffineSet, digits: int | None = None) -> str:
    return str(sets.set_text(avoid, digits))


def model_lines(
    model: Model | Realization, digits: int | None = None, *, page: bool = False
) -> list[str]:
    model = model if isinstance(model, Model) else Model._of(model)
    return typeset.named_lines(*shown_matrices(model, "x_0", digits), page=page)
