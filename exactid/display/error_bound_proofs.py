"""A verdict on data with error bounds, and its proof, as LaTeX."""

from __future__ import annotations

from collections.abc import Iterator

from ..identification.informativity import Verdict
from ..inexact.pointwise.counts import Count
from ..inexact.pointwise.verdict import Finding
from ..rational.numbers import Vector, format_vector
from .words import number_latex

_ARGUMENT = (
    r"For $J$ columns of $H_k$, and chosen rows with error bounds $\varepsilon_i$ of which $r$ are "
    r"not zero, let $Q = H H^\top - J r \operatorname{diag}(\varepsilon_i^2)$. If $v$ annihilates "
    r"these rows for some data within the bounds, then $v^\top Q v \leq 0$ by Cauchy--Schwarz. So "
    r"for all such data their rank is at least the number of positive eigenvalues of $Q$, which is "
    r"counted over the rationals. The certificate lists the rows and columns."
)
_ARGUMENT_FOR_RMS = (
    r"For chosen rows of $H_k$, at most $s$ of each output, let $Q = H H^\top - s\,t\,p "
    r"\operatorname{diag}(R_i^2)$, with $R_i = 0$ for inputs. Each error stands in these rows at "
    r"most $s$ times, so $v^\top Q v \leq 0$ if $v$ annihilates them for some data within the "
    r"bound. For all such data their rank is thus at least the number of positive eigenvalues of "
    r"$Q$. A \emph{floor} bounds the rank too: by Eckart and Young, errors that lower it are at "
    r"least as large as the singular values that they remove. The certificate holds the witnesses, "
    r"which are checked over the rationals."
)


def _list(values: Vector) -> str:
    return "(" + ", ".join(map(number_latex, format_vector(values))) + ")"


def conclusion(found: Finding) -> str:
    errors, m, n = found.ranks.errors, found.data.m, found.fewest.states
    smallest = f"The smallest systems that fit have $n = {n}$, and "
    claim = "All data within the error bounds fail the conditions of Theorem~4."
    if found.verdict is Verdict.INCONSISTENT:
        claim = "No system within the bounds fits."
    elif found.verdict is Verdict.INFORMATIVE:
        claim = smallest + "for each one within the bounds, the exact data meet Theorem~4."
    elif found.fit:
        claim = smallest + "the exact data of one of them fail the conditions of Theorem~4."
    if found.data.rms:
        return (
            f"have exact inputs, and output errors whose root mean square is at most $1$ in units "
            f"of $R = {_list(errors[m:])}$. A system fits if it leaves such errors. {claim}"
        )
    return (
        f"have errors of at most ${_list(errors[:m])}$ in the inputs and ${_list(errors[m:])}$ in "
        f"the outputs. Say that a system fits if it explains some data within these. {claim}"
    )


def _counted(count: Count) -> str:
    if count.spectrum:
        return f"At depth ${count.depth}$, a floor shows a rank of ${count.rank}$"
    rows = f"${len(count.rows)}$ rows"
    return f"At depth ${count.depth}$, {rows} give ${count.rank}$ positive eigenvalues"


def steps(found: Finding, model: str) -> Iterator[str]:
    """``model`` is the typeset matrices of the fit."""
    n = found.fewest.states
    yield _ARGUMENT_FOR_RMS if found.data.rms else _ARGUMENT
    if n:
        inputs = found.fewest.rank - n
        yield (
            f"{_counted(found.fewest)}. The rows other than outputs have rank at most "
            rf"${inputs}$, so every system that fits has $n \geq {n}$."
        )
    if found.verdict is Verdict.INCONSISTENT:
        yield rf"A minimal system within the bounds has $n \leq \min(N, pL) = {found.ranks.most}$."
        return
    if found.fit:
        kind = "minimal" if found.verdict is Verdict.INFORMATIVE else "observable"
        corrected = ", with the corrected inputs in the certificate" if found.fit.inputs else ""
        yield f"The {kind} system\n{model}\nfits{corrected}, as simulation shows."
    if found.failing_depth is not None:
        yield (
            rf"Its exact data need full rank at a depth of ${found.failing_depth}$ or more,"
            if found.fit
            else r"For each $n$ still possible, Theorem~4 needs full rank at a depth of at least "
            r"$\min(L, N - n + \lceil n/p \rceil)$,"
        ) + " where $H$ has too few columns or the input rows are dependent."
        return
    lag, count = found.lag
    yield (
        (f"{_counted(count)}, so every" if count.rows else "Every")
        + rf" such system of that size has a lag of at most ${lag}$, and $L^a \leq {found.depth}$. "
        f"{_counted(found.full)}, which is the full rank there. So $H$ has full rank at "
        "depth $L^a$ too."
    )
