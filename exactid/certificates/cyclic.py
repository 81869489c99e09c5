"""A proof that a minor of H is nonzero, checked in quadratic time where elimination takes cubic.

Let S give each row of the minor the entry of the same channel one sample later. A top row, whose
successor is not in the minor, gets zero. Then S takes each column to the next, apart from the top
rows. So suppose that the columns span the unit vector of each top row, and S of each last column.
Then S keeps their span, and moves those unit vectors through all other rows: it is everything.

The rows that the laws leave have one top row for each channel, and consecutive columns one last.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..data.hankel import Hankel
from ..data.record import ONES
from ..identification.modular.order_basis import Guide
from ..rational import modular
from ..support import progress
from ..support.limits import check_matrix_size

LEAST_SIZE = 300  # A smaller minor is eliminated within a second.


def new_columns(H: Hankel, prime: int) -> list[int]:
    """Independent columns modulo the prime, found without a dense matrix. They may be too few."""
    guide = Guide(H.data, H.depth, prime)
    guide.follow(H.data)
    return [end for end in H.ends if end < len(guide) and guide.new_from[end] <= H.depth]


def combinations(H: Hankel, ends: Sequence[int], prime: int) -> list[list[int]]:
    """The weights with which these columns give each vector that the argument above asks for.

    There is one list for each top row, then one for each last column, in their order. Raises
    ZeroDivisionError if the prime divides a denominator, or the minor.
    """
    data, depth, size, rows = H.data, H.depth, len(H.rows), set(H.rows)
    check_matrix_size(size, size)
    progress.update(f"solving with a {size} x {size} matrix", before_long_step=size > 1000)
    samples = [modular.residues(sample, prime) for sample in data.samples]
    later = [row if row == ONES else row + data.m + data.p for row in H.rows]
    tops = [i for i, row in enumerate(later) if row not in rows]
    targets = [int(i == top) for top in tops for i in range(size)]
    followed = {end - 1 for end in set(ends).difference(data.starts)}
    for end in ends:
        if end not in followed:
            window = dict(zip(H.rows, data.entries(depth, H.rows, [end], samples)))
            targets += [window.get(row, 0) for row in later]
    right = modular.from_residues(len(targets) // size, size, targets, prime).transpose()
    minor = modular.from_residues(size, size, data.entries(depth, H.rows, ends, samples), prime)
    minor = minor.transpose()  # in two steps, so that the list is gone by now
    return modular.rows_of(minor.solve(right).transpose())
