"""Two systems side by side: isomorphisms and counterexamples."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from ..data.trajectory import to_record
from ..rational.numbers import Number
from ..reports.counterexample import Counterexample
from ..support.sentences import Math, Text, joined, sentence
from ..systems.isomorphism import LARGEST_SEARCH, Difference, Isomorphism
from ..systems.statespace import StateSpace
from . import claims, formulas
from .blocks import Block, Gap, Heading, Headline, Matrices, Paragraph, Prose, View, blocks
from .models import model_matrices
from .words import contrast

_HEADLINES = {True: "isomorphic", False: "not isomorphic", None: "undecided"}
_SAME = "the Markov parameters agree, but "
_NEITHER = "cannot decide: neither system is controllable or observable, and "
_ISOMORPHIC = (
    (Math("A1 = S^-1 A2 S", "A_1 = S^{-1} A_2 S"), ", ", Math("B1 = S^-1 B2", "B_1 = S^{-1} B_2")),
    (", ", Math("C1 = C2 S", "C_1 = C_2 S"), " and ", Math("D1 = D2", "D_1 = D_2")),
)
_EQUATIONS = (
    (Math("S A1 = A2 S", "S A_1 = A_2 S"), ", ", Math("S B1 = B2", "S B_1 = B_2")),
    (" and ", Math("C1 = C2 S", "C_1 = C_2 S")),
)
_S = formulas.math("S")


def _markov_name(index: int) -> Math:
    """The Markov parameter with this index: D, CB, CAB, and so on."""
    if index < 3:
        return formulas.math(["D", "CB", "CAB"][index])
    return Math(f"C A^{index - 1} B", f"CA^{{{index - 1}}}B")


def _markov_entry(space: StateSpace, position: Sequence[int]) -> Number:
    """The entry at (index, row, column) among the Markov parameters."""
    index, i, j = position
    return next(islice(space.markov_parameters(), index, None))[i, j]


def _told_apart(one: Number, two: Number, digits: int | None = None) -> tuple[Math, Math]:
    """Two numbers that look different if they are. The second may be the first plus a little."""
    if digits is None:
        first, second = (
            formulas.math(" ").join(map(formulas.numeral, written.split()))
            for written in contrast(one, two)
        )
        return first, second
    first, second = formulas.number(one, digits), formulas.number(two, digits)
    if one != two and first.text.lstrip("~") == second.text.lstrip("~"):
        second = first + (" + " if two > one else " - ") + formulas.number(abs(two - one), digits)
    return first, second


def markov_proof(
    first: StateSpace, second: StateSpace, position: Sequence[int], digits: int | None
) -> Prose:
    """Why two systems that differ in this entry of a Markov parameter are not isomorphic."""
    index, i, j = position
    one, two = _told_apart(_markov_entry(first, position), _markov_entry(second, position), digits)
    return Prose(
        f"Entry $({i + 1}, {j + 1})$ of the Markov parameter ${_markov_name(index).latex}$ is "
        f"${one.latex}$ for the first and ${two.latex}$ for the second. No change of basis alters "
        "it, so they are not isomorphic."
    )


@sentence.register
def _why(match: Isomorphism) -> Text:
    """The ``reason`` of an isomorphism."""
    found, pair = match._difference, (match.first, match.second)
    if found is None:
        return _ISOMORPHIC, " hold exactly"
    if found.invariant == "markov":
        index, i, j = found.position
        one, two = (_markov_entry(system._exact, found.position) for system in pair)
        values = _told_apart(one, two)
        where = f") differs from input {j + 1} to output {i + 1}: "
        return (
            f"Markov parameter {index} (",
            _markov_name(index),
            where,
            joined(" against ", values),
        )
    if found.invariant in ("reachable", "observable"):
        first, second, both = found.position
        sizes = f"they have dimensions {first} and {second}, and {both} side by side"
        return _SAME, "no ", _S, f" matches the {found.invariant} parts: {sizes}"
    A1, A2 = map(formulas.symbol, ("A1", "A2"))
    shapes = (formulas.math(f"n = {s.n}, m = {s.m}, p = {s.p}") for s in pair)
    reasons: dict[str, Text] = {
        "sizes": ("the sizes differ: ", joined(" against ", shapes)),
        "trace": (_SAME, A1, " and ", A2, " have different eigenvalues"),
        "unsolvable": ("no matrix ", _S, " satisfies ", _EQUATIONS),
        "singular": ("the only ", _S, " with ", _EQUATIONS, " is singular"),
        "open": (_NEITHER, "every ", _S, " that was tried is singular"),
        "large": (_NEITHER, f"they have over {LARGEST_SEARCH} states"),
    }
    return reasons[found.invariant]


@blocks.register
def _match(match: Isomorphism, view: View) -> Iterator[Block]:
    if view.paper and match.isomorphic is not None:
        systems = claims.both_systems(match.first._exact, match.second._exact, view)
        claim = [*systems, Prose(f"are {_HEADLINES[match.isomorphic]}.")]
        yield from claims.claim_and_proof(claim, _argument(match, view))
        return
    yield Headline(_HEADLINES[match.isomorphic], sentence(match))
    if match._basis is not None:
        yield from (Gap(), Matrices({"S": match._basis}))


def _argument(match: Isomorphism, view: View) -> Iterator[Block]:
    """The proof: the change of basis, or else an invariant in which the systems differ."""
    basis, found = match._basis, match._difference
    if basis is not None:
        determinant = formulas.equals(r"\det S", basis.det(), view.digits)
        yield Prose("The matrix")
        yield Matrices({"S": basis}, view.digits, elsewhere=claims.CERTIFICATE)
        yield Prose(
            f"has ${determinant.latex}$, and multiplying out gives "
            "$S A_1 = A_2 S$, $S B_1 = B_2$, $C_1 = C_2 S$ and $D_1 = D_2$."
        )
    elif found and found.invariant == "markov":
        yield markov_proof(match.first._exact, match.second._exact, found.position, view.digits)
    elif found:
        yield _invariant_proof(match, found)


def _invariant_proof(match: Isomorphism, found: Difference) -> Block:
    """Why the systems are not isomorphic, where no Markov parameter shows it."""
    if found.invariant == "trace":
        power = found.position[0]
        return Prose(
            f"The traces of $A_1^{{{power}}}$ and $A_2^{{{power}}}$ differ, and no change of basis "
            "alters a trace."
        )
    if found.invariant in ("reachable", "observable"):
        one, two, both = found.position
        which = "systems" if found.invariant == "reachable" else "transposed systems"
        return Prose(
            f"The reachable spaces of the two {which} have the dimensions {one} and {two}. Driven "
            f"by one input, they reach a space of dimension {both} together. For isomorphic "
            "systems, that space is the graph of the change of basis on the first, so all three "
            "dimensions would agree."
        )
    return Paragraph(("No change of basis relates them, since ", sentence(match), "."))


def parting(pair: Counterexample, digits: int | None = None) -> Text:
    """The inputs that tell two rival systems apart, and what each then gives."""
    one, two = (continuation._exact.samples for continuation in pair.continuations)
    m, runs = pair.first.system.m, to_record(pair.data).runs
    time, run = len(runs[-1]) + len(one) - 1, f" run {len(runs)}" if runs[1:] else ""
    inputs = joined(", ", (formulas.point(sample[:m], digits) for sample in one))
    outputs = [_told_apart(a, b, digits) for a, b in zip(one[-1][m:], two[-1][m:])]
    first, second = map(formulas.vector, zip(*outputs))
    return (
        (f"Continue{run} with ", Math("u = ", "u = {}"), inputs, ": then "),
        (formulas.math(f"y({time})"), " is ", first, " for the first and ", second),
        " for the second.",
    )


@blocks.register
def _pair(pair: Counterexample, view: View) -> Iterator[Block]:
    if view.paper:
        yield from (Prose("The systems"), *model_matrices(pair.first, view))
        yield from (Prose("and"), *model_matrices(pair.second, view))
        yield Prose("both reproduce every sample.")
    else:
        yield from (Heading("first"), *blocks(pair.first, view), Gap())
        yield from (Heading("second"), *blocks(pair.second, view), Gap())
    yield Paragraph(parting(pair, view.digits))
