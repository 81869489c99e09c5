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
    """Enough of the shortest laws to give the ranks at depth k."""
    record = to_record(data)
    return laws_to_depth(record, to_depth(record, k))


def _labels(hankel: Hankel) -> symbolic.SympyMatrix:
    """A column that names the signal in each row."""
    names = [symbolic.signal(name, shift) for name, shift in hankel.signals]
    return symbolic.grid(len(names), 1, names)


def _entries(hankel: Hankel, labelled: bool) -> symbolic.SympyMatrix:
    entries = symbolic.matrix(hankel.windows().transpose())
    return _labels(hankel).row_join(entries) if labelled else entries


def hankel_H(data: Data, k: int, *, labelled: bool = False) -> symbolic.SympyMatrix:
    """The Hankel matrix H_k of the data, with the outputs above the inputs.

    Each column is a window of k + 1 samples. For a run of t samples::

              [ y(0)  y(1)    ...  y(t-k-1) ]
              [  :     :              :     ]
        H_k = [ y(k)  y(k+1)  ...  y(t-1)   ]
              [ u(0)  u(1)    ...  u(t-k-1) ]
              [  :     :              :     ]
              [ u(k)  u(k+1)  ...  u(t-1)   ]

    The windows of several runs stand side by side.

    Parameters
    ----------
    data
    k : int
        The depth, from 0. A window has k + 1 samples.
    labelled : bool, default False
        Put a column in front that names the signal in each row.

    Returns
    -------
    sympy.ImmutableMatrix
        Exact, with (k + 1)(p + m) rows, and t - k columns for each run of t > k samples.

    Raises
    ------
    InputError
        If k is no whole number from 0 up, or the matrix would be too large.

    References
    ----------
    Section 4.2 of the paper, where it is H_{k,t}.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, -1, 2], [4, 3, 1.5, -0.25])
    >>> ei.hankel_H(data, 1, labelled=True)
    Matrix([
    [    y1(t), 4,   3,  3/2],
    [y1(t + 1), 3, 3/2, -1/4],
    [    u1(t), 1,   0,   -1],
    [u1(t + 1), 0,  -1,    2]])
    """
    return _entries(paper_hankel(data, k), labelled)


def hankel_G(data: Data, k: int, *, labelled: bool = False) -> symbolic.SympyMatrix:
    """The Hankel matrix G_k: H_k without its newest outputs.

    Each column holds y(j), ..., y(j+k-1) above u(j), ..., u(j+k). So the next input fixes the next
    column, before its output is measured.

    Parameters
    ----------
    data
    k : int
        The depth, from 0. A window has k + 1 samples.
    labelled : bool, default False
        Put a column in front that names the signal in each row.

    Returns
    -------
    sympy.ImmutableMatrix
        Exact, with k p + (k + 1) m rows, and the columns of ``hankel_H``.

    Raises
    ------
    InputError
        If k is no whole number from 0 up, or the matrix would be too large.

    References
    ----------
    Section 4.2 of the paper, where it is G_{k,t}.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, -1, 2], [4, 3, 1.5, -0.25])
    >>> ei.hankel_G(data, 1)
    Matrix([
    [4,  3, 3/2],
    [1,  0,  -1],
    [0, -1,   2]])
    """
    return _entries(paper_hankel(data, k, newest_outputs=False), labelled)


@progress.task("rank")
def rank_H(data: Data, k: int) -> int:
    """The exact rank of the Hankel matrix H_k.

    For the data of a system with n states and m inputs it is at most (k + 1) m + n. This is much
    quicker than the rank of ``hankel_H(data, k)``.

    Parameters
    ----------
    data
    k : int
        The depth, from 0. A window has k + 1 samples.

    Returns
    -------
    int
        The rank over the rationals; 0 if H_k has no columns.

    Raises
    ------
    InputError
        If k is no whole number from 0 up, or the matrix would be too large.

    References
    ----------
    Theorem 4 of the paper asks for the rank (k + 1) m + n_min at k = L^a.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, -1, 2], [4, 3, 1.5, -0.25])
    >>> [ei.rank_H(data, k) for k in range(5)]
    [2, 3, 2, 1, 0]
    """
    return _laws(data, k).H(k).rank()


@progress.task("rank")
def rank_G(data: Data, k: int) -> int:
    """The exact rank of G_k, which is H_k without its newest outputs.

    Parameters
    ----------
    data
    k : int
        The depth, from 0. A window has k + 1 samples.

    Returns
    -------
    int
        The rank over the rationals; 0 if G_k has no columns.

    Raises
    ------
    InputError
        If k is no whole number from 0 up, or the matrix would be too large.

    References
    ----------
    Lemma 5 of the paper: while rank G_k < m + rank H_{k-1}, an input can raise rank H_k.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, -1, 2], [4, 3, 1.5, -0.25])
    >>> ei.rank_G(data, 0), ei.rank_G(data, 1)
    (1, 3)
    """
    return _laws(data, k).G(k).rank()


def _left_kernel(hankel: Hankel, labelled: bool) -> symbolic.SympyMatrix:
    check_matrix_size(len(hankel.rows), len(hankel.rows))
    basis = symbolic.matrix(hankel.left_kernel())
    return _labels(hankel).T.col_join(basis) if labelled else basis


def left_kernel_H(data: Data, k: int, *, labelled: bool = False) -> symbolic.SympyMatrix:
    """A basis of the left kernel of H_k: the difference equations that the data obey.

    These are the rows v with::

        v H_k = 0

    Parameters
    ----------
    data
    k : int
        The depth, from 0. A window has k + 1 samples.
    labelled : bool, default False
        Put a row on top that names the signal which each entry weighs.

    Returns
    -------
    sympy.ImmutableMatrix
        One vector in each row, with its entries in the order of the rows of ``hankel_H``.

    Raises
    ------
    InputError
        If k is no whole number from 0 up, or the matrix would be too large.

    References
    ----------
    Section 4.2 of the paper.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, -1, 2], [4, 3, 1.5, -0.25])
    >>> ei.left_kernel_H(data, 1, labelled=True)  # y(t + 1) = y(t) / 2 + u(t)
    Matrix([
    [y1(t), y1(t + 1), u1(t), u1(t + 1)],
    [  1/2,        -1,     1,         0]])
    """
    return _left_kernel(paper_hankel(data, k), labelled)


def left_kernel_G(data: Data, k: int, *, labelled: bool = False) -> symbolic.SympyMatrix:
    """A basis of the left kernel of G_k: the rows v with v G_k = 0.

    A vector that weighs the newest input predicts that input from the past, and the next input
    of an experiment should break the prediction.

    Parameters
    ----------
    data
    k : int
        The depth, from 0. A window has k + 1 samples.
    labelled : bool, default False
        Put a row on top that names the signal which each entry weighs.

    Returns
    -------
    sympy.ImmutableMatrix
        One vector in each row, with its entries in the order of the rows of ``hankel_G``.

    Raises
    ------
    InputError
        If k is no whole number from 0 up, or the matrix would be too large.

    References
    ----------
    The proof of Lemma 5 in the paper.

    Examples
    --------
    >>> import exactid as ei
    >>> step = ei.Trajectory([1, 1, 1, 1], [0, 1, 3, 7])
    >>> ei.left_kernel_G(step, 1, labelled=True)
    Matrix([
    [y1(t), u1(t), u1(t + 1)],
    [    0,    -1,         1]])
    """
    return _left_kernel(paper_hankel(data, k, newest_outputs=False), labelled)


def delta(data: Data, k: int) -> int:
    """δ_k: what the newest outputs add to the rank at depth k.

    ::

        δ_k = rank H_k - rank G_k,    δ_{-1} = p

    It never grows with k.

    Parameters
    ----------
    data
    k : int
        The depth, from -1.

    Returns
    -------
    int
        From 0 to p, the number of outputs.

    Raises
    ------
    InputError
        If k is no whole number from -1 up, or the matrix would be too large.

    References
    ----------
    Section 4.2 of the paper, where it is δ_{k,t}.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, -1, 2], [4, 3, 1.5, -0.25])
    >>> [ei.delta(data, k) for k in (-1, 0, 1)]
    [1, 1, 0]
    """
    return to_record(data).p if k == -1 else _laws(data, k).delta(k)


@progress.task("shortest lag")
def shortest_lag(data: Data) -> int:
    """ℓ_min: the least lag of any system that explains the data.

    ::

        ℓ_min = the least k >= 0 with δ_k = 0

    Any data have one, even noise: that is explained by a large system.

    Parameters
    ----------
    data

    Returns
    -------
    int
        A lower bound on the lag of the true system.

    References
    ----------
    Proposition 3 of the paper, which is due to Camlibel and Rapisarda (arXiv:2405.18962).

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, -1, 2], [4, 3, 1.5, -0.25])
    >>> ei.shortest_lag(data)
    1
    """
    return shortest_laws(to_record(data)).lag


@progress.task("fewest states")
def fewest_states(data: Data) -> int:
    """n_min: the fewest states of any system that explains the data.

    ::

        n_min = δ_0 + δ_1 + ... + δ_{ℓ_min}

    Parameters
    ----------
    data

    Returns
    -------
    int
        A lower bound on the order of the true system.

    References
    ----------
    Proposition 3 of the paper, which is due to Camlibel and Rapisarda (arXiv:2405.18962).

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, -1, 2], [4, 3, 1.5, -0.25])
    >>> ei.fewest_states(data)
    1
    """
    return shortest_laws(to_record(data)).states


def actual_lag_bound(
    data: Data, *, max_lag: int | None = None, max_states: int | None = None
) -> int:
    """L^a: the bound on the lag that follows from your bounds and the data together.

    Each step of lag beyond ℓ_min costs a state beyond n_min, so::

        L^a = min(L, N - n_min + ℓ_min)

    It is the depth at which Theorem 4 tests the rank.

    Parameters
    ----------
    data
    max_lag
    max_states

    Returns
    -------
    int
        No system within the bounds that explains the data has a greater lag.

    Raises
    ------
    InputError
        If no bound is given, or no system within the bounds explains the data.

    References
    ----------
    Section 4.3 of the paper, where it is L^a_t.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.run_experiment(ei.examples.paper, max_lag=4, max_states=4).data
    >>> ei.actual_lag_bound(data, max_lag=4, max_states=4)
    3
    """
    record = to_record(data)
    bounds = to_bounds(max_lag, max_states, record.p)
    laws = shortest_laws(record, bounds)
    if not laws.fits(bounds):
        raise InputError(f"no system within {bounds} explains the data; certify says where")
    return bounds.depth(laws.lag, laws.states)


def affine_set(data: Data, k: int) -> AffineSet:
    """The next inputs that would leave rank G_k as it is. Any other raises rank H_k by one.

    This is the intersection of all the sets A_t that Lemma 5 offers. It is empty if every input
    raises the rank, and holds all inputs if rank G_k = m + rank H_{k-1} already.

    Parameters
    ----------
    data
    k : int
        The depth, from 0. A window has k + 1 samples.

    Returns
    -------
    AffineSet
        The inputs to avoid, as the next sample of the last run.

    Raises
    ------
    InputError
        If the last run has fewer than k samples, or k is no whole number from 0 up.

    References
    ----------
    Lemma 5 of the paper.

    Examples
    --------
    >>> import exactid as ei
    >>> step = ei.Trajectory([1, 1, 1, 1], [0, 1, 3, 7])
    >>> avoid = ei.affine_set(step, 1)
    >>> [1] in avoid, [2] in avoid
    (True, False)
    """
    laws = _laws(data, k)
    if not laws.data.reaches(k):
        raise InputError(
            f"depth {k} needs at least {k} samples, and there are {len(laws.data.runs[-1])}"
        )
    return stalling_inputs(laws, k)
