"""Steps towards the least output error, in integers with as many bits as the plant calls for.

Write the laws as M y = N u + f, where f is the initial state and then zero. With h the impulse
response of 1/M, the output error is h * (M y - N u - f), and its derivative by a coefficient is
h * (that coefficient's signal). FLINT does the convolutions. Unlike floats, long integers also
follow unstable plants, and errors near the precision of a double. No claim rests on this file.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import isqrt
from operator import mul
from typing import TypeAlias

from flint import fmpz_mat, fmpz_poly

from ...data.record import ONES, Record
from ...rational.decimals import nearest
from ...rational.numbers import ONE, Number, Vector, exponent
from ...support import progress
from .minimax import minimax
from .structure import Coefficients, Degrees, terms

Channels: TypeAlias = list[list[int]]  # one list for each channel

_MOST_GROWTH = 3_000_000  # bits that the response gains, times the samples
_BLOCK = 2000  # samples in one FLINT matrix
_LEAST_WEIGHT = 256  # of an output. Weights are integers, so this sets their precision.
_FLOAT_BITS = 50  # that are kept of a float


class TooUnstable(Exception):
    """Following these laws over the record would take too many digits."""


@dataclass(frozen=True)
class Trial:
    """A model and its output errors. Integers are in units of 2^-bits."""

    coefficients: Coefficients
    bits: int
    response: list[list[fmpz_poly]]  # of each output, to an impulse in each law
    states: list[list[int]]  # of each run
    errors: list[Channels]  # of each run
    worst: float  # the largest error, in units of the bounds
    squares: float  # the sum of their squares, likewise
    unstable: bool  # It is far less stable than the first trial.

    def cost(self, *, largest: bool) -> float:
        """What a descent lowers: the largest error, or the sum of squares.

        An unstable mode with a tuned state can shave any noise, so it has to halve the errors.
        """
        handicap = 2 if self.unstable else 1
        return self.worst * handicap if largest else self.squares * handicap**2


class Descent:
    """Makes trials of laws with given degrees on one record, and steps from one to a better.

    The record's channels must be near 1 in size, and each output needs a positive bound.
    """

    def __init__(self, data: Record, degrees: Degrees, bounds: Vector) -> None:
        self.data, self.degrees, self.bounds = data, degrees, bounds
        self.places = max(-exponent(min(bounds)), 0) + 8  # decimals of a coefficient
        self.bits = self.places * 10 // 3 + 24  # binary places of a signal, for a stable model
        self.weights = [int((_LEAST_WEIGHT * max(bounds) / bound).floor()) for bound in bounds]
        q = data.m + data.p
        self.terms = [  # the channel and the delay of each
            [(ONES, d) if r == ONES else (r % q, d - r // q) for r in terms(data, degrees, i)]
            for i, d in enumerate(degrees)
        ]
        # Each entry of an initial state is an impulse into the law of output i, at time t.
        slots = [(i, t) for i, degree in enumerate(degrees) for t in range(degree)]
        self.state_slots = [] if data.at_rest else slots
        self.longest = max(map(len, data.runs))
        self._growth: int | None = None  # of the first trial's response, in bits
        self._signals: tuple[int, list[Channels]] = (0, [])

    def signals(self, bits: int) -> list[Channels]:
        """For each run, its channels and last the ones, in units of 2^-bits."""
        if self._signals[0] != bits:
            one, channels = 1 << bits, range(self.data.m + self.data.p)
            runs = []
            for run in self.data.runs:
                recorded = [[int((sample[c] * one).floor()) for sample in run] for c in channels]
                runs.append([*recorded, [one] * len(run)])
            self._signals = bits, runs
        return self._signals[1]

    def _impulse_response(self, coefficients: Coefficients, bits: int) -> list[Channels]:
        """For each law, the outputs that follow an impulse into it: h, the response of 1/M."""
        m, p, lag = self.data.m, self.data.p, max(self.degrees)
        feedback = [
            [(c - m, delay, _fixed(x, bits)) for (c, delay), x in zip(law, values) if c >= m]
            for law, values in zip(self.terms, coefficients)
        ]
        order = sorted(range(p), key=lambda j: -self.degrees[j])  # Short laws use the long ones.
        found = []
        for i in range(p):
            h = [[0] * (lag + self.longest) for _ in range(p)]
            h[i][lag] = 1 << bits
            for t in range(lag, lag + self.longest):
                for j in order:
                    h[j][t] += sum(x * h[c][t - delay] for c, delay, x in feedback[j]) >> bits
                if (h[i][t].bit_length() - bits - 64) * len(self.data) > _MOST_GROWTH:
                    raise TooUnstable
            found.append([output[lag:] for output in h])
        return found

    def trial_of(self, coefficients: Coefficients, aim: list[Channels] | None = None) -> Trial:
        """The trial of these laws, from the states that bring its errors nearest ``aim``, or 0."""
        h, bits = self._impulse_response(coefficients, self.bits), self.bits
        growth = max(max(map(abs, output)) for law in h for output in law).bit_length() - bits
        self._growth = growth if self._growth is None else self._growth
        unstable = growth > 2 * self._growth + 8
        if growth > 12:  # Keep as many more bits, rounded up to a multiple of 16.
            bits += growth + -growth % 16
            h = self._impulse_response(coefficients, bits)
        response = [[fmpz_poly(output) for output in law] for law in h]
        states, errors = [], []
        for r, signals in enumerate(self.signals(bits)):
            length = len(signals[0])
            residuals = self.residuals(coefficients, signals, bits)
            from_rest = _filtered(response, residuals, bits, length)  # the errors if x0 = 0
            columns = [_delayed(h[i], t, length) for i, t in self.state_slots]
            wanted = from_rest
            if aim:
                up = bits - self.bits
                wanted = [[a - (b << up) for a, b in zip(*pair)] for pair in zip(from_rest, aim[r])]
            basis = _Basis(list(map(self._weighted, columns)), 1 << 16, 2 * bits)
            state = basis.weights(basis.project(self._weighted(wanted)), bits)
            states.append(state)
            errors.append(_minus(from_rest, columns, state, bits))
        unit = self._unit(bits)
        scaled = [
            min(abs(e) * weight, unit << 300) / unit  # Its square must fit a float.
            for run in errors
            for output, weight in zip(run, self.weights)
            for e in output
        ]
        worst, squares = max(scaled), sum(map(mul, scaled, scaled))
        return Trial(coefficients, bits, response, states, errors, worst, squares, unstable)

    def residuals(self, coefficients: Coefficients, signals: Channels, bits: int) -> Channels:
        """M y - N u for each law, with zeros before the run."""
        found, length = [], len(signals[0])
        polynomials = list(map(fmpz_poly, signals))
        for i, (law, values) in enumerate(zip(self.terms, coefficients)):
            total = polynomials[self.data.m + i] * (1 << bits)
            for (c, delay), x in zip(law, values):
                total -= polynomials[c].left_shift(delay) * _fixed(x, bits)
            found.append(_samples(total, length, bits))
        return found

    def _weighted(self, outputs: Channels) -> list[int]:
        """The outputs end to end, weighted so that all have the same bound."""
        return [x * weight for output, weight in zip(outputs, self.weights) for x in output]

    def _unit(self, bits: int) -> int:
        """What a weighted error is at its bound."""
        return _fixed(_LEAST_WEIGHT * max(self.bounds), bits)

    def _derivatives(self, trial: Trial, laws: bool, recorded: bool) -> list[list[int]]:
        """The derivatives of the weighted outputs: by each state, then by each coefficient."""
        m, bits, total = self.data.m, trial.bits, len(self.data) * self.data.p
        states, parts = [], []
        for start, signals, errors in zip(self.data.starts, self.signals(bits), trial.errors):
            length = len(signals[0])
            for i, t in self.state_slots:
                h = [_samples(output, length, 0) for output in trial.response[i]]
                column = [0] * (start * self.data.p) + self._weighted(_delayed(h, t, length))
                states.append(column + [0] * (total - len(column)))
            if not recorded:
                outputs = [[y - e for y, e in zip(*pair)] for pair in zip(signals[m:], errors)]
                signals = [*signals[:m], *outputs, signals[-1]]
            part = []
            for response, law in zip(trial.response, self.terms if laws else ()):
                filtered = {
                    c: [
                        _samples(h * fmpz_poly(signals[c]) * weight, length, bits)
                        for h, weight in zip(response, self.weights)
                    ]
                    for c in {c for c, _ in law}
                }
                part += [_delayed(filtered[c], delay, length) for c, delay in law]
            parts.append(part)
        # A coefficient acts on all runs, so its parts are laid end to end.
        return states + [[x for run in runs for y in run for x in y] for runs in zip(*parts)]

    def steps(
        self, trial: Trial, *, largest: bool, laws: bool = True, recorded: bool = False
    ) -> Iterator[Trial]:
        """Trials of ever shorter steps that should lower the largest error, or else the squares.

        Without ``laws``, only the initial states move. Derivatives at the ``recorded`` outputs, and
        not the model's, give the iteration of Steiglitz and McBride.
        """
        progress.update(f"fitting a model of order {sum(self.degrees)}")
        bits, columns = trial.bits, self._derivatives(trial, laws, recorded)
        if not columns:
            return
        errors = [x for run in trial.errors for x in self._weighted(run)]
        basis = _Basis(columns, self._unit(bits) >> 10, 2 * bits)
        for step in (_minimax_steps if largest else _least_squares_steps)(basis, errors):
            change = basis.weights(step, bits)
            # The errors that the step leaves, to first order. The new states will aim at them.
            left = iter(_minus([errors], [[column] for column in columns], change, bits)[0])
            surplus = bits - self.bits
            aim = [
                [[(next(left) // weight) >> surplus for _ in run] for weight in self.weights]
                for run in self.data.runs
            ]
            coefficients = trial.coefficients
            if laws:
                changes = change[len(self.state_slots) * len(self.data.runs) :]
                coefficients = self.moved(coefficients, [x * ONE / (1 << bits) for x in changes])
            try:
                yield self.trial_of(coefficients, aim)
            except TooUnstable:
                continue

    def moved(self, coefficients: Coefficients, changes: Sequence[Number]) -> Coefficients:
        """The coefficients plus these changes, rounded."""
        change = iter(changes)
        return tuple(tuple(nearest(x + next(change), self.places) for x in c) for c in coefficients)


class _Basis:
    """Orthonormal combinations of columns, by Cholesky's method with ``ridge`` on the diagonal."""

    def __init__(self, columns: list[list[int]], ridge: int, bits: int) -> None:
        self.columns, size = columns, len(columns)
        gram = fmpz_mat(size, size)
        for block in self._blocks():
            gram += block * block.transpose()
        self.bits = bits = 2 * bits
        self.lower: list[list[int]] = []  # in units of 2^-bits
        for i in range(size):
            row: list[int] = []
            for j, above in enumerate(self.lower):
                row.append(((int(gram[i, j]) << 2 * bits) - sum(map(mul, row, above))) // above[j])
            left = (int(gram[i, i]) << 2 * bits) - sum(map(mul, row, row))
            self.lower.append([*row, isqrt(max(left, 0) + ((ridge**2 + 1) << 2 * bits))])
        # A column that adds little more than the ridge would take a huge weight.
        self.independent = [row[-1] >> bits > 8 * ridge for row in self.lower]

    def _blocks(self) -> Iterator[fmpz_mat]:
        for start in range(0, len(self.columns[0]) if self.columns else 0, _BLOCK):
            yield fmpz_mat([column[start : start + _BLOCK] for column in self.columns])

    def _forward(self, values: Sequence[int]) -> list[int]:
        """The x with ``lower`` x = values, by forward substitution."""
        found: list[int] = []
        for value, row in zip(values, self.lower):
            found.append(((value << self.bits) - sum(map(mul, row, found))) // row[-1])
        return found

    def project(self, target: list[int]) -> list[int]:
        """The coordinates of the combination that is nearest to ``target``."""
        products = [sum(map(mul, column, target)) << self.bits for column in self.columns]
        return [x >> self.bits for x in self._forward(products)]

    def weights(self, coordinates: list[int], bits: int) -> list[int]:
        """The columns' weights in the combination with these coordinates, in units of 2^-bits."""
        size, fine = len(coordinates), self.bits + bits
        found = [0] * size
        for i in reversed(range(size)):
            known = sum(self.lower[j][i] * found[j] for j in range(i + 1, size))
            found[i] = ((coordinates[i] << (self.bits + fine)) - known) // self.lower[i][i]
        return [x >> self.bits for x in found]

    def rows(self) -> list[list[float]]:
        """The combinations side by side, each with a mean square of 1 or else 0."""
        size, root = len(self.columns), isqrt(len(self.columns[0]))
        # Large columns may cancel almost entirely, so the inverse needs twice their bits.
        largest = max(max(map(abs, column)) for column in self.columns)
        least_pivot = min(row[-1] >> self.bits for row in self.lower)
        bits = 60 + max(2 * largest.bit_length() - least_pivot.bit_length(), 0)
        identity = [[(i == j) << bits for j in range(size)] for i in range(size)]
        inverse = fmpz_mat(list(map(self._forward, identity)))
        one, factors = 1 << bits, [root if kept else 0 for kept in self.independent]
        return [
            [int(x) / one * factor for x, factor in zip(row, factors)]
            for block in self._blocks()
            for row in (block.transpose() * inverse).tolist()
        ]


def _least_squares_steps(basis: _Basis, errors: list[int]) -> Iterator[list[int]]:
    """The Gauss-Newton step in this basis, then a half and an eighth of it."""
    step = basis.project(errors)
    return ([x >> halvings for x in step] for halvings in (0, 1, 3))


def _minimax_steps(basis: _Basis, errors: list[int]) -> Iterator[list[int]]:
    """The steps in this basis that leave the least largest error, within ever smaller boxes."""
    rows, largest = basis.rows(), max(map(abs, errors)) or 1
    target, scale = [error / largest for error in errors], largest * isqrt(len(errors))
    for halvings in (0, 3, 6, 9):
        step = minimax(rows, target, radius=2.0**-halvings)
        scaled = [(int(x * 2**_FLOAT_BITS) * scale) >> _FLOAT_BITS for x in step]
        yield [x if kept else 0 for x, kept in zip(scaled, basis.independent)]


def _fixed(value: Number, bits: int) -> int:
    """The value in units of 2^-bits, rounded down."""
    return int((value * (1 << bits)).floor())


def _samples(polynomial: fmpz_poly, length: int, bits: int) -> list[int]:
    """The first ``length`` coefficients, each divided by 2^bits."""
    values = [int(x) >> bits for x in polynomial.truncate(length).coeffs()]
    return values + [0] * (length - len(values))


def _filtered(response: list[list[fmpz_poly]], drive: Channels, bits: int, length: int) -> Channels:
    """The outputs when each law is driven by its own signal."""
    signals = list(map(fmpz_poly, drive))
    return [
        _samples(sum((h * x for h, x in zip(output, signals)), fmpz_poly()), length, bits)
        for output in zip(*response)
    ]


def _delayed(outputs: Channels, delay: int, length: int) -> Channels:
    return [([0] * delay + output[:length])[:length] for output in outputs]


def _minus(signals: Channels, columns: list[Channels], weights: list[int], bits: int) -> Channels:
    """The signals less a combination of the columns, whose weights are in units of 2^-bits."""
    if not columns:
        return signals
    return [
        [x - (sum(map(mul, row, weights)) >> bits) for x, row in zip(signal, zip(*parts))]
        for signal, parts in zip(signals, zip(*columns))
    ]
