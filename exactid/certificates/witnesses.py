"""The witness for each claim. docs/certificates.md says why each one suffices."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from ..data.bounds import Bounds
from ..data.hankel import Hankel, rows_in_paper_order, window_entries
from ..data.trajectory import Trajectory, samples_of
from ..errors import NoWitnessError
from ..files.systems import matrix_json, system_json
from ..identification.counterexample import Counterexample
from ..identification.structure import Structure, find_structure
from ..rational import matrices, modular
from ..rational.matrices import Echelon
from ..rational.numbers import format_vector, primitive
from ..systems import krylov
from ..systems.isomorphism import (
    Difference,
    Isomorphism,
    basis_of,
    difference_of,
    markov_difference,
)
from ..systems.model import Model
from ..systems.system import space_of

Witness = dict[str, Any]

_PRIMES_TRIED = 50


def _good_primes(models: dict[Model, int]) -> Iterator[int]:
    """Primes that show the lag given for each model, and that it is controllable if it is."""

    def shows(model: Model, lag: int, prime: int) -> bool:
        space = space_of(model.system)
        steps = krylov.steps_to_span(space.C, space.A, prime)
        controllable = space.is_controllable_modulo(prime)
        return steps is not None and steps <= lag and controllable == model.system.is_controllable

    for prime in islice(modular.primes(), _PRIMES_TRIED):
        if all(shows(model, lag, prime) for model, lag in models.items()):
            yield prime
    raise NoWitnessError(f"none of the {_PRIMES_TRIED} primes tried shows the ranks")


def full_rank_witness(model: Model, structure: Structure, depth: int) -> Witness:
    """The model, and a largest minor of H that is nonzero modulo a prime."""
    data, H = structure.data, structure.H(depth)
    size = len(H.rows)
    # These columns are known to have full rank, so only a prime can be at fault.
    ends = list(H.ends) if len(H.ends) == size else H.dependencies().columns
    position = {row: i for i, row in enumerate(rows_in_paper_order(data.m, data.p, depth))}
    primes = _good_primes({model: structure.lag})
    while True:
        prime = next(primes)
        with suppress(ZeroDivisionError):
            samples = [modular.residues(sample, prime) for sample in samples_of(data)]
            values = window_entries(samples, depth, H.rows, ends)
            windows = modular.from_residues(len(ends), size, values, prime)
            chosen = modular.independent_columns(windows.transpose())
            if len(chosen) == size:
                rows = sorted(position[row] for row in H.rows)
                minor = {"rows": rows, "columns": [ends[j] - depth for j in chosen]}
                return {"model": system_json(model), "prime": prime, "minor": minor}


def _markov_json(difference: Difference) -> dict[str, int]:
    return dict(zip(("index", "row", "column"), difference.position))


def pair_witness(pair: Counterexample, bounds: Bounds) -> Witness:
    found = markov_difference(space_of(pair.first.system), space_of(pair.second.system))
    assert found is not None
    return {
        "first": system_json(pair.first),
        "second": system_json(pair.second),
        "prime": next(_good_primes(dict.fromkeys((pair.first, pair.second), bounds.max_lag))),
        "markov": _markov_json(found[0]),
    }


def excess_witness(prefix: Trajectory, bounds: Bounds) -> Witness:
    """Lower bounds on δ_k that are past the bounds. δ_k falls with k, so its steps are enough."""
    structure = find_structure(prefix, bounds)
    counts = {d - 1: structure.delta(d - 1) for d in structure.degrees if d}
    if structure.lag > bounds.max_lag:
        counts = {bounds.max_lag: 1}
    return {"depths": [_combinations(prefix, k, count) for k, count in sorted(counts.items())]}


def _combinations(data: Trajectory, depth: int, count: int) -> Witness:
    """``count`` combinations of columns that G sends to zero, with independent newest outputs."""
    height = (depth + 1) * (data.m + data.p)
    H = Hankel(data, depth, range(height))
    ends = list(H.ends) if len(H.ends) <= height else H.dependencies().columns
    columns = H.windows(ends).transpose()
    G = matrices.take(columns, range(height - data.p), range(len(ends)))
    newest = matrices.take(columns, range(height - data.p, height), range(len(ends)))
    kernel = matrices.kernel(G)
    vectors = matrices.rows_of(kernel)
    chosen = [primitive(vectors[j]) for j in Echelon(newest * kernel.transpose()).pivots[:count]]
    used = [j for j in range(len(ends)) if any(vector[j] for vector in chosen)]
    return {
        "depth": depth,
        "columns": [ends[j] - depth for j in used],
        "combinations": [format_vector(tuple(vector[j] for j in used)) for vector in chosen],
    }


def comparison_witness(match: Isomorphism) -> Witness:
    basis, difference = basis_of(match), difference_of(match)
    if basis is not None:
        return {"S": matrix_json(basis)}
    if difference is None:
        raise NoWitnessError(f"no witness that the checker accepts was found: {match.reason}")
    if difference.invariant == "markov":
        return {"markov": _markov_json(difference)}
    return {difference.invariant: difference.position[0] if difference.position else True}
