"""A verdict on exact data, and its proof, for a paper.

Each proof is typeset from the witness that the certificate holds, and follows the lemma of that
witness in docs/theory/certificates.md.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from ..data.bounds import Bounds
from ..data.record import Record, signal_of
from ..identification.informativity import Verdict
from ..rational import matrices, polynomials
from ..rational.numbers import Vector, parse_number
from ..support.sentences import Math
from ..systems.krylov import steps_to_span
from ..systems.realization import Realization
from ..systems.statespace import StateSpace
from . import claims, formulas
from .blocks import Block, Formula, Matrices, Prose, View, blocks
from .claims import CERTIFICATE, OBSERVABILITY, full_rank, size_of, system_matrices
from .comparisons import markov_proof
from .words import consecutive, count, listed, plural

Witness: TypeAlias = dict[str, Any]  # as in a certificate

_MOST_LISTED = 8  # A longer list of rows or columns is left to the certificate.
_CLAIMS = {
    Verdict.INFORMATIVE: "are informative for system identification: some minimal system of this "
    "kind explains them, and all that do are isomorphic.",
    Verdict.NOT_INFORMATIVE: "are not informative for system identification: minimal systems of "
    "this kind that are not isomorphic explain them.",
    Verdict.INCONSISTENT: "are explained by no minimal system of this kind.",
}
_LEAST_SIZES = (
    r"Let $\ell_{\min}$ and $n_{\min}$ be the least lag and the fewest states of any system that "
    r"explains the data, and $L^a = \min(L, N - n_{\min} + \ell_{\min})$."
)
_G = r"Let $G_k$ be $H_k$ without the rows of $y(t + k)$."


@dataclass(frozen=True)
class ExactProof:
    """A verdict on exact data, with the witness of its certificate."""

    verdict: Verdict
    data: Record
    bounds: Bounds
    witness: Witness


@blocks.register
def _proof(proof: ExactProof, view: View) -> Iterator[Block]:
    data, witness = proof.data, proof.witness
    claim = [*claims.systems_within(data, proof.bounds), *claims.the_samples(data, view)]
    claim.append(Prose(_CLAIMS[proof.verdict]))
    if "first" in witness:
        argument = _two_systems
    elif "hidden" in witness:
        argument = _too_short
    elif "part" in witness:
        argument = _stuck_mode
    else:
        argument = _full_rank if "model" in witness else _growth_past_bounds
    yield from claims.claim_and_proof(claim, argument(proof, view))
    if "model" in witness:
        yield from claims.citation(data)


def _two_systems(proof: ExactProof, view: View) -> Iterator[Block]:
    """Not informative: two minimal systems explain the data, and are not isomorphic."""
    first, second = (_model(proof.witness[key]) for key in ("first", "second"))
    yield from claims.both_systems(first, second, view)
    yield Prose("are minimal, lie within the bounds, and reproduce every sample.")
    position = tuple(proof.witness["markov"][key] for key in ("index", "row", "column"))
    yield markov_proof(first.space, second.space, position, view.digits)


def _too_short(proof: ExactProof, view: View) -> Iterator[Block]:
    """Not informative: one minimal system explains the data, and H has too few columns for it."""
    data, model = proof.data, _model(proof.witness["model"])
    n, lag = model.space.n, _lag(model, proof.witness)
    k = proof.bounds.depth(lag, n)
    yield Prose(f"{claims.hankel_matrix(data)} {_LEAST_SIZES} The minimal system")
    yield system_matrices(model, view)
    yield Prose(
        f"has {size_of(n, lag)}, and reproduces every sample, so it could be the true system. If "
        r"the data were informative, Theorem~4 would give $n_{\min} = n$ and $\ell_{\min} = \ell$, "
        f"hence $L^a = {k}$, and $H_{{{k}}}$ would have the rank "
        f"${full_rank(data, 'L^a')} = {data.full_rank(k, n)}$. But it has only "
        f"{count(len(data.ends(k)), 'column')}."
    )


def _full_rank(proof: ExactProof, view: View) -> Iterator[Block]:
    """Theorem 4 is met: informative, or inconsistent if a mode is uncontrollable."""
    data, model = proof.data, _model(proof.witness["model"])
    n, lag = model.space.n, _lag(model, proof.witness)
    k, informative = proof.bounds.depth(lag, n), proof.verdict is Verdict.INFORMATIVE
    kind = "minimal" if informative else "observable"
    others = "input rows and the ones" if data.offset else "input rows"
    yield Prose(f"{claims.hankel_matrix(data)} {_G} {_LEAST_SIZES} The {kind} system")
    yield system_matrices(model, view)
    yield Prose(
        rf"has {size_of(n, lag)}, and reproduces every sample. Put $k = \min(L, N - n + \ell) = "
        f"{k}$. For any system that explains the data, the rows of $H_k$ are combinations of its "
        f"states $x(t)$ and the {others}. Here $H_k$ has a nonzero minor of size "
        f"${full_rank(data)} = {data.full_rank(k, n)}$: {_minor(data, k, proof.witness)}. So no "
        f"system with fewer states explains the data, and this system's states and the {others} "
        "are linearly independent. They are so at each smaller depth $j$ too. Hence "
        r"$\operatorname{rank} H_j - \operatorname{rank} G_j$ is the rank that $CA^j$ adds to "
        r"$C, \ldots, CA^{j - 1}$, which first vanishes at $j = \ell$. By Proposition~3,"
    )
    yield from _conditions(data, lag, n, k)
    if informative:
        yield Prose(
            "By Theorem~4, every minimal system within the bounds that explains the data is "
            "isomorphic to this one."
        )
        return
    yield Prose(
        "If a minimal system within the bounds explained the data, then by Theorem~4 this system "
        "would be minimal too. But no input reaches its modes at the roots of"
    )
    modes = polynomials.coefficients(model.space.uncontrollable_modes())
    yield Formula(formulas.polynomial("q", "z", modes, view.digits), end=".")


def _conditions(data: Record, lag: int, states: int, depth: int) -> Iterator[Block]:
    """ℓ_min, n_min and L^a, and the conditions of Theorem 4, which hold."""
    rank = full_rank(data, "L^a", r"n_{\min}")
    sizes = rf"\ell_{{\min}} = {lag},\quad n_{{\min}} = {states},\quad L^a = {depth}"
    yield Formula([Math("", sizes)], end=",")
    yield Prose("and therefore")
    if len(data.runs) == 1:  # Several runs have no condition on their length.
        least = rank if data.at_rest else f"L^a + {rank}"
        length = rf"T = {len(data)} \geq {data.full_length(depth, states)} = {least}"
        yield Formula([Math("", length)], end=",")
    found = rf"\operatorname{{rank}} H_{{{depth}}} = {data.full_rank(depth, states)} = {rank}"
    yield Formula([Math("", found)], end=".")


def _growth_past_bounds(proof: ExactProof, view: View) -> Iterator[Block]:
    """Inconsistent: every system that explains the data has too long a lag or too many states."""
    depths, bounds = proof.witness["depths"], proof.bounds
    yield Prose(f"{claims.hankel_matrix(proof.data)} {_G}")
    yield Prose(f"Take any system that explains the data, and {OBSERVABILITY}.")
    yield from _growth(depths, view)
    if depths[-1]["depth"] >= bounds.max_lag:
        yield Prose(
            rf"But $\rho_k = 0$ from the lag on, so the lag is above $L = {bounds.max_lag}$."
        )
    else:
        yield Prose(
            rf"So the system has $n \geq \sum_k \rho_k \geq {_states_shown(depths, 0)}$ states, "
            f"which is more than $N = {bounds.max_states}$."
        )


def _growth(depths: Sequence[Witness], view: View) -> Iterator[Block]:
    """Lower bounds on the rank that each depth adds to the observability matrix."""
    yield Prose(
        r"Let $\rho_k = \operatorname{rank} \Omega_k - \operatorname{rank} \Omega_{k - 1}$, which "
        r"does not increase with $k$. If $G_k c = 0$, then $H_k c$ is a window with zero inputs "
        r"that starts in $\ker \Omega_{k - 1}$. Its last output therefore lies in "
        r"$CA^k \ker \Omega_{k - 1}$, whose dimension is $\rho_k$."
    )
    for entry in depths:
        k, weights = entry["depth"], list(map(_vector, entry["combinations"]))
        yield Prose(f"At depth {k}, weigh {_columns(entry['columns'])} by the entries of")
        weights_by_column = matrices.from_rows(weights, len(entry["columns"])).transpose()
        yield Matrices({"c": weights_by_column}, view.digits, elsewhere=CERTIFICATE, end=".")
        yield Prose(
            f"Then $G_{{{k}}} c = 0$, and the last outputs in $H_{{{k}}} c$ have rank "
            rf"{len(weights)}. So $\rho_{{{k}}} \geq {len(weights)}$."
        )


def _states_shown(depths: Sequence[Witness], first: int) -> int:
    """The sum of those lower bounds from depth ``first`` on. Each holds at smaller depths too."""
    shown = {entry["depth"]: len(entry["combinations"]) for entry in depths}
    every_depth = range(first, max(shown, default=-1) + 1)
    return sum(max(rank for j, rank in shown.items() if j >= k) for k in every_depth)


def _stuck_mode(proof: ExactProof, view: View) -> Iterator[Block]:
    """Inconsistent: a controllable system needs more than N states to explain the data."""
    data, witness = proof.data, proof.witness
    part, k, size = _model(witness["part"]), witness["depth"], len(witness["minor"]["rows"])
    shifts = k - _lag(part, witness) + 1
    seen = size - data.full_rank(k, 0) + shifts
    outputs = listed(f"$y_{{{i + 1}}}$" for i in witness["outputs"])
    yield Prose(
        f"{claims.hankel_matrix(data)} With the other outputs as further inputs, the system"
    )
    yield system_matrices(part, view)
    yield Prose(
        f"is observable with lag {_lag(part, witness)}, and reproduces {outputs}. The data move it "
        "along a direction that no input reaches. Now take any controllable system that explains "
        f"the data, and {OBSERVABILITY}. Its trajectories can all be reached from rest, so it "
        "breaks one of the first system's difference equations, and every multiple of that "
        f"equation. The shifts of that equation thus add {shifts} to the dimension of the left "
        f"kernel of $H_{{{k}}}$, beyond the equations of the controllable system. But $H_{{{k}}}$ "
        f"has a nonzero minor of size {size}: {_minor(data, k, witness)}. Counting dimensions "
        rf"gives $\operatorname{{rank}} \Omega_{{{k}}} \geq {seen}$."
    )
    if witness["depths"]:
        yield from (Prose(_G), *_growth(witness["depths"], view))
    yield Prose(
        f"So the controllable system has at least {seen + _states_shown(witness['depths'], k + 1)} "
        f"states, which is more than $N = {proof.bounds.max_states}$."
    )


def _vector(entries: Sequence[str]) -> Vector:
    return tuple(map(parse_number, entries))


def _model(written: Witness) -> Realization:
    """The model that a witness holds."""
    n, m = len(written["A"]), len(written["D"][0])
    space = StateSpace(
        *(
            matrices.from_rows(list(map(_vector, written[name])), width)
            for name, width in zip("ABCD", (n, m, n, m))
        )
    )
    states = written.get("initial_states", [written["x0"]])
    constants = written.get("state_offset", []) + written.get("output_offset", [])
    return Realization(space, tuple(map(_vector, states)), _vector(constants))


def _lag(model: Realization, witness: Witness) -> int:
    """The lag of a witness's model, which its prime was chosen to show."""
    lag = steps_to_span(model.space.C, model.space.A, witness["prime"])
    assert lag is not None
    return lag


def _columns(indices: Sequence[int]) -> str:
    """Columns of H in words. A paper counts them from 1, where a certificate counts from 0."""
    items: list[str] = []
    for run in consecutive([index + 1 for index in indices]):
        items += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else map(str, run)
    if len(items) > _MOST_LISTED:
        return f"the columns that {CERTIFICATE} lists"
    return f"{plural(len(indices), 'column')} {listed(items)}"


def _rows(data: Record, depth: int, indices: Sequence[int]) -> str:
    """Rows of H by their signals. All inputs, or all outputs, are named together if they can be."""
    rows, shifts = data.paper_rows(depth), dict[str, list[int]]()
    for index in indices:
        name, shift = signal_of(rows[index], data.m, data.m + data.p)
        shifts.setdefault(name, []).append(shift)
    items = ["the ones"] if shifts.pop("1", None) else []
    for letter, channels in (("y", data.p), ("u", data.m)):
        own = {f"{letter}{i + 1}": shifts.get(f"{letter}{i + 1}", []) for i in range(channels)}
        if len(set(map(tuple, own.values()))) == 1:
            own = {letter: own[f"{letter}1"]}
        for name, held in own.items():
            for run in consecutive(held):
                times = [f"${formulas.signal(name, shift).latex}$" for shift in run]
                items += [f"{times[0]} to {times[-1]}"] if len(run) > 2 else times
    if len(items) > _MOST_LISTED:
        return f"the rows that {CERTIFICATE} lists"
    return f"the {plural(len(indices), 'row')} of {listed(items)}"


def _minor(data: Record, depth: int, witness: Witness) -> str:
    """Where the witness's minor lies, and why it is not zero."""
    minor = witness["minor"]
    return (
        f"the one in {_columns(minor['columns'])}, and in {_rows(data, depth, minor['rows'])}, is "
        f"nonzero even modulo the prime ${witness['prime']}$"
    )
