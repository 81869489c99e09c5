"""Proofs for people: LaTeX fragments that need only amsmath. They hold none of the user's text."""

from __future__ import annotations

from itertools import groupby
from typing import Any

from ..bounded.verdict import Finding
from ..certificates.witnesses import verdict_witness
from ..data.record import Record
from ..errors import InputError, NoWitnessError
from ..identification.informativity import Verdict
from ..identification.stuck import Part
from ..rational import matrices, polynomials
from ..rational.matrices import Matrix
from ..rational.numbers import format_number, parse_number
from ..reports.report import Report
from ..systems.isomorphism import Difference, Isomorphism
from ..systems.model import Model
from ..systems.realization import Realization
from ..systems.statespace import StateSpace
from . import bounded_proofs, typeset
from .bounded import at_most
from .comparisons import determinant_latex, markov_entry
from .values import named_matrices
from .verdicts import conditions_latex
from .words import number_latex

_LINE = 64  # digits that fit across an article's page
_PAPER = (
    r"Camlibel, van Waarde and Rapisarda, "
    r"\emph{The shortest experiment for linear system identification}"
)


def _width(matrix: Matrix) -> int:
    columns = matrices.rows_of(matrix.transpose())
    lengths = ([len(x) for value in c for x in format_number(value).split("/")] for c in columns)
    return 8 + sum(3 + max(column, default=0) for column in lengths)


def _gather(lines: list[str]) -> str:
    return "\\begin{gather*}\n" + " \\\\\n".join(lines) + "\n\\end{gather*}"


def _matrices(named: dict[str, Matrix]) -> str:
    """In full, as many to a line as fit. One that overflows the page is left to the certificate."""
    lines: list[str] = []
    room = 0
    for name, matrix in named.items():
        width = _width(matrix) if matrix.nrows() <= 30 else _LINE + 1
        text = typeset.named_latex({name: matrix}, full=True) if width <= _LINE else None
        if text is None:
            size = rf"{matrix.nrows()} \times {matrix.ncols()}"
            text, width = rf"{name} \text{{ (${size}$, given in the certificate)}}", _LINE // 2
        if width <= room:
            lines[-1] += r", \quad " + text
        else:
            lines.append(text)
            room = _LINE
        room -= width
    return _gather(lines)


def _numbered(value: StateSpace | Realization, number: int) -> str:
    named = named_matrices(value, "x") if isinstance(value, Realization) else value.named
    return _matrices({f"{x}_{number}" + "(0)" * (x == "x"): M for x, M in named.items()})


def _data(data: Record) -> str:
    named = {}
    for r, samples in enumerate(data.runs, 1):
        for name, low, high in (("u", 0, data.m), ("y", data.m, data.m + data.p)):
            block = matrices.from_rows([sample[low:high] for sample in samples], high - low)
            run = f"^{{({r})}}" * (len(data.runs) > 1)
            named[f"{name}{run}_{{[0,{len(samples) - 1}]}}"] = block.transpose()
    return _matrices(named)


def _ranges(indices: list[int]) -> str:
    runs = ([x for _, x in run] for _, run in groupby(enumerate(indices), lambda e: e[1] - e[0]))
    return ", ".join(f"{run[0]}--{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _markov(first: StateSpace, second: StateSpace, found: Difference) -> str:
    index, i, j = found.position
    a, b = (typeset.exact_latex(markov_entry(s, found)) for s in (first, second))
    name = ["D", "CB", "CAB"][index] if index < 3 else f"CA^{{{index - 1}}}B"
    return (
        f"Entry $({i + 1}, {j + 1})$ of the Markov parameter ${name}$ is ${a}$ for the first and "
        f"${b}$ for the second. No change of basis alters it, so they are not isomorphic."
    )


def _singled_out(report: Report, model: Realization) -> list[str]:
    witness = verdict_witness(report._found)
    theorem = _theorem(report._found.data)
    rows, columns = (_ranges(witness["minor"][key]) for key in ("rows", "columns"))
    parts = [
        f"The observable system with lag ${report.lag}$ and $n = {report.states}$ given by",
        _matrices(named_matrices(model, "x(0)")),
        f"reproduces every sample, so $H_{{{report.depth},{report.samples}}}$ has rank at most "
        f"${report.rank}$. Its minor on rows {rows} and columns {columns}, counted from 0, is "
        f"nonzero modulo the prime ${witness['prime']}$, so that is its rank. Hence",
        _gather(conditions_latex(report)),
    ]
    if report:
        return [
            *parts,
            f"The system is controllable. By {theorem}, every minimal system within "
            "the bounds that explains the data is isomorphic to it.",
        ]
    modes = typeset.latex(polynomials.expression(model.space.uncontrollable_modes()), full=True)
    return [
        *parts,
        f"If a minimal system within the bounds explained the data, then by {theorem}, "
        f"this system would be minimal too. But its modes at the roots of ${modes}$ are "
        "uncontrollable.",
    ]


def _growth(depths: list[dict[str, Any]]) -> list[str]:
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
            _matrices({"c": matrices.from_rows(rows, len(entry["columns"])).transpose()}),
            rf"Then $G_{{{k}}} c = 0$ and the newest outputs are independent, so "
            rf"$\rho_{{{k}}} \geq {len(rows)}$.",
        ]
    return parts if depths else []


def _excess(report: Report) -> list[str]:
    return [
        *_growth(verdict_witness(report._found)["depths"]),
        r"A system within the bounds has $\rho_L = 0$ and $\sum_k \rho_k \leq N$, "
        "which contradicts this.",
    ]


def _stuck(report: Report, part: Part) -> list[str]:
    witness, lag = verdict_witness(report._found), part.degree
    k, size = witness["depth"], len(witness["minor"]["rows"])
    rows, columns = (_ranges(witness["minor"][key]) for key in ("rows", "columns"))
    outputs = ", ".join(f"y_{{{i + 1}}}" for i in part.outputs)
    seen = size - report._found.data.full_rank(k, 0) + k - lag + 1
    return [
        f"With the other outputs as further inputs, the observable system with lag ${lag}$",
        _matrices(named_matrices(part.model, "x(0)")),
        f"reproduces ${outputs}$. The data move it along a direction that no input reaches, so a "
        "controllable system that explains them breaks one of its laws, and every multiple of "
        f"that law. This adds ${k - lag + 1}$ to the dimension of the left kernel of $H_{{{k}}}$, "
        f"beyond that system's. The minor of $H_{{{k}}}$ on rows {rows} and columns {columns}, "
        f"counted from 0, is nonzero modulo the prime ${witness['prime']}$. Counting dimensions "
        rf"gives $\operatorname{{rank}} \Omega_{{{k}}} \geq {seen}$ for that system.",
        *_growth(witness["depths"]),
        f"In all, it has more than $N = {report.max_states}$ states.",
    ]


def _setting(data: Record) -> str:
    text = "The runs each have their own initial state, and their windows stand side by side. "
    text *= len(data.runs) > 1
    text += "Let $x(0) = 0$, so that windows extend backwards by zeros. " * data.at_rest
    return text + data.offset * (
        "Let constants $e$ and $f$ be added to the state and output equations, "
        "and a row of ones on top of $H$ and $G$. "
    )


def _theorem(data: Record) -> str:
    extended = len(data.runs) > 1 or data.at_rest or data.offset
    return f"Theorem~4 of {_PAPER}" + " (as the manual of exactid extends it)" * extended


def _verdict(report: Report) -> tuple[str, list[str]]:
    found = report._basis
    opening = (
        f"Let the lag be at most $L = {report.max_lag}$ and the state dimension at most "
        f"$N = {report.max_states}$. {_setting(found.data)}The ${report.samples}$ samples\n"
        f"{_data(found.data)}\n"
    )
    if isinstance(found, Finding):
        if report.verdict is Verdict.UNDECIDED:
            raise NoWitnessError("the verdict is undecided, so there is nothing to prove")
        shown = _matrices(named_matrices(found.fit.model, "x(0)")) if found.fit else ""
        claim = bounded_proofs.conclusion(found).replace("Theorem~4", _theorem(found.data), 1)
        return opening + claim, list(bounded_proofs.steps(found, shown))
    conclusion = {
        Verdict.INFORMATIVE: "are informative for system identification",
        Verdict.NOT_INFORMATIVE: "are not informative for system identification",
        Verdict.INCONSISTENT: "are explained by no minimal system within these bounds",
    }[report.verdict]
    claim = f"{opening}{conclusion}."
    if report.looks_rounded:
        claim += " The samples are taken as exact, although they look rounded."
    if (model := report._found.model) is not None:
        return claim, _singled_out(report, model)
    if (part := report._found.stuck) is not None:
        return claim, _stuck(report, part)
    if report.verdict is Verdict.INCONSISTENT:
        return claim, _excess(report)
    pair = report._found.rivals
    return claim, [
        "The systems",
        _numbered(pair.first, 1),
        "and",
        _numbered(pair.second, 2),
        "are minimal, lie within the bounds, and reproduce every sample.",
        _markov(pair.first.space, pair.second.space, pair.markov),
    ]


def _comparison(match: Isomorphism) -> tuple[str, list[str]]:
    basis, difference = match._basis, match._difference
    one, two = match.first._exact, match.second._exact
    if match.isomorphic is None:
        raise NoWitnessError(match.reason)
    systems = f"{_numbered(one, 1)}\nand\n{_numbered(two, 2)}"
    claim = f"The systems\n{systems}\nare {'' if match else 'not '}isomorphic."
    if basis is not None:
        return claim, [
            "The matrix",
            _matrices({"S": basis}),
            f"has determinant ${determinant_latex(basis)}$, and multiplying out gives "
            "$S A_1 = A_2 S$, $S B_1 = B_2$, $C_1 = C_2 S$ and $D_1 = D_2$.",
        ]
    if difference and difference.invariant == "markov":
        return claim, [_markov(one, two, difference)]
    return claim, [match.reason[0].upper() + match.reason[1:] + "."]


def latex_proof(result: Report | Isomorphism) -> str:
    """The claim and its proof, for a paper's appendix."""
    if not isinstance(result, (Report, Isomorphism)):
        kind = type(result).__name__
        raise InputError(f"expected the result of certify or isomorphism, not {kind}")
    claim, proof = _verdict(result) if isinstance(result, Report) else _comparison(result)
    return "\n".join(
        [
            "% Needs amsmath.",
            rf"\paragraph{{Claim.}} {claim}",
            "",
            r"\paragraph{Proof.}",
            *proof,
            "",
        ]
    )


def latex_model(model: Model) -> str:
    """The matrices and difference equations: with every digit, unless the model only fits."""
    named, full = named_matrices(model._exact, "x(0)"), not model.misfit
    lines = [typeset.named_latex({name: matrix}, full=full) for name, matrix in named.items()]
    # Inline, so that TeX breaks long equations.
    laws = "\n\n".join(f"${typeset.latex(equation, full=full)}$" for equation in model.equations)
    text = f"% Needs amsmath.\n{_gather(lines)}\n\\begin{{flushleft}}\n{laws}\n\\end{{flushleft}}\n"
    if model.misfit:
        text += (
            f"Its largest output error is at most ${number_latex(at_most(model.misfit))}$, before "
            "the entries marked $\\approx$ were rounded for reading.\n"
        )
    if model.misfit and model.intervals:
        intervals = "\n".join(map(str, model.intervals))
        text += "Every smallest system that fits obeys\n"
        text += f"{{\\footnotesize\\begin{{verbatim}}\n{intervals}\n\\end{{verbatim}}}}\n"
    return text
