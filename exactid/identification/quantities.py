"""The paper's objects, under their own names. ``t`` is always ``len(data)``."""

from __future__ import annotations

from .. import progress
from ..data.bounds import to_bounds
from ..data.hankel import Hankel, rows_in_paper_order
from ..data.trajectory import Trajectory, check_trajectory
from ..errors import InputError
from ..limits import MAX_BOUND, check_matrix_size
from ..rational import views
from ..rational.affine import AffineSet
from ..rational.arrays import to_count
from .structure import find_structure, stalling_inputs, structure_to_depth


def _depth(data: Trajectory, k: int) -> int:
    check_trajectory(data)
    return to_count(k, "the depth k", most=max(MAX_BOUND, len(data)))


def paper_hankel(data: Trajectory, k: int, *, newest_outputs: bool = True) -> Hankel:
    k = _depth(data, k)
    return Hankel(data, k, rows_in_paper_order(data.m, data.p, k, newest_outputs=newest_outputs))


def hankel_H(data: Trajectory, k: int) -> views.SympyMatrix:
    """H_{k,t}: k + 1 block rows of outputs above k + 1 of inputs, and t - k columns."""
    return views.matrix(paper_hankel(data, k).windows().transpose())


def hankel_G(data: Trajectory, k: int) -> views.SympyMatrix:
    """G_{k,t}: H_{k,t} without its last block row of outputs."""
    return views.matrix(paper_hankel(data, k, newest_outputs=False).windows().transpose())


@progress.task("rank")
def rank_H(data: Trajectory, k: int) -> int:
    k = _depth(data, k)
    return structure_to_depth(data, k).H(k).rank()


@progress.task("rank")
def rank_G(data: Trajectory, k: int) -> int:
    k = _depth(data, k)
    return structure_to_depth(data, k).G(k).rank()


def _left_kernel(hankel: Hankel) -> views.SympyMatrix:
    check_matrix_size(len(hankel.rows), len(hankel.rows))
    return views.matrix(hankel.left_kernel())


def left_kernel_H(data: Trajectory, k: int) -> views.SympyMatrix:
    """A basis of the left kernel of H_{k,t}, one vector per row."""
    return _left_kernel(paper_hankel(data, k))


def left_kernel_G(data: Trajectory, k: int) -> views.SympyMatrix:
    """A basis of the left kernel of G_{k,t}, one vector per row."""
    return _left_kernel(paper_hankel(data, k, newest_outputs=False))


def delta(data: Trajectory, k: int) -> int:
    """δ_{k,t} = rank H_{k,t} - rank G_{k,t}, and p for k = -1."""
    check_trajectory(data)
    if k == -1:
        return data.p
    return structure_to_depth(data, _depth(data, k)).delta(k)


@progress.task("shortest lag")
def shortest_lag(data: Trajectory) -> int:
    """ℓ_min: the least lag of a system that explains the data (Proposition 3)."""
    check_trajectory(data)
    return find_structure(data).lag


@progress.task("fewest states")
def fewest_states(data: Trajectory) -> int:
    """n_min: the fewest states of a system that explains the data (Proposition 3)."""
    check_trajectory(data)
    return find_structure(data).states


def actual_lag_bound(
    data: Trajectory, *, max_lag: int | None = None, max_states: int | None = None
) -> int:
    """L^a_t = min(L, N - n_min + ℓ_min)."""
    check_trajectory(data)
    bounds = to_bounds(max_lag, max_states, data.p)
    structure = find_structure(data, bounds)
    if not structure.fits(bounds):
        raise InputError(f"no system within {bounds} explains the data; certify says where")
    return bounds.depth(structure.lag, structure.states)


def affine_set(data: Trajectory, k: int) -> AffineSet:
    """The next inputs that leave rank G_k unchanged. Any other raises rank H_k (Lemma 5)."""
    if _depth(data, k) > len(data):
        raise InputError(f"depth {k} needs at least {k} samples, and there are {len(data)}")
    return stalling_inputs(structure_to_depth(data, k), k)
