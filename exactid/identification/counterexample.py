"""Two systems that the same data cannot tell apart.

Any p vectors from the left kernels of the Hankel matrices are laws that the data obey, and if they
determine the newest outputs, their observer form explains the data. Data that are not informative
have kernel vectors beyond the shifts of the shortest laws. Adding one to a law gives a rival.
The simplest rivals are tried first, since people will read them; then seeded random ones.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product

from .. import progress
from ..data.bounds import Bounds
from ..data.trajectory import Samples, Trajectory, from_samples, samples_of
from ..errors import NoWitnessError, VerdictError
from ..rational import matrices, modular, views
from ..rational.numbers import (
    ZERO,
    format_point,
    height,
    primitive,
    to_number,
)
from ..systems.isomorphism import Difference, markov_difference
from ..systems.laws import Law
from ..systems.model import Model, confirm, named_matrices
from ..systems.statespace import Simulator
from ..systems.system import space_of
from .informativity import Verdict, realize
from .report import Report, assessment_of, bounds_of, certify
from .structure import Structure

_RANDOM_DRAWS = 200
_SIMPLE_VECTORS = 4
_LATTICE_BITS = 20_000  # Past this, nobody reads the result and reduction is slow.


@dataclass(frozen=True, repr=False)
class Counterexample:
    """Two minimal models within the bounds that explain ``data`` and are not isomorphic."""

    first: Model
    second: Model
    data: Trajectory
    continuations: tuple[Trajectory, Trajectory]  # what each model does after the data

    @property
    def distinguishing_input(self) -> Samples:
        """Inputs to apply after the data. The outputs part at the last of them."""
        return self.continuations[0].u

    def _parting(self) -> str:
        m, time = self.data.m, len(self.data) + len(self.continuations[0]) - 1
        one, two = (samples_of(continuation) for continuation in self.continuations)
        inputs = ", ".join(format_point(sample[:m]) for sample in one)
        return (
            f"Continue with u = {inputs}: then y({time}) is {format_point(one[-1][m:])} "
            f"for the first and {format_point(two[-1][m:])} for the second."
        )

    def __repr__(self) -> str:
        return f"<Counterexample: {self.first.system.n} and {self.second.system.n} states>"

    def __str__(self) -> str:
        return f"first:\n{self.first}\n\nsecond:\n{self.second}\n\n{self._parting()}"

    def _repr_latex_(self) -> str:
        models = [
            rf"\text{{{name}:}}\quad " + views.named_latex(named_matrices(model, "x_0"))
            for name, model in (("first", self.first), ("second", self.second))
        ]
        return views.display(*models, rf"\text{{{self._parting()}}}")


def counterexample(
    data: Trajectory, *, max_lag: int | None = None, max_states: int | None = None
) -> Counterexample:
    """Show that the data are not informative, by Definition 2."""
    return find_pair(certify(data, max_lag=max_lag, max_states=max_states))


def find_pair(report: Report) -> Counterexample:
    """Kept on the report, since one pair is often shown, certified and drawn in a row."""
    if "_pair" not in vars(report):
        vars(report)["_pair"] = _search(report)
    pair: Counterexample = vars(report)["_pair"]
    return pair


@progress.task("counterexample")
def _search(report: Report) -> Counterexample:
    if report.verdict is not Verdict.NOT_INFORMATIVE:
        raise VerdictError(f"the verdict is {report.verdict}, so there is no such pair", report)
    data, first = report.data, None
    law_sets = _law_sets(assessment_of(report).structure, bounds_of(report))
    for draw, (laws, prime) in enumerate(zip(law_sets, modular.primes())):
        progress.update(f"draw {draw}")
        model = realize(laws, data)
        # An unlucky prime only costs a draw, since each draw has its own.
        if model is None or not space_of(model.system).is_controllable_modulo(prime):
            continue
        if first is None:
            first = model
        elif found := markov_difference(space_of(first.system), space_of(model.system)):
            return Counterexample(
                first, model, data, _continuations((first, model), data, found[0])
            )
    raise NoWitnessError(
        "the search found no pair of minimal systems. Most likely no minimal system within the "
        "bounds explains these data at all: look for a constant offset, or loosen the bounds"
    )


def _law_sets(structure: Structure, bounds: Bounds) -> Iterator[tuple[Law, ...]]:
    """Sets of p laws that the data obey, with degrees within the bounds."""
    laws = structure.solved()
    yield laws

    @cache
    def extra(depth: int) -> list[Law]:
        return _extra_laws(structure, depth)

    open_depth = structure.first_open_depth(0, bounds.depth(structure.lag, structure.states))
    for i in sorted(range(len(laws)), key=lambda i: -laws[i].degree):
        degree = max(laws[i].degree, open_depth)
        if structure.states + degree - laws[i].degree > bounds.max_states:
            break
        shifts = sorted({0, degree - open_depth})
        for weight, law, shift in product((1, -1, 2), extra(open_depth)[:_SIMPLE_VECTORS], shifts):
            terms = [(1, laws[i], degree - laws[i].degree), (weight, law, shift)]
            yield (*laws[:i], _combine(terms, degree), *laws[i + 1 :])

    draws = random.Random(0)
    for draw in range(_RANDOM_DRAWS):
        size, cap, redrawn = 1 + draw // 10, max(structure.lag, open_depth) + draw // 4, []
        for own, raised in zip(laws, _degrees(structure, bounds, cap, draws)):
            terms = [(1, own, raised - own.degree)]
            for law in (*laws, *extra(raised)):
                shifted = range(raised - law.degree + 1)
                terms += [(draws.randint(-size, size), law, shift) for shift in shifted]
            redrawn.append(_combine(terms, raised))
        yield tuple(redrawn)


def _extra_laws(structure: Structure, depth: int) -> list[Law]:
    """Kernel vectors that are no shifts of the laws, as short integer vectors."""
    G, channels = structure.G(depth), structure.data.m + structure.data.p
    vectors = [primitive(vector) for vector in matrices.rows_of(G.left_kernel())]
    if vectors and sum(map(height, vectors)) < _LATTICE_BITS:
        vectors = matrices.short_basis(vectors)
    return [Law.from_rows(depth, channels, G.rows, v) for v in sorted(vectors, key=height)]


def _combine(terms: list[tuple[int, Law, int]], degree: int) -> Law:
    """The sum of weight * law, each law shifted as given."""
    rows = [law.shifted(shift, degree) for _, law, shift in terms]
    weights = matrices.from_rows([[to_number(weight) for weight, _, _ in terms]], len(terms))
    return Law(degree, matrices.entries(weights * matrices.from_rows(rows, len(rows[0]))))


def _degrees(structure: Structure, bounds: Bounds, cap: int, draws: random.Random) -> list[int]:
    """Raise some degrees. The longest law is not always the one that needs room."""
    degrees = list(structure.degrees)
    for i in draws.sample(range(len(degrees)), len(degrees)):
        most = min(bounds.max_lag, cap, degrees[i] + bounds.max_states - sum(degrees))
        degrees[i] = draws.choice([most, draws.randint(degrees[i], most)])
    return degrees


def _continuations(
    pair: tuple[Model, Model], data: Trajectory, markov: Difference
) -> tuple[Trajectory, Trajectory]:
    """The shortest continuation that parts the outputs: an impulse or none, then zeros."""
    m, spaces = data.m, [space_of(model.system) for model in pair]
    states = [confirm(model, data) for model in pair]
    index, _, channel = markov.position
    rest = (ZERO,) * m
    # The two starts differ by that Markov parameter, so one of them parts the outputs by then.
    for zeros, start in product(range(index + 1), (rest, matrices.unit(m, channel))):
        one, two = (
            [u + simulator.step(u) for u in [start] + [rest] * zeros]
            for simulator in map(Simulator, spaces, states)
        )
        if one != two:
            break
    return from_samples(m, data.p, one), from_samples(m, data.p, two)
