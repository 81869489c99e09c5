"""Two systems side by side: isomorphisms and counterexamples."""

from __future__ import annotations

from itertools import islice

from ..data.trajectory import to_record
from ..rational.numbers import Number
from ..reports.counterexample import Counterexample
from ..support.values import latex, reason, text
from ..systems.isomorphism import LARGEST_SEARCH, Difference, Isomorphism
from ..systems.statespace import StateSpace
from . import typeset
from .values import model_lines
from .words import contrast, fill, number, number_latex, point

_HEADLINES = {True: "isomorphic", False: "not isomorphic", None: "undecided"}
_SAME = "the Markov parameters agree, but"
_NEITHER = "cannot decide: neither system is controllable or observable, and"
_EQUATIONS = "S A1 = A2 S, S B1 = B2 and C1 = C2 S"


def markov_entry(space: StateSpace, difference: Difference) -> Number:
    index, i, j = difference.position
    return next(islice(space.markov_parameters(), index, None))[i, j]


@reason.register
def _why(match: Isomorphism) -> str:
    found, pair = match._difference, (match.first, match.second)
    if found is None:
        return "A1 = S^-1 A2 S, B1 = S^-1 B2, C1 = C2 S and D1 = D2 hold exactly"
    if found.invariant == "markov":
        index, i, j = found.position
        name = ["D", "CB", "CAB"][index] if index < 3 else f"C A^{index - 1} B"
        values = " against ".join(contrast(*(markov_entry(s._exact, found) for s in pair)))
        where = f"from input {j + 1} to output {i + 1}"
        return f"Markov parameter {index} ({name}) differs {where}: {values}"
    if found.invariant in ("reachable", "observable"):
        one, two, both = found.position
        return (
            f"{_SAME} no S matches the {found.invariant} parts: "
            f"they have dimensions {one} and {two}, and {both} side by side"
        )
    sizes = " against ".join(f"n = {s.n}, m = {s.m}, p = {s.p}" for s in pair)
    return {
        "sizes": f"the sizes differ: {sizes}",
        "trace": f"{_SAME} A1 and A2 have different eigenvalues",
        "unsolvable": f"no matrix S satisfies {_EQUATIONS}",
        "singular": f"the only S with {_EQUATIONS} is singular",
        "open": f"{_NEITHER} every S that was tried is singular",
        "large": f"{_NEITHER} they have over {LARGEST_SEARCH} states",
    }[found.invariant]


@text.register
def _match(match: Isomorphism) -> str:
    shown = "" if match._basis is None else "\n\n" + typeset.pretty({"S": match._basis})
    return f"{_HEADLINES[match.isomorphic]}: {match.reason}{shown}"


@latex.register
def _match_latex(match: Isomorphism) -> str:
    basis, headline = match._basis, _HEADLINES[match.isomorphic]
    if basis is None:
        return typeset.display(rf"\textbf{{{headline}}}", *typeset.paragraph(match.reason))
    return typeset.display(
        rf"\textbf{{{headline}}}\quad (\det S {number_latex(f'= {number(basis.det())}')})",
        *typeset.named_lines({"S": basis}),
        r"A_1 = S^{-1} A_2 S,\quad B_1 = S^{-1} B_2,\quad C_1 = C_2 S,\quad D_1 = D_2",
    )


def parting(pair: Counterexample) -> str:
    one, two = (continuation._exact.samples for continuation in pair.continuations)
    m, runs = pair.first.system.m, to_record(pair.data).runs
    time, run = len(runs[-1]) + len(one) - 1, f" run {len(runs)}" if runs[1:] else ""
    inputs = ", ".join(point(sample[:m]) for sample in one)
    first, second = map(", ".join, zip(*map(contrast, one[-1][m:], two[-1][m:])))
    return (
        f"Continue{run} with u = {inputs}: then y({time}) is ({first}) "
        f"for the first and ({second}) for the second."
    )


@text.register
def _pair(pair: Counterexample) -> str:
    return f"first:\n{pair.first}\n\nsecond:\n{pair.second}\n\n{fill(parting(pair))}"


@latex.register
def _pair_latex(pair: Counterexample) -> str:
    models = [r"\textbf{first}", *model_lines(pair.first)]
    models += [r"\textbf{second}", *model_lines(pair.second)]
    return typeset.display(*models, *typeset.paragraph(parting(pair)))
