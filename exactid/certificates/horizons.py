"""The certificate that informative exact data span all windows of a horizon, or do not."""

from __future__ import annotations

from ..data.hankel import Hankel
from ..files.forms import model_json
from ..identification.informativity import Assessment
from ..rational import matrices
from ..rational.numbers import ONE, ZERO, Number, Vector, format_vector, primitive
from ..systems.realization import Realization
from ..systems.statespace import Simulator
from .claims import Document, about_data
from .witnesses import full_rank_witness, good_primes


def horizon_claim(found: Assessment, horizon: int) -> Document:
    """The claim ``spans_horizon`` or ``misses_horizon``, for informative data."""
    assert found.model is not None
    H = found.laws.H(max(found.depth, horizon - 1))
    if H.has_full_row_rank():
        claim, witness = "spans_horizon", full_rank_witness(found.model, found.laws, H.depth)
    else:
        prime = next(good_primes([found.model.space], found.laws.lag))
        claim = "misses_horizon"
        witness = {"model": model_json(found.model), "prime": prime, **_missed(found.model, H)}
    return about_data(claim, found.data, found.bounds, witness, 4, horizon=horizon)


def _missed(model: Realization, H: Hankel) -> Document:
    """A relation between rows of H that the model leaves free, and a window that breaks it."""
    data, n, channels = H.data, model.space.n, H.data.m + H.data.p
    top = Hankel(data, H.depth, H.rows[: len(H.ends) + 1])  # These are dependent already.
    last_row, weights = min(top.dependencies().relations.items())
    relation = dict(zip(top.rows, primitive(weights)))

    def window(start: Vector, pulse: int | None) -> tuple[list[Vector], Number]:
        """Inputs that are 1 in the row ``pulse`` alone, and what the relation makes of them."""
        times = range(H.depth + 1)
        u = [tuple(ONE * (t * channels + j == pulse) for j in range(data.m)) for t in times]
        simulator = Simulator(model.space, start, model.constants)
        flat = [x for sample in u for x in sample + simulator.step(sample)] + [ONE]
        return u, sum((weight * flat[row] for row, weight in relation.items()), ZERO)

    # If the last row is an input, a pulse there moves no row before it. Else some state moves it.
    rest = (ZERO,) * n
    trials = [(rest, None), (rest, last_row), *((matrices.unit(n, i), None) for i in range(n))]
    start, pulse = next(trial for trial in trials if window(*trial)[1])
    return {
        "relation": format_vector(tuple(relation.get(r, ZERO) for r in data.paper_rows(H.depth))),
        "start": format_vector(start),
        "inputs": list(map(format_vector, window(start, pulse)[0])),
    }
