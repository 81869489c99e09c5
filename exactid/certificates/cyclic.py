"""A witness of full rank that is checked in quadratic time, where a minor takes cubic time.

Let S move a window on by one sample, with zero as the new input, and let e_c be the window that is
zero but for a one in the newest input c. S takes each column to the next, up to the e_c. So if the
e_c, and S of each column that has no next, are combinations of the columns, then S keeps their
span, which therefore holds every window of inputs. docs/certificates.md has the whole argument.

The rows that the laws leave stand for the state and the inputs, one for one. No newest output is
among them, so on those rows S only moves entries.
"""

from __future__ import annotations

from typing import NamedTuple

from .. import progress
from ..data.hankel import Hankel
from ..data.record import ONES
from ..identification.guide import Guide
from ..limits import check_matrix_size
from ..rational import modular

LEAST_SIZE = 300  # A smaller minor is checked within a second.


class Cyclic(NamedTuple):
    ends: list[int]  # of as many windows as there are rows
    combinations: list[list[int]]  # of those windows: each e_c, then each S of a last one


def cyclic_witness(H: Hankel, prime: int) -> Cyclic | None:
    """For the rows that the laws leave, at a depth of full rank. None if the guide finds none.

    Raises ZeroDivisionError if the prime divides a denominator, or the determinant.
    """
    data, depth, size = H.data, H.depth, len(H.rows)
    ends = list(H.ends)
    if len(ends) > size:
        guide = Guide(data, depth, prime)
        guide.follow(data)
        ends = [end for end in ends if end < len(guide) and guide.new_from[end] <= depth]
    if len(ends) != size:
        return None
    samples = [modular.residues(sample, prime) for sample in data.samples]
    followed = {end - 1 for end in ends}.difference(start - 1 for start in data.starts)
    moved = [row if row == ONES else row + data.m + data.p for row in H.rows[: -data.m]]
    targets = [int(i == size - data.m + c) for c in range(data.m) for i in range(size)]
    for end in ends:
        if end not in followed:
            targets += data.entries(depth, moved, [end], samples) + [0] * data.m
    check_matrix_size(size, size)
    progress.update(f"solving with a {size} x {size} matrix", before_long_step=size > 1000)
    windows = modular.from_residues(size, size, data.entries(depth, H.rows, ends, samples), prime)
    right = modular.from_residues(len(targets) // size, size, targets, prime)
    solution = windows.transpose().solve(right.transpose())
    return Cyclic(ends, modular.rows_of(solution.transpose()))
