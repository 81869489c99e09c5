"""The witnesses for exact data and for isomorphism. docs/theory/certificates.md has the proofs."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from ..data.bounds import Bounds
from ..data.hankel import Hankel
from ..data.record import Record
from ..errors import NoWitnessError
from ..files.forms import matrix_json, model_json
from ..identification.informativity import Assessment, Verdict
from ..identification.rivals import Rivals
from ..identification.shortest_laws import ShortestLaws
from ..identification.stuck import Part
from ..rational import matrices, modular
from ..rational.matrices import Echelon
from ..rational.numbers import ONE, format_vector, primitive
from ..support.bisection import first_true
from ..systems import krylov
from ..systems.isomorphism import Difference, Isomorphism
from ..systems.laws import Law
from ..systems.realization import Realization, realize
from ..systems.statespace import StateSpace
from . import cyclic
from .claims import witness_of

Witness = dict[str, Any]

_PRIMES_TRIED = 50
_PAIR_RANK = 200  # Up to here a pair is quick to find, and it needs no theorem.


@witness_of.register
def verdict_witness(found: Assessment) -> Witness:
    """The witness of a verdict on exact data."""
    if found.model is not None:
        return full_rank_witness(found.model, found.laws, found.depth)
    if found.rank is None:
        return excess_witness(found.excess, found.bounds)
    if found.stuck:
        return stuck_witness(found.stuck, found.laws, found.bounds)
    if found.verdict is Verdict.INCONSISTENT:
        raise NoWitnessError(
            "the checker has no witness for this clash between runs; "
            "fewer of them, or tighter bounds, may have one"
        )
    return short_witness(found) or pair_witness(found.rivals, found.bounds)


def good_primes(spaces: list[StateSpace], lag: int) -> Iterator[int]:
    """Primes that show each system to have at most this lag, and to be controllable if it is."""

    def shows(space: StateSpace, prime: int) -> bool:
        steps = krylov.steps_to_span(space.C, space.A, prime)
        controllable = space.is_controllable_modulo(prime)
        return steps is not None and steps <= lag and controllable == space.is_controllable

    for prime in islice(modular.primes(), _PRIMES_TRIED):
        if all(shows(space, prime) for space in spaces):
            yield prime
    raise NoWitnessError(f"none of the {_PRIMES_TRIED} primes tried shows the ranks")


def _minor(H: Hankel, primes: Iterator[int]) -> Witness:
    """A prime, and a minor on all of these rows that is nonzero modulo it."""
    position = {row: i for i, row in enumerate(H.data.paper_rows(H.depth))}
    in_order = Hankel(H.data, H.depth, sorted(H.rows, key=position.__getitem__))
    size, large = len(H.rows), len(H.rows) >= cyclic.LEAST_SIZE
    while True:  # These rows are known to be independent, so only a prime can be at fault.
        prime = next(primes)
        with suppress(ZeroDivisionError):
            ends = list(H.ends)
            if large and len(ends) > size:
                ends = cyclic.new_columns(H, prime)
            if not large or len(ends) < size:
                ends = independent_columns(H, prime)
            if len(ends) == size:
                minor: Witness = {"rows": [position[row] for row in in_order.rows]}
                minor["columns"] = [bisect_left(H.ends, end) for end in ends]
                if large:
                    minor["combinations"] = cyclic.combinations(in_order, ends, prime)
                return {"prime": prime, "minor": minor}


def independent_columns(H: Hankel, prime: int) -> list[int]:
    """The ends of columns that span those of H modulo the prime."""
    data, size = H.data, len(H.rows)
    ends = list(H.ends) if len(H.ends) == size else H.dependencies().columns
    samples = [modular.residues(sample, prime) for sample in data.samples]
    values = data.entries(H.depth, H.rows, ends, samples)
    windows = modular.from_residues(len(ends), size, values, prime)
    return [ends[j] for j in modular.independent_columns(windows.transpose())]


def full_rank_witness(model: Realization, laws: ShortestLaws, depth: int) -> Witness:
    """A model that explains the data, and a minor that shows H to have full rank for it."""
    minor = _minor(laws.H(depth), good_primes([model.space], laws.lag))
    return {"model": model_json(model), **minor}


def stuck_witness(part: Part, laws: ShortestLaws, bounds: Bounds) -> Witness:
    """A part with a mode that no input reaches, and the ranks that leave no states to drive it."""
    depth = bounds.max_states - laws.states + part.degree
    return {
        "part": model_json(part.model),
        "outputs": part.outputs,
        "depth": depth,
        **_minor(laws.H(depth), good_primes([part.model.space], part.degree)),
        "depths": _growth(laws, depth + 1),
    }


def short_witness(found: Assessment) -> Witness | None:
    """A minimal model for which a large record is too short, or None if none is found."""
    data, bounds = found.data, found.bounds
    if data.full_rank(found.depth, found.laws.states) <= _PAIR_RANK:
        return None
    early = None in found.laws.laws and _too_short(_input_laws(data, bounds), data, bounds)
    return early or _too_short(found.laws.solved(), data, bounds)


def _too_short(laws: tuple[Law, ...], data: Record, bounds: Bounds) -> Witness | None:
    """The model of these laws as that witness, if it is minimal and H lacks columns for it."""
    degrees = [law.degree for law in laws]
    lag, states = max(degrees, default=0), sum(degrees)
    depth = bounds.depth(lag, states)
    short = laws and len(data.ends(depth)) < data.full_rank(depth, states)
    if not (short and (model := realize(laws, data)) and model.space.is_controllable):
        return None
    # The last state of a longest law takes the whole lag to reach the output.
    last = sum(degrees[: degrees.index(lag) + 1]) - 1
    return {
        "model": model_json(model),
        "prime": next(good_primes([model.space], lag)),
        "hidden": format_vector(matrices.unit(states, last)),
    }


def _input_laws(data: Record, bounds: Bounds) -> tuple[Law, ...]:
    """Laws in short numbers, where the inputs alone have full column rank; else none.

    They give each y_i(t + d) - i y_i(t) in terms of the inputs.
    The shortest laws of such a record have determinants of the outputs in them; these do not.
    """
    most, silent = min(bounds.max_lag, bounds.max_states // data.p), [0] * data.p
    d = first_true(lambda d: len(data.rows(d, silent)) >= len(data.ends(d)), 1, most)
    if d > most:
        return ()
    inputs, q, laws = Hankel(data, d, data.rows(d, silent)), data.m + data.p, []
    inverse = matrices.solve(inputs.windows(), matrices.identity(len(inputs.ends)))
    if inverse is None:
        return ()
    for i, c in enumerate(range(data.m, q), 1):
        own, factors = Hankel(data, d, [c, d * q + c]), (-i * ONE, ONE)
        weights = matrices.entries(-inverse * (own.windows() * matrices.column(factors)))
        laws.append(Law.from_rows(d, q, [*inputs.rows, *own.rows], (*weights, *factors)))
    return tuple(laws)


def _markov_json(difference: Difference) -> dict[str, int]:
    return dict(zip(("index", "row", "column"), difference.position))


def pair_witness(pair: Rivals, bounds: Bounds) -> Witness:
    """Two minimal systems that explain the data, and a Markov parameter in which they differ."""
    return {
        "first": model_json(pair.first),
        "second": model_json(pair.second),
        "prime": next(good_primes([pair.first.space, pair.second.space], bounds.max_lag)),
        "markov": _markov_json(pair.markov),
    }


def excess_witness(laws: ShortestLaws, bounds: Bounds) -> Witness:
    """Lower bounds on δ_k that are past the bounds."""
    if laws.lag > bounds.max_lag:
        return {"depths": [_combinations(laws.data, bounds.max_lag, 1)]}
    return {"depths": _growth(laws, 0)}


def _growth(laws: ShortestLaws, first: int) -> list[Witness]:
    """Lower bounds on δ_k from depth ``first`` on. δ_k falls with k, so its steps are enough."""
    steps = sorted({degree - 1 for degree in laws.degrees if degree > first})
    return [_combinations(laws.data, k, laws.delta(k)) for k in steps]


def _combinations(data: Record, depth: int, count: int) -> Witness:
    """``count`` combinations of columns that G sends to zero, with independent newest outputs."""
    H = Hankel(data, depth, data.rows(depth, [depth + 1] * data.p))
    height = len(H.rows)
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
        "columns": [bisect_left(H.ends, ends[j]) for j in used],
        "combinations": [format_vector(tuple(vector[j] for j in used)) for vector in chosen],
    }


def comparison_witness(match: Isomorphism) -> Witness:
    """The change of basis, or an invariant in which the two systems differ."""
    basis, difference = match._basis, match._difference
    if basis is not None:
        return {"S": matrix_json(basis)}
    if difference is None or difference.invariant in ("unsolvable", "singular", "open", "large"):
        raise NoWitnessError(f"no witness that the checker accepts was found: {match.reason}")
    if difference.invariant == "markov":
        return {"markov": _markov_json(difference)}
    if difference.invariant == "trace":
        return {"trace": difference.position[0]}
    return {difference.invariant: True}
