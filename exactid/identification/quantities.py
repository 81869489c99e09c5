"""The paper's objects, under their own names. The windows of several runs stand side by side."""

from __future__ import annotations

from ..data.bounds import to_bounds
from ..data.hankel import Hankel, paper_hankel, to_depth
from ..data.trajectory import Data, to_record
from ..errors import InputError
from ..rational import symbolic
from ..rational.affine import AffineSet
from ..support import progress
from ..support.limits import check_matrix_size
from .shortest_laws import ShortestLaws, laws_to_depth, shortest_laws, stalling_inputs


def _laws(data: Data, k: int) -> ShortestLaws:
    record = to_record(data)
    return laws_to_depth(record, to_depth(record, k))


def _labels(hankel: Hankel) -> symbolic.SympyMatrix:
    names = [symbolic.signal(name, shift) for name, shift in hankel.signals]
    return symbolic.grid(len(names), 1, names)


def _entries(hankel: Hankel, labelled: bool) -> symbolic.SympyMatrix:
    entries = symbolic.matrix(hankel.windows().transpose())
    return _labels(hankel).row_join(entries) if labelled else entries


def hankel_H(data: Data, k: int, *, labelled: bool = False) -> symbolic.SympyMatrix:
    """H_{k,t}: k + 1 block rows of outputs above k + 1 of inputs, and t - k columns.

    ``labelled`` puts a column of the rows' signals in front.
    """
    return _entries(paper_hankel(data, k), labelled)


def hankel_G(data: Data, k: int, *, labelled: bool = False) -> symbolic.SympyMatrix:
    """G_{k,t}: H_{k,t} without its last block row of outputs."""
    return _entries(paper_hankel(data, k, newest_outputs=False), labelled)


@progress.task("rank")
def rank_H(data: Data, k: int) -> int:
    return _laws(data, k).H(k).rank()


@progress.task("rank")
def rank_G(data: Data, k: int) -> int:
    return _laws(data, k).G(k).rank()


def _left_kernel(hankel: Hankel, labelled: bool) -> symbolic.SympyMatrix:
    check_matrix_size(len(hankel.rows), len(hankel.rows))
    basis = symbolic.matrix(hankel.left_kernel())
    return _labels(hankel).T.col_join(basis) if labelled else basis


def left_kernel_H(data: Data, k: int, *, labelled: bool = False) -> symbolic.SympyMatrix:
    """A basis of the left kernel of H_{k,t}, one vector per row.

    ``labelled`` puts a row on top, of the signals that the entries weigh.
    """
    return _left_kernel(paper_hankel(data, k), labelled)


def left_kernel_G(data: Data, k: int, *, labelled: bool = False) -> symbolic.SympyMatrix:
    """A basis of the left kernel of G_{k,t}, one vector per row."""
    return _left_kernel(paper_hankel(data, k, newest_outputs=False), labelled)


def delta(data: Data, k: int) -> int:
    """δ_{k,t} = rank H_{k,t} - rank G_{k,t}, and p for k = -1."""
    return to_record(data).p if k == -1 else _laws(data, k).delta(k)


@progress.task("shortest lag")
def shortest_lag(data: Data) -> int:
    """ℓ_min: the least lag of a system that explains the data (Proposition 3)."""
    return shortest_laws(to_record(data)).lag


@progress.task("fewest states")
def fewest_states(data: Data) -> int:
    """n_min: the fewest states of a system that explains the data (Proposition 3)."""
    return shortest_laws(to_record(data)).states


def actual_lag_bound(
    data: Data, *, max_lag: int | None = None, max_states: int | None = None
) -> int:
    """L^a_t = min(L, N - n_min + ℓ_min)."""
    record = to_record(data)
    bounds = to_bounds(max_lag, max_states, record.p)
    laws = shortest_laws(record, bounds)
    if not laws.fits(bounds):
        raise InputError(f"no system within {bounds} explains the data; certify says where")
    return bounds.depth(laws.lag, laws.states)


def affine_set(data: Data, k: int) -> AffineSet:
    """The next inputs that leave rank G_k unchanged. Any other raises rank H_k (Lemma 5)."""
    laws = _laws(data, k)
    if not laws.data.reaches(k):
        raise InputError(
            f"depth {k} needs at least {k} samples, and there are {len(laws.data.runs[-1])}"
        )
    return stalling_inputs(laws, k)
