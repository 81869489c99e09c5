"""The library's values as the page takes them: numbers as text to read, and as floats to draw."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from ..data.record import ONES, signal_of
from ..data.trajectory import Data, Trajectory, to_record
from ..display.equations import ShownTerm, shown_equations
from ..display.models import shown_matrices
from ..display.words import DIGITS, contrast, number, plain, short
from ..rational import matrices
from ..rational.numbers import Number, Vector, to_number
from ..reports.counterexample import Counterexample
from ..systems.laws import Law
from ..systems.model import Model

Json: TypeAlias = dict[str, Any]

_INTERVAL_DIGITS = 20
_FARTHEST = 10**300  # A float holds this, and the difference of two such.


def texts(values: Iterable[Number | Fraction], digits: int = DIGITS) -> list[str]:
    """Numbers to read. One that is rounded starts with ~."""
    return [number(value, digits) for value in values]


def names(m: int, p: int) -> list[str]:
    """u1, ..., um, y1, ..., yp."""
    return [f"u{j + 1}" for j in range(m)] + [f"y{i + 1}" for i in range(p)]


def position(value: Number) -> float:
    """Where to draw a number. Nothing is decided by it."""
    value = max(min(value, to_number(_FARTHEST)), to_number(-_FARTHEST))
    return int(value.p) / int(value.q)


def signals(data: Data) -> list[Json]:
    """Each channel's name and values. Several runs go end to end."""
    record = to_record(data)
    channels: list[Vector] = list(zip(*record.samples)) or [()] * (record.m + record.p)
    return [
        {
            "name": name,
            "values": list(map(position, values)),
            "texts": texts(values, 3),
        }
        for name, values in zip(names(record.m, record.p), channels)
    ]


def _equation(signal: str, shift: int, terms: Iterable[ShownTerm], rounded: bool) -> Json:
    """The equation for ``signal`` at t + ``shift``, with each term so many samples ``back``.

    Outputs come first, then inputs and the constant; of each kind, the newest first.
    """
    ordered = sorted(terms, key=lambda term: ("yu1".index(term.signal[0]), -term.shift))
    listed = [
        {"weight": weight} | ({} if name == "1" else {"signal": name, "back": shift - at})
        for name, at, weight in ordered
    ]
    return {"signal": signal, "terms": listed, "rounded": rounded}


def equation(law: Law, m: int) -> Json:
    """A law as an equation, solved for its last signal."""
    q, last = law.channels, max(i for i, weight in enumerate(law.weights) if weight)
    rest, constant = law.solved_for(last % q)
    rest += [(ONES, constant)] if constant else []
    terms = [ShownTerm(*signal_of(row, m, q), number(weight)) for row, weight in rest]
    rounded = any(term.coefficient.startswith("~") for term in terms)
    return _equation(names(m, q - m)[last % q], law.degree, terms, rounded)


def model(found: Model) -> Json:
    """A model's matrices and equations, with no more digits than its intervals support."""
    named, digits, rounded = shown_matrices(found, "x0")

    def shown(name: str, row: Vector) -> list[str]:
        if digits is None:
            return texts(row)
        pairs = zip(short(row, digits), row)
        return [plain(x) if x == y and name not in rounded else f"~{plain(x)}" for x, y in pairs]

    return {
        "states": found.n,
        "matrices": {
            name: [shown(name, row) for row in matrices.rows_of(matrix)]
            for name, matrix in named.items()
            if matrix.nrows() and matrix.ncols()
        },
        "equations": [_equation(*law) for law in shown_equations(found)],
    }


def intervals(found: Model) -> list[Json]:
    """The proven ends of each coefficient, in full: one rounded inwards would be no bound."""
    return [
        {
            "signal": law.signal,
            "terms": [
                {
                    "signal": None if term.signal == "1" else term.signal,
                    "back": law.shift - term.shift,
                    "ends": texts((term.low, term.high), _INTERVAL_DIGITS),
                }
                for term in sorted(law.terms, key=lambda t: (t.signal[0] != "y", -t.shift))
            ],
        }
        for law in found.intervals or ()
    ]


def rivals(
    pair: Counterexample, before: Trajectory, after: Sequence[Trajectory], output: int | None = None
) -> Json:
    """The two models and their runs ``after`` the run ``before``, on an output where they part."""
    m, p = before.m, before.p
    one, two = (to_record(run).samples for run in after)
    channels = range(m, m + p) if output is None else [m + output]
    parted = ((t, c) for t in range(len(one)) for c in channels if one[t][c] != two[t][c])
    step, channel = next(parted, (0, channels[0]))
    return {
        "signal": names(m, p)[channel],
        "data": [position(sample[channel]) for sample in to_record(before).samples],
        "inputs": [texts(sample[:m]) for sample in one[: step + 1]],
        "time": len(before) + step,
        "models": [
            {**model(rival), "says": says, "after": [position(sample[channel]) for sample in run]}
            for rival, run, says in zip(
                (pair.first, pair.second),
                (one, two),
                contrast(one[step][channel], two[step][channel]),
            )
        ],
    }
