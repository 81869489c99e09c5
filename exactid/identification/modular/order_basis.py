"""The left kernels of all Hankel depths at once, modulo a prime, sample by sample.

This is an order basis (matrix Berlekamp-Massey): laws R_i of degrees d_i, whose shifts span the
left kernel of every H_k. At each sample the shortest broken law mends the others, and is then
delayed by one sample. Over the rationals its entries swell; modulo a prime they do not, and its
ranks are lower bounds on the true ones.

Two channels are added to the record's. One is constant under an offset. The other is an impulse
at the start of each run, whose weights excuse a law until it has a whole window.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from ...data.record import Record
from ...rational import modular
from ...rational.modular import Residues
from ...rational.numbers import ZERO, Vector
from ...support import progress

_LEAST_BLOCK = 16  # corrections that are gathered before the weights are rewritten
_CROWDED = 4  # laws per channel. Each short run adds one, until a dense rank would be quicker.


@dataclass(frozen=True)
class RankProfile:
    """The ranks of H and G at every depth, modulo the prime, as a guide had them at one time."""

    channels: int
    offset: bool
    degrees: tuple[int, ...]
    lengths: tuple[int, ...]  # of the runs that start with an impulse
    leading: Residues  # each law's weights on the newest outputs, from the last to the first

    def rank_H(self, depth: int) -> int:
        nullity = sum(depth - degree + 1 for degree in self.degrees if degree <= depth)
        # Weights on an impulse that reach past the end of its run are free, and make no law.
        nullity -= sum(depth - length for length in self.lengths if length < depth)
        return (depth + 1) * (self.channels + self.offset) - nullity

    def rank_G(self, depth: int) -> int:
        return self.rank_H(depth) - self.leading.ncols() + self.newest(depth).rank()

    def newest(self, depth: int) -> Residues:
        """The weights on the newest outputs, of the laws of at most this degree."""
        return _up_to(depth, self.degrees, self.leading.modulus()) * self.leading

    def dependent(self, depth: int) -> set[int]:
        """The outputs whose newest row depends on the rows above it."""
        last = self.leading.ncols() - 1
        return {last - j for j in modular.independent_columns(self.newest(depth))}


def _up_to(depth: int, degrees: Sequence[int], prime: int) -> Residues:
    """The matrix that picks the laws of at most this degree."""
    return modular.picking([i for i, d in enumerate(degrees) if d <= depth], len(degrees), prime)


class _Corrections:
    """A block of corrections, as a linear filter from the old laws to the new.

    Each delay is a state. Run over the errors of the old laws, the filter gives those of the new;
    run over their weights, it gives the new weights by matrix products. So a sample costs a few
    small updates, however long the laws are.
    """

    def __init__(self, count: int, prime: int) -> None:
        self._prime, self._used, self._size = prime, 0, max(count, _LEAST_BLOCK)
        self._zeros = zeros = partial(modular.zeros, prime=prime)
        self.A, self.B = zeros(self._size, self._size), zeros(self._size, count)
        self.C, self.D = zeros(count, self._size), modular.picking(range(count), count, prime)
        self._state = zeros(self._size, 1)

    @property
    def is_full(self) -> bool:
        return self._used == self._size

    def errors(self, old: Residues) -> list[int]:
        """What the corrected laws leave at this sample, from what the old ones do."""
        return modular.integers(self.D * old + self.C * self._state)

    def advance(self, old: Residues) -> None:
        self._state = self.A * self._state + self.B * old

    def add(self, pivot: int, errors: list[int]) -> None:
        """Mend the broken laws with multiples of law ``pivot``, and delay that by one sample."""
        row = modular.picking([pivot], len(errors), self._prime)
        delay = modular.picking([self._used], self._size, self._prime).transpose()
        factors = modular.column(errors, self._prime) * pow(-errors[pivot], -1, self._prime)
        on_state, on_old = row * self.C, row * self.D
        self.A, self.B = self.A + delay * on_state, self.B + delay * on_old
        self.C, self.D = self.C + factors * on_state, self.D + factors * on_old
        self.C[pivot, self._used] = 1
        self._state[self._used, 0] = errors[pivot]
        self._used += 1

    def applied(self, weights: list[Residues], kept: Residues, length: int) -> list[Residues]:
        """The weights of the ``kept`` laws after the corrections, for ``length`` shifts."""
        C, D, result = kept * self.C, kept * self.D, []
        state = self._zeros(self._size, weights[0].ncols())
        for old in weights[:length]:
            result.append(D * old + C * state)
            state = self.A * state + self.B * old
        while len(result) < length:
            result.append(C * state)
            state = self.A * state
        return result


class Guide:
    """The order basis of a growing record, modulo one prime.

    It may stay behind the record. Its ranks are lower bounds all the same.
    """

    def __init__(self, data: Record, max_depth: int, prime: int) -> None:
        self.prime, self._max_depth = prime, max_depth
        self._m, self._p, self._offset, self._at_rest = data.m, data.p, data.offset, data.at_rest
        # For each sample, the least depth at which its window is a new column of H.
        self.new_from: list[int] = []
        self._lengths: list[int] = []
        self._past: list[Residues] = []  # of this run, newest first
        # Channels run backwards, as time does: outputs, inputs, the constant, the impulse.
        count = data.m + data.p + data.offset
        self._degrees = [0] * count
        self._restart([modular.picking(range(count), count + 1, prime)])

    def __len__(self) -> int:
        return len(self.new_from)

    def follow(self, data: Record, length: int | None = None) -> None:
        """Take in new samples, until only a broken law could change a rank."""
        end = len(data) if length is None else length
        with suppress(ZeroDivisionError):  # The prime divides a denominator.
            while len(self) < end and self._enter(data):
                progress.update(f"sample {len(self)} of {end}, modulo a prime")
                self._push(data.samples[len(self)])
                if self.new_from[-1] > self._max_depth and self._live <= self._p + self._offset:
                    break

    @property
    def _live(self) -> int:
        """The number of laws that are no deeper than the greatest depth of interest."""
        return sum(degree <= self._max_depth for degree in self._degrees)

    def _enter(self, data: Record) -> bool:
        """Start the run of the next sample, if that is new. False if it would crowd the basis."""
        if self._lengths and data.locate(len(self))[1] == self._lengths[-1]:
            return True
        width = self._weights[0].ncols()
        if self._live > _CROWDED * width:
            return False
        self._lengths.append(0)
        self._past = []
        self._settle()
        if not self._at_rest:
            count = len(self._degrees)
            taller = modular.picking(range(count), count + 1, self.prime).transpose()
            real = modular.picking(range(width - 1), width, self.prime)
            forget = real.transpose() * real  # the last run's impulse
            weights = [taller * block * forget for block in self._weights]
            weights[0][count, width - 1] = 1
            self._degrees.append(1)
            self._restart(weights)
        return True

    def _restart(self, weights: list[Residues]) -> None:
        """Take these weights as the laws, with no correction pending."""
        self._weights = weights  # of all laws: on the newest sample, the one before, ...
        outputs = modular.picking(range(self._p), weights[0].ncols(), self.prime)
        self._leading = weights[0] * outputs.transpose()
        self._corrections = _Corrections(len(self._degrees), self.prime)
        self._carried: Residues | None = None

    def _settle(self) -> None:
        """Work the corrections into the weights. Laws past the greatest depth are dropped."""
        kept = _up_to(self._max_depth, self._degrees, self.prime)
        self._degrees = [degree for degree in self._degrees if degree <= self._max_depth]
        length = max(self._degrees, default=0) + 1
        self._restart(self._corrections.applied(self._weights, kept, length))

    def _column(self, sample: Vector) -> Residues:
        values = modular.residues(sample[::-1], self.prime)
        return modular.column([*values, *[1] * self._offset, not self._past], self.prime)

    def _old_errors(self, newest: Residues) -> Residues:
        """What each law, before the pending corrections, leaves on the window that ends now."""
        if self._carried is None:
            terms = (block * past for block, past in zip(self._weights[1:], self._past))
            self._carried = sum(terms, modular.zeros(len(self._degrees), 1, self.prime))
        return self._weights[0] * newest + self._carried

    def _push(self, sample: Vector) -> None:
        """Take in one sample, and mend the laws that it breaks."""
        newest = self._column(sample)
        old = self._old_errors(newest)
        errors = self._corrections.errors(old)
        self._corrections.advance(old)
        self._past, self._carried = [newest, *self._past[: self._max_depth]], None
        self._lengths[-1] += 1
        broken = ((degree, i) for i, degree in enumerate(self._degrees) if errors[i])
        degree, pivot = min(broken, default=(self._max_depth + 1, 0))
        self.new_from.append(degree)
        if degree <= self._max_depth:
            self._degrees[pivot] += 1
            self._corrections.add(pivot, errors)
            if self._corrections.is_full:
                self._settle()

    def profile(self) -> RankProfile:
        """The ranks as they are now."""
        lengths = () if self._at_rest else tuple(self._lengths)
        leading = self._corrections.D * self._leading
        return RankProfile(self._m + self._p, self._offset, tuple(self._degrees), lengths, leading)

    def raises_rank_G(self, data: Record, depth: int, u: Vector) -> bool:
        """Whether some law without newest outputs misses the window that ``u`` would end.

        False also where the guide cannot tell.
        """
        with suppress(ZeroDivisionError):
            whole = self._at_rest or len(data.runs[-1]) >= depth
            if whole and len(self) == len(data) and self._enter(data):
                old = self._old_errors(self._column(u + (ZERO,) * self._p))
                errors = modular.column(self._corrections.errors(old), self.prime)
                errors = _up_to(depth, self._degrees, self.prime) * errors
                return not modular.spans(self.profile().newest(depth), errors)
        return False

    def relations(self, depth: int) -> dict[int, list[int]]:
        """For each dependent output, its law as a window laid flat, then the constant.

        No law has weight on a row that depends on the rows above it, apart from its own.
        """
        self._settle()
        q, short = self._m + self._p, _up_to(depth, self._degrees, self.prime)
        blocks = [modular.rows_of(short * block) for block in self._weights[: depth + 1]]
        values: list[int] = []
        for i, degree in enumerate(d for d in self._degrees if d <= depth):
            law = [block[i] for block in blocks[: degree + 1]]
            flat = [weight for weights in law for weight in weights[:q]]
            constant = sum(weights[q] for weights in law) * self._offset
            for shift in range(depth - degree + 1):
                values += [*[0] * (shift * q), *flat, *[0] * ((depth - degree - shift) * q)]
                values.append(constant)
        width = (depth + 1) * q + 1
        kernel = modular.from_residues(len(values) // width, width, values, self.prime)
        result = {}
        for pivot, (*flat, constant) in modular.echelon_rows(kernel, self._p).items():
            result[self._p - 1 - pivot] = [*reversed(flat), constant]
        return result
