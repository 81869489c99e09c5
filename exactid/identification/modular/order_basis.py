"""The left kernels of all Hankel depths at once, modulo a prime, sample by sample.

This is an order basis (matrix Berlekamp-Massey): laws R_i of degrees d_i, whose shifts span the
left kernel of every H_k. A law's *discrepancy* is what it leaves on the newest window, and it is
broken unless that is 0. At each sample there is at most one *update*: multiples of the shortest
broken law cancel the discrepancies of the others, and that law is then delayed by one sample. Over
the rationals the entries swell; modulo a prime they do not, and the ranks are lower bounds on the
true ones.

``Guide`` keeps the basis, ``_PendingUpdates`` makes a sample cheap, and ``RankProfile`` reads the
ranks off the degrees.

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

_LEAST_BLOCK = 16  # updates that are gathered before the weights are rewritten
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
        """The rank of H_k: its rows, less the shifts of laws that fit into a window."""
        shifts = sum(depth - degree + 1 for degree in self.degrees if degree <= depth)
        # Weights on an impulse that reach past the end of its run are free, and make no law.
        free = sum(depth - length for length in self.lengths if length < depth)
        return (depth + 1) * (self.channels + self.offset) - (shifts - free)

    def rank_G(self, depth: int) -> int:
        """The rank of G_k: that of H_k, less the newest outputs that no law determines."""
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


class _PendingUpdates:
    """The updates that are not yet in the weights, as a filter (A, B, C, D) from old laws to new.

    Each delay is a state. Run over the discrepancies of the old laws, the filter gives those of the
    new; run over their weights, it gives the new weights by matrix products. So a sample costs a
    few small products, however long the laws are.
    """

    def __init__(self, count: int, prime: int) -> None:
        self._prime, self._used, self._size = prime, 0, max(count, _LEAST_BLOCK)
        self._zeros = zeros = partial(modular.zeros, prime=prime)
        self.A, self.B = zeros(self._size, self._size), zeros(self._size, count)
        self.C, self.D = zeros(count, self._size), modular.picking(range(count), count, prime)
        self._state = zeros(self._size, 1)

    @property
    def is_full(self) -> bool:
        """Whether every state of the filter is taken."""
        return self._used == self._size

    def discrepancies(self, old: Residues) -> list[int]:
        """The discrepancies of the updated laws at this sample, from those of the old ones."""
        return modular.integers(self.D * old + self.C * self._state)

    def advance(self, old: Residues) -> None:
        """Move the filter on by one sample, at which the old laws had these discrepancies."""
        self._state = self.A * self._state + self.B * old

    def add(self, pivot: int, discrepancies: list[int]) -> None:
        """Add an update: cancel the discrepancies with law ``pivot``, and delay that law."""
        prime, new_state = self._prime, self._used
        pick_pivot = modular.picking([pivot], len(discrepancies), prime)
        pivot_C, pivot_D = pick_pivot * self.C, pick_pivot * self.D
        # A new state holds the pivot law back by one sample.
        into_state = modular.picking([new_state], self._size, prime).transpose()
        self.A, self.B = self.A + into_state * pivot_C, self.B + into_state * pivot_D
        self._state[new_state, 0] = discrepancies[pivot]
        # Each law takes the multiple that cancels its discrepancy. The pivot's own row becomes 0.
        multiples = modular.column(discrepancies, prime) * pow(-discrepancies[pivot], -1, prime)
        self.C, self.D = self.C + multiples * pivot_C, self.D + multiples * pivot_D
        self.C[pivot, new_state] = 1  # It is now read from the new state.
        self._used += 1

    def applied(self, weights: list[Residues], kept: Residues, length: int) -> list[Residues]:
        """The weights of the ``kept`` laws after the updates, for ``length`` shifts."""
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
        self._lengths: list[int] = []  # of the runs so far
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
            while len(self) < end and self._enter_run(data):
                progress.update(f"sample {len(self)} of {end}, modulo a prime")
                self._push(data.samples[len(self)])
                none_broken = self.new_from[-1] > self._max_depth
                if none_broken and self._live <= self._p + self._offset:  # one law an output
                    break

    @property
    def _live(self) -> int:
        """The number of laws that are no deeper than the greatest depth of interest."""
        return sum(degree <= self._max_depth for degree in self._degrees)

    def _enter_run(self, data: Record) -> bool:
        """Start the run of the next sample, if that is new. False if it would crowd the basis."""
        if self._lengths and data.locate(len(self))[1] == self._lengths[-1]:
            return True
        if self._live > _CROWDED * self._weights[0].ncols():
            return False
        self._lengths.append(0)
        self._past = []
        self._apply_updates()
        if not self._at_rest:
            self._add_impulse_law()
        return True

    def _add_impulse_law(self) -> None:
        """Forget the last run's impulse, and add a law of degree 1 on the new run's alone."""
        count, width = len(self._degrees), self._weights[0].ncols()
        one_more_law = modular.picking(range(count), count + 1, self.prime).transpose()
        other_channels = modular.picking(range(width - 1), width, self.prime)
        without_impulse = other_channels.transpose() * other_channels
        weights = [one_more_law * block * without_impulse for block in self._weights]
        weights[0][count, width - 1] = 1
        self._degrees.append(1)
        self._restart(weights)

    def _restart(self, weights: list[Residues]) -> None:
        """Take these weights as the laws, with no update pending."""
        self._weights = weights  # of all laws: on the newest sample, the one before, ...
        outputs = modular.picking(range(self._p), weights[0].ncols(), self.prime)
        self._leading = weights[0] * outputs.transpose()
        self._pending = _PendingUpdates(len(self._degrees), self.prime)
        self._from_past: Residues | None = None  # what ``_past`` adds to each discrepancy

    def _apply_updates(self) -> None:
        """Work the updates into the weights. Laws past the greatest depth are dropped."""
        kept = _up_to(self._max_depth, self._degrees, self.prime)
        self._degrees = [degree for degree in self._degrees if degree <= self._max_depth]
        length = max(self._degrees, default=0) + 1
        self._restart(self._pending.applied(self._weights, kept, length))

    def _column(self, sample: Vector) -> Residues:
        """A sample's channels modulo the prime, backwards, then the constant and the impulse."""
        constant, impulse = [1] * self._offset, not self._past
        values = modular.residues(sample[::-1], self.prime)
        return modular.column([*values, *constant, impulse], self.prime)

    def _old_discrepancies(self, newest: Residues) -> Residues:
        """The discrepancies before the pending updates, on the window that ends in ``newest``."""
        if self._from_past is None:
            terms = (block * past for block, past in zip(self._weights[1:], self._past))
            self._from_past = sum(terms, modular.zeros(len(self._degrees), 1, self.prime))
        return self._weights[0] * newest + self._from_past

    def _push(self, sample: Vector) -> None:
        """Take in one sample, and update the laws if it breaks any."""
        newest = self._column(sample)
        old = self._old_discrepancies(newest)
        discrepancies = self._pending.discrepancies(old)
        self._pending.advance(old)
        self._past, self._from_past = [newest, *self._past[: self._max_depth]], None
        self._lengths[-1] += 1
        broken = ((degree, i) for i, degree in enumerate(self._degrees) if discrepancies[i])
        degree, pivot = min(broken, default=(self._max_depth + 1, 0))
        self.new_from.append(degree)
        if degree <= self._max_depth:
            self._degrees[pivot] += 1
            self._pending.add(pivot, discrepancies)
            if self._pending.is_full:
                self._apply_updates()

    def profile(self) -> RankProfile:
        """The ranks as they are now."""
        lengths = () if self._at_rest else tuple(self._lengths)
        leading = self._pending.D * self._leading
        return RankProfile(self._m + self._p, self._offset, tuple(self._degrees), lengths, leading)

    def raises_rank_G(self, data: Record, depth: int, u: Vector) -> bool:
        """Whether some law without newest outputs misses the window that ``u`` would end.

        False also where the guide cannot tell.
        """
        with suppress(ZeroDivisionError):
            if data.reaches(depth) and len(self) == len(data) and self._enter_run(data):
                old = self._old_discrepancies(self._column(u + (ZERO,) * self._p))
                discrepancies = modular.column(self._pending.discrepancies(old), self.prime)
                in_reach = _up_to(depth, self._degrees, self.prime) * discrepancies
                # No choice of the newest outputs cancels them all.
                return not modular.spans(self.profile().newest(depth), in_reach)
        return False

    def relations(self, depth: int) -> dict[int, list[int]]:
        """For each dependent output, its law as a window laid flat, then the constant.

        No law has weight on a row that depends on the rows above it, apart from its own.
        """
        result = {}
        for pivot, (*flat, constant) in modular.echelon_rows(self._kernel(depth), self._p).items():
            result[self._p - 1 - pivot] = [*reversed(flat), constant]  # Time runs forwards again.
        return result

    def _kernel(self, depth: int) -> Residues:
        """Rows that span the left kernel of H_k: each shift of each law, then its constant."""
        self._apply_updates()
        q, short = self._m + self._p, _up_to(depth, self._degrees, self.prime)
        blocks = [modular.rows_of(short * block) for block in self._weights[: depth + 1]]
        values: list[int] = []
        for i, degree in enumerate(d for d in self._degrees if d <= depth):
            law = [block[i] for block in blocks[: degree + 1]]
            flat = [weight for weights in law for weight in weights[:q]]
            constant = sum(weights[q] for weights in law) * self._offset
            for shift in range(depth - degree + 1):
                newer, older = [0] * (shift * q), [0] * ((depth - degree - shift) * q)
                values += [*newer, *flat, *older, constant]
        width = (depth + 1) * q + 1
        return modular.from_residues(len(values) // width, width, values, self.prime)
