"""A verdict under error bounds, and its proof, for a paper: see docs/theory/error-bounds.md."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ..data.record import Record
from ..identification.informativity import Verdict
from ..inexact.pointwise.counts import Count
from ..inexact.pointwise.verdict import Finding
from ..rational.numbers import Vector
from ..support.sentences import Math
from ..systems.model import Model
from . import claims, formulas
from .blocks import Block, Formula, Matrices, Prose, View, blocks
from .claims import CERTIFICATE, OBSERVABILITY, full_rank
from .error_bounds import at_most, one_if_equal
from .models import shown_matrices
from .words import count, plural, short

_RANK_BY_Q = (
    r"for all exact data within the error bounds, the rank of $H_k$ is at least the number of "
    r"positive eigenvalues of $Q$, which we count over the rationals."
)
_POINTWISE = (
    r"Let $\hat H$ consist of some rows and $J$ columns of the recorded $H_k$. Let its row $i$ "
    r"have the error bound $\varepsilon_i$, let $r$ of these be nonzero, and put "
    r"$Q = \hat H \hat H^\top - J r \operatorname{diag}(\varepsilon_i^2)$. If $v^\top$ annihilates "
    r"the same part of the exact $H_k$, then $v^\top Q v \leq 0$ by the Cauchy--Schwarz "
    rf"inequality. So {_RANK_BY_Q}"
)
_ROOT_MEAN_SQUARE = (
    r"Let $\hat H$ consist of some rows of the recorded $H_k$, at most $s$ of each output, and put "
    r"$Q = \hat H \hat H^\top - s T p \operatorname{diag}(R_i^2)$, where $R_i$ is the bound of the "
    r"output in row $i$, and 0 in the other rows. Each error occurs in $\hat H$ at most $s$ times. "
    r"If $v^\top$ annihilates the same rows of the exact $H_k$, then $v^\top Q v \leq 0$. "
    rf"So {_RANK_BY_Q}"
)
_SINGULAR_VALUES = (
    r"Singular values bound the rank too: by the theorem of Eckart and Young, errors that lower "
    r"the rank are at least as large as the singular values that they remove."
)


@dataclass(frozen=True)
class ErrorBoundProof:
    """A verdict under error bounds, with the model that fits if there is one."""

    found: Finding
    model: Model | None


@dataclass(frozen=True)
class ModelWithinBounds:
    """An identified model, with the error bounds that its intervals rest on."""

    model: Model
    data: Record
    inputs_corrected: bool


def _bounds(name: str, values: Vector, digits: int | None, end: str = ".") -> Formula:
    """``name = (...)``, with one entry if the channels share their bound."""
    exact = one_if_equal(values)
    shown = short(exact, digits)
    entries = [formulas.unmarked(x) + "," for x in shown[:-1]] + [formulas.unmarked(shown[-1])]
    if entries[1:]:
        entries[0], entries[-1] = "(" + entries[0], entries[-1] + ")"
    return Formula(formulas.linear_equation(Math("", name), entries, shown != exact), end=end)


def _error_bounds(data: Record, digits: int | None) -> Iterator[Block]:
    """What is assumed of the errors, as the predicate of a sentence about the data."""
    errors = data.errors or ()
    inputs, outputs = errors[: data.m], errors[data.m :]
    if data.rms:
        yield Prose(
            r"have exact inputs, and errors $w$ in the $p$ outputs with "
            r"$\sum_{t, i} (w_i(t)/R_i)^2 \leq T p$, where"
        )
        yield _bounds("R_i" if len(set(outputs)) == 1 else "R", outputs, digits)
    else:
        yield Prose(r"are off by at most $\varepsilon_u$ in each input and $\varepsilon_y$ in each")
        yield from (Prose("output, where"), _bounds(r"\varepsilon_u", inputs, digits, ","))
        yield _bounds(r"\varepsilon_y", outputs, digits)


def _conclusion(found: Finding) -> str:
    """The last sentences of the claim: what the verdict asserts."""
    n = found.fewest.states
    smallest = f"The smallest systems that fit have $n = {n}$ {plural(n, 'state')}"
    if found.verdict is Verdict.INCONSISTENT:
        return "No system of this kind fits."
    if found.verdict is Verdict.INFORMATIVE:
        return (
            f"{smallest}. For each of them that is of this kind, its exact data meet the "
            "conditions of Theorem~4."
        )
    if found.fit:
        return f"{smallest}, and the exact data of one of them fail the conditions of Theorem~4."
    return (
        "All exact data within the error bounds that a system of this kind explains fail the "
        "conditions of Theorem~4. This does not say that any system fits."
    )


@blocks.register
def _proof(proof: ErrorBoundProof, view: View) -> Iterator[Block]:
    found = proof.found
    claim = [
        *claims.systems_within(found.data, found.bounds),
        *claims.the_samples(found.data, view),
        *_error_bounds(found.data, view.digits),
        Prose(r"Say that a system \emph{fits} if it explains some exact data within these errors."),
        Prose(_conclusion(found)),
    ]
    yield from claims.claim_and_proof(claim, _argument(proof, view))
    if found.verdict is not Verdict.INCONSISTENT:
        yield from claims.citation(found.data)


def _rank_shown(shown: Count) -> str:
    """What one count proves, with no full stop."""
    rank = rf"$\operatorname{{rank}} H_{{{shown.depth}}} \geq {shown.rank}$"
    if shown.spectrum:
        return f"the singular values that {CERTIFICATE} bounds give {rank}"
    return f"the $Q$ of {count(len(shown.rows), 'row')} that {CERTIFICATE} lists gives {rank}"


def _observability_shown(shown: Count) -> str:
    """What one count proves of a system that fits, as a sentence with no full stop."""
    return (
        f"At depth {shown.depth}, {_rank_shown(shown)}. The rows that are no outputs have rank at "
        rf"most {shown.rank - shown.states}, so $\operatorname{{rank}} \Omega_{{{shown.depth}}} "
        rf"\geq {shown.states}$"
    )


def _argument(proof: ErrorBoundProof, view: View) -> Iterator[Block]:
    """The proof: a count of the fewest states, a model that has so many, and then Theorem 4."""
    found = proof.found
    data, n, informative = found.data, found.fewest.states, found.verdict is Verdict.INFORMATIVE
    counts = [found.fewest, *([found.lag[1], found.full] if informative else [])]
    yield Prose(claims.hankel_matrix(data))
    if n or informative:
        yield Prose(_ROOT_MEAN_SQUARE if data.rms else _POINTWISE)
        if any(shown.spectrum for shown in counts):
            yield Prose(_SINGULAR_VALUES)
        yield Prose(
            f"Take any system that fits, with $n$ states, and {OBSERVABILITY}. The outputs add at "
            r"most $\operatorname{rank} \Omega_k \leq n$ to the rank of its exact $H_k$."
        )
    if n:
        yield Prose(f"{_observability_shown(found.fewest)}.")
    if found.verdict is Verdict.INCONSISTENT:
        yield Prose(
            r"But $\Omega_k$ stops gaining rank at the lag, so within the bounds its rank is at "
            rf"most $\min(N, pL) = {found.ranks.most}$."
        )
        return
    if proof.model and found.fit:
        named, digits, rounded = shown_matrices(proof.model, digits=view.digits)
        inputs = f", with the inputs corrected as in {CERTIFICATE}" if found.fit.inputs else ""
        yield Prose(f"The {'minimal' if informative else 'observable'} system")
        inexact = list(map(claims.label, rounded))
        yield Matrices(claims.labelled(named), digits, inexact, CERTIFICATE)
        yield Prose(f"fits{inputs}, as a simulation shows. So the smallest have $n = {n}$.")
    needed = full_rank(data, states=r"n_{\min}")
    yield Prose(
        r"Theorem~4 asks that $H_k$ have the rank "
        rf"${needed}$ at $k = L^a = \min(L, N - n_{{\min}} + "
        r"\ell_{\min})$, where $\ell_{\min}$ and $n_{\min}$ are the least lag and the fewest "
        "states of any system that explains the exact data."
    )
    yield Prose(_full_rank(found) if informative else _shortfall(found))


def _full_rank(found: Finding) -> str:
    """Why every smallest system that fits meets the rank condition of Theorem 4."""
    lag, shown = found.lag
    why = r"A system within the bounds has a lag of at most $\min(L, n)$"
    if shown.rows or shown.spectrum:
        why = (
            f"{_observability_shown(shown)}. Each further depth adds to that rank until the lag "
            "is reached"
        )
    return (
        f"{why}, so the smallest systems have a lag of at most {lag}, and $L^a \\leq "
        f"{found.depth}$. Finally, {_rank_shown(found.full)}, which is ${full_rank(found.data)}$ "
        "at that depth. So the states and the input rows are linearly independent there and at "
        "every smaller depth, and the rank condition holds at $L^a$. It implies the one on the "
        "length."
    )


def _shortfall(found: Finding) -> str:
    """Why the rank condition of Theorem 4 fails."""
    data, k = found.data, found.failing_depth or 0
    if not found.fit:
        return (
            rf"Such data have ${found.fewest.states} \leq n_{{\min}} \leq {found.ranks.most}$ and "
            r"$\ell_{\min} \geq n_{\min}/p$. For each such $n_{\min}$, at the least $L^a$ that "
            "this allows and so at every greater depth, $H_k$ has too few columns, or its exact "
            "input rows are linearly dependent."
        )
    columns, needed = len(data.ends(k)), data.full_rank(k, found.fewest.states)
    cause = f"has only {count(columns, 'column')}" if columns < needed else "has dependent inputs"
    return (
        r"If this system's exact data met it, $\ell_{\min}$ would be its lag and $L^a$ would be "
        f"{k}. But $H_{{{k}}}$ {cause}, so it lacks the rank {needed}."
    )


@blocks.register
def _model(found: ModelWithinBounds, view: View) -> Iterator[Block]:
    yield from blocks(found.model, view)
    yield Prose(f"This assumes that the $T = {len(found.data)}$ samples")
    yield from _error_bounds(found.data, view.digits)
    kind = "root-mean-square" if found.data.rms else "largest"
    misfit = formulas.numeral(at_most(found.model.misfit or 0, min(view.digits or 3, 3)))
    inputs = ", with the inputs corrected within their bounds" if found.inputs_corrected else ""
    yield Prose(f"Before rounding, the {kind} output error is at most ${misfit.latex}${inputs}.")
