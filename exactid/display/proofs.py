"""Proofs for people: LaTeX fragments that need only amsmath. They hold none of the user's text."""

from __future__ import annotations

from collections.abc import Collection
from itertools import groupby
from typing import Any, TypeAlias

from ..data.record import Record, signal_of
from ..identification.informativity import Assessment, Verdict
from ..identification.rivals import Rivals
from ..identification.stuck import Part
from ..inexact.pointwise.verdict import Finding
from ..rational import matrices, polynomials
from ..rational.numbers import parse_number
from ..reports.report import Report
from ..systems.isomorphism import Difference, Isomorphism
from ..systems.model import Model
from ..systems.realization import Realization
from ..systems.statespace import StateSpace
from . import error_bound_proofs, typeset, words
from .comparisons import markov_entry
from .values import named_matrices, shown_matrices
from .verdicts import conditions_latex
from .words import DIGITS, formula_latex, number_latex

Witness: TypeAlias = dict[str, Any]  # as in a certificate
Digits: TypeAlias = int | None

_MOST_ROWS, _MOST_PARTS = 30, 2  # A larger matrix is left to the certificate.
_ROUNDED = (
    r"Numbers after $\approx$ are rounded for reading. The proof is about the exact ones, which "
    r"are in the certificate that \texttt{exactid} writes."
)
_PAPER = (
    r"Camlibel, van Waarde and Rapisarda, "
    r"\emph{The shortest experiment for linear system identification}"
)


def _matrices(named: typeset.Named, digits: Digits, altered: Collection[str] = ()) -> str:
    found = []
    for name, matrix in named.items():
        parts = []
        if matrix.nrows() <= _MOST_ROWS and matrix.ncols() <= _MOST_PARTS * typeset.PAGE_WIDTH:
            parts = typeset.pieces(name, matrix, digits, altered=name in altered, page=True)
        if not 0 < len(parts) <= _MOST_PARTS:
            size = rf"{matrix.nrows()} \times {matrix.ncols()}"
            parts = [(rf"{name} \text{{ (${size}$, given in the certificate)}}", 40)]
        found += parts
    return typeset.gather(typeset.packed(found, typeset.PAGE_WIDTH))


def _numbered(value: StateSpace | Realization, number: int, digits: Digits) -> str:
    named = named_matrices(value, "x") if isinstance(value, Realization) else value.named
    labels = {x: f"x_{number}(0)" if x == "x" else f"{x}_{number}" for x in named}
    return _matrices({labels[x]: M for x, M in named.items()}, digits)


def _data(data: Record, digits: Digits) -> str:
    named = {}
    for r, samples in enumerate(data.runs, 1):
        for name, low, high in (("u", 0, data.m), ("y", data.m, data.m + data.p)):
            block = matrices.from_rows([sample[low:high] for sample in samples], high - low)
            run = f"^{{({r})}}" if data.runs[1:] else ""
            named[f"{name}{run}_{{[0,{len(samples) - 1}]}}"] = block.transpose()
    return _matrices(named, digits)


def _ranges(indices: list[int]) -> str:
    runs = ([x for _, x in run] for _, run in groupby(enumerate(indices), lambda e: e[1] - e[0]))
    return ", ".join(f"{run[0]}--{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _minor(data: Record, depth: int, witness: Witness) -> str:
    """Its rows by their signals."""
    rows, shifts = data.paper_rows(depth), dict[str, list[int]]()
    for i in witness["minor"]["rows"]:
        signal, shift = signal_of(rows[i], data.m, data.m + data.p)
        shifts.setdefault(signal, []).append(shift)
    labels = ["the ones"] if shifts.pop("1", None) else []
    for held, signals in groupby(shifts, shifts.__getitem__):
        names = ", ".join(f"${formula_latex(signal)}(j + i)$" for signal in signals)
        labels.append(f"{names} for $i = {{}}${_ranges(held)}")
    return (
        f"minor on the columns {_ranges(witness['minor']['columns'])}, counted from 0, and on the "
        f"rows of {' and of '.join(labels)}, where $j$ is the time at which a column starts, is "
        f"nonzero modulo the prime ${witness['prime']}$"
    )


def _markov(first: StateSpace, second: StateSpace, found: Difference, digits: Digits) -> str:
    index, i, j = found.position
    one, two = (markov_entry(system, found) for system in (first, second))
    a, b = map(number_latex, words.contrast(one, two, digits=digits or DIGITS))
    name = ["D", "CB", "CAB"][index] if index < 3 else f"CA^{{{index - 1}}}B"
    return (
        f"Entry $({i + 1}, {j + 1})$ of the Markov parameter ${name}$ is ${a}$ for the first and "
        f"${b}$ for the second. No change of basis alters it, so they are not isomorphic."
    ).replace(r"${\approx}", r"$\approx ")


def _singled_out(
    report: Report, model: Realization, minor: str, theorem: str, digits: Digits
) -> list[str]:
    parts = [
        f"The observable system with lag ${report.lag}$ and $n = {report.states}$ given by",
        _matrices(named_matrices(model, "x(0)"), digits),
        f"reproduces every sample, so $H_{{{report.depth},{report.samples}}}$ has rank at most "
        f"${report.rank}$. Its {minor}, so that is its rank. Hence",
        typeset.gather(conditions_latex(report)),
    ]
    if report:
        return [
            *parts,
            f"The system is controllable. By {theorem}, every minimal system within "
            "the bounds that explains the data is isomorphic to it.",
        ]
    exact = polynomials.coefficients(model.space.uncontrollable_modes())
    shown = words.short(exact, digits)
    powers = ["", "z", *(f"z^{{{k}}}" for k in range(2, len(exact)))]
    modes = words.signed_sum([(words.plain(x), z) for x, z in zip(shown, powers) if x][::-1])
    modes = formula_latex(f"q(z) {'=' if shown == exact else '~'} {modes}")
    return [
        *parts,
        f"If a minimal system within the bounds explained the data, then by {theorem}, "
        f"this system would be minimal too. But its modes at the roots of ${modes}$ are "
        "uncontrollable.",
    ]


def _growth(depths: list[Witness], digits: Digits) -> list[str]:
    parts = [
        r"Suppose that $G_k c = 0$. Then in any system that explains the data, the newest outputs "
        r"of $H_k c$ lie in $CA^k \ker \Omega_{k-1}$, whose dimension "
        r"$\rho_k = \operatorname{rank} \Omega_k - \operatorname{rank} \Omega_{k-1}$ "
        r"does not increase with $k$."
    ]
    for entry in depths:
        k, rows = entry["depth"], [list(map(parse_number, c)) for c in entry["combinations"]]
        parts += [
            f"At depth ${k}$, take columns {_ranges(entry['columns'])}, counted from 0, with the "
            "weights in a column of",
            _matrices({"c": matrices.from_rows(rows, len(entry["columns"])).transpose()}, digits),
            rf"Then $G_{{{k}}} c = 0$ and the newest outputs are independent, so "
            rf"$\rho_{{{k}}} \geq {len(rows)}$.",
        ]
    return parts if depths else []


def _stuck(report: Report, data: Record, part: Part, witness: Witness, digits: Digits) -> list[str]:
    k, size, lag = witness["depth"], len(witness["minor"]["rows"]), part.degree
    outputs = ", ".join(f"y_{{{i + 1}}}" for i in part.outputs)
    seen = size - data.full_rank(k, 0) + k - lag + 1
    return [
        f"With the other outputs as further inputs, the observable system with lag ${lag}$",
        _matrices(named_matrices(part.model, "x(0)"), digits),
        f"reproduces ${outputs}$. The data move it along a direction that no input reaches, so a "
        "controllable system that explains them breaks one of its laws, and every multiple of "
        f"that law. This adds ${k - lag + 1}$ to the dimension of the left kernel of $H_{{{k}}}$, "
        f"beyond that system's. In $H_{{{k}}}$, the {_minor(data, k, witness)}. Counting "
        rf"dimensions gives $\operatorname{{rank}} \Omega_{{{k}}} \geq {seen}$ for that system.",
        *_growth(witness["depths"], digits),
        f"In all, it has more than $N = {report.max_states}$ states.",
    ]


def _theorem(data: Record) -> str:
    extended = len(data.runs) > 1 or data.at_rest or data.offset
    return f"Theorem~4 of {_PAPER}" + (" (as the manual of exactid extends it)" if extended else "")


def _opening(report: Report, data: Record, digits: Digits) -> str:
    setting = {
        "The runs each have their own initial state, and their windows stand side by side. ": (
            len(data.runs) > 1
        ),
        "Let $x(0) = 0$, so that windows extend backwards by zeros. ": data.at_rest,
        "Let constants $e$ and $f$ be added to the state and output equations, "
        "and a row of ones on top of $H$ and $G$. ": data.offset,
    }
    return (
        f"Let the lag be at most $L = {report.max_lag}$ and the state dimension at most "
        f"$N = {report.max_states}$. {''.join(filter(setting.get, setting))}"
        f"The ${report.samples}$ samples\n{_data(data, digits)}\n"
    )


def _written(claim: str, proof: list[str]) -> str:
    text = "\n".join([rf"\paragraph{{Claim.}} {claim}", "", r"\paragraph{Proof.}", *proof])
    return f"{text}\n\n{_ROUNDED}" if r"\approx" in text else text


def exact_proof(
    report: Report, found: Assessment, witness: Witness | Rivals, digits: Digits
) -> str:
    conclusion = {
        Verdict.INFORMATIVE: "are informative for system identification.",
        Verdict.NOT_INFORMATIVE: "are not informative for system identification.",
        Verdict.INCONSISTENT: "are explained by no minimal system within these bounds.",
    }[report.verdict]
    if isinstance(witness, Rivals):
        proof = [
            "The systems",
            _numbered(witness.first, 1, digits),
            "and",
            _numbered(witness.second, 2, digits),
            "are minimal, lie within the bounds, and reproduce every sample.",
            _markov(witness.first.space, witness.second.space, witness.markov, digits),
        ]
    elif found.model is not None:
        minor = _minor(found.data, found.depth, witness)
        proof = _singled_out(report, found.model, minor, _theorem(found.data), digits)
    elif found.stuck is not None:
        proof = _stuck(report, found.data, found.stuck, witness, digits)
    else:
        proof = [
            *_growth(witness["depths"], digits),
            r"A system within the bounds has $\rho_L = 0$ and $\sum_k \rho_k \leq N$, "
            "which contradicts this.",
        ]
    return _written(_opening(report, found.data, digits) + conclusion, proof)


def bounded_proof(report: Report, found: Finding, model: Model | None, digits: Digits) -> str:
    shown = _matrices(*shown_matrices(model, "x(0)", digits)) if model else ""
    claim = error_bound_proofs.conclusion(found).replace("Theorem~4", _theorem(found.data), 1)
    proof = list(error_bound_proofs.steps(found, shown))
    return _written(_opening(report, found.data, digits) + claim, proof)


def comparison_proof(match: Isomorphism, digits: Digits) -> str:
    basis, difference = match._basis, match._difference
    one, two = match.first._exact, match.second._exact
    systems = f"{_numbered(one, 1, digits)}\nand\n{_numbered(two, 2, digits)}"
    claim = f"The systems\n{systems}\nare {'' if match else 'not '}isomorphic."
    if basis is not None:
        determinant = number_latex(f"= {words.number(basis.det(), digits or DIGITS)}")
        proof = [
            "The matrix",
            _matrices({"S": basis}, digits),
            rf"has $\det S {determinant}$, and multiplying out gives "
            "$S A_1 = A_2 S$, $S B_1 = B_2$, $C_1 = C_2 S$ and $D_1 = D_2$.",
        ]
    elif difference and difference.invariant == "markov":
        proof = [_markov(one, two, difference, digits)]
    else:
        proof = [match.reason[0].upper() + match.reason[1:] + "."]
    return _written(claim, proof)
