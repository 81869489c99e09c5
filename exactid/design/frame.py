"""A quick proof that a new column of G is independent of the earlier ones.

Building G costs more than its rank, so one matrix is kept from sample to sample.
"""

from __future__ import annotations

import random

from ..data.hankel import Hankel
from ..rational import matrices
from ..rational.numbers import Number, to_number
from ..support.limits import check_matrix_size

_ARBITRARY = [to_number(value) for value in range(1000)]


class Frame:
    """The columns of G at one depth, and room for more.

    FLINT's rank is quick only where all columns are independent, so the room holds arbitrary
    numbers. Full rank with them proves full rank without them.
    """

    def __init__(self, G: Hankel) -> None:
        self._depth, self._rows = G.depth, G.rows
        height, known = len(G.rows), G.ends[:-1]
        width = min(height, len(G.ends) + 2 * (G.data.m + G.data.p))
        check_matrix_size(height, width)
        values = G.data.entries(G.depth, G.rows, known)
        values += random.Random(0).choices(_ARBITRARY, k=height * (width - len(known)))
        self._matrix = matrices.from_entries(width, height, values).transpose()
        self._kept = len(known)  # The last column may be that of an input that is never applied.
        self._proven: tuple[int, list[Number]] | None = None  # how many columns, and the last
        self.useful = True  # until the kept columns turn out to be dependent

    def takes(self, G: Hankel) -> bool:
        """Whether G has this frame's rows, and more columns than were kept but no more than fit."""
        return (G.depth, G.rows) == (self._depth, self._rows) and (
            self._kept < len(G.ends) <= self._matrix.ncols()
        )

    def has_shown(self, G: Hankel) -> bool:
        """Whether these very columns were found independent."""
        return self.takes(G) and self._proven == (len(G.ends), _column(G, -1))

    def shows(self, G: Hankel) -> bool:
        """Whether the columns of G are proven independent. The arbitrary ones may prevent it."""
        for j in range(self._kept, len(G.ends)):
            for i, value in enumerate(_column(G, j)):
                self._matrix[i, j] = value
        self._kept = len(G.ends) - 1
        full = self._matrix.rank() == self._matrix.ncols()
        self._proven = (len(G.ends), _column(G, -1)) if full else None
        return full


def _column(G: Hankel, j: int) -> list[Number]:
    return G.data.entries(G.depth, G.rows, [G.ends[j]])
