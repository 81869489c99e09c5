"""``behavior``: a basis of all windows of a horizon, to use in place of a Hankel matrix.

A window of h samples is y = Ω x + Θ u + c, with the observability matrix Ω, the Toeplitz matrix Θ
of Markov parameters, and the response c to any constants. The first independent rows of Ω are
outputs that fix the state, so they and the inputs are coordinates that need no state basis.
"""

from __future__ import annotations

from typing import Any, cast

from ..data.trajectory import Data, from_record, to_record
from ..errors import InputError
from ..rational import matrices, symbolic
from ..rational.matrices import Echelon, Matrix
from ..rational.numbers import ZERO, Number, Vector, height
from ..support import progress
from ..systems.model import SystemLike, is_system, to_realization
from ..systems.realization import Realization
from ..systems.statespace import Simulator, StateSpace
from .horizon import to_horizon
from .report import certify, exact_only, model_with_warnings

# SymPy takes some seconds to hold either.
MAX_ENTRIES, MAX_BYTES = 4_000_000, 500_000_000


@progress.task("behavior")
def behavior(
    source: Data | SystemLike,
    horizon: int,
    *,
    max_lag: int | None = None,
    max_states: int | None = None,
    at_rest: bool = False,
    offset: bool = False,
    guided: bool = False,
) -> symbolic.SympyMatrix:
    """An exact basis of all windows of ``horizon`` samples that a system can produce.

    Use it in place of the Hankel matrix in predictive control from data (DeePC). The data need
    only be informative, however few columns their own Hankel matrix has at that depth. For the
    result W, a window is possible exactly if for some g::

        W g = (y(0), ..., y(horizon - 1), u(0), ..., u(horizon - 1))

    The weights g are entries of the window itself: first the earliest outputs that fix the state,
    then all inputs. So W depends on the windows alone, and not on a state basis or on the record.
    Its entries grow as the responses of an unstable plant do; for a solver in floats, take an
    orthonormal basis of its columns.

    Parameters
    ----------
    source : Trajectory, a sequence of them, Model or System
        Informative exact data, in one run or several; or a system, which needs no bounds. A
        discrete-time model of python-control or SciPy will do too. A system need not be minimal:
        its windows are those from every initial state.
    horizon : int
        The number of samples in a window. For DeePC, it is the past and the future together.
    max_lag
    max_states
    at_rest : bool, default False
        Every run of the data starts from x0 = 0. The windows still start from any state.
    offset : bool, default False
        The data share an unknown operating point, or the model has offsets. W then gets a first
        row and a first column more. A window is possible exactly if W g is that window below a 1,
        so g starts with 1.
    guided

    Returns
    -------
    SymPy matrix
        Its rows are those of ``hankel_H(data, horizon - 1)``. It has horizon * m + n columns for
        an observable system, and fewer if the horizon is below the lag.
        ``numpy.array(W, float)`` rounds it.

    Raises
    ------
    VerdictError
        If the data are not informative. It holds the report. For rounded or noisy data, give the
        model from ``identify`` or ``fit`` as the source.
    InputError
        For a bad argument, or past 4 million entries or 0.5 GB.

    References
    ----------
    Theorem 4 of the paper, arXiv:2407.12509.

    Examples
    --------
    >>> import exactid as ei
    >>> ei.behavior(ei.System("1/2", 1, 1), 2).tolist()  # y(0), y(1), u(0), u(1)
    [[1, 0, 0], [1/2, 1, 0], [0, 1, 0], [0, 0, 1]]
    >>> data = ei.run_experiment(ei.examples.paper, max_states=4).data
    >>> len(data), ei.rank_H(data, 11), ei.behavior(data, 12, max_states=4).shape
    (14, 3, (48, 27))
    """
    if (samples := to_horizon(horizon)) is None:
        raise InputError("give the horizon, as a number of samples")
    if is_system(getattr(source, "model", None)):
        raise InputError(
            f"source must be data or a system; give the {type(source).__name__}'s .model"
        )
    if not is_system(source):
        data = from_record(to_record(cast(Data, source), "source"))
        options: dict[str, Any] = {"at_rest": at_rest, "offset": offset, "guided": guided}
        report = certify(data, max_lag=max_lag, max_states=max_states, **options)
        if report.looks_rounded and not report:
            raise exact_only(report)
        source = model_with_warnings(report, 3)
    elif at_rest:
        raise InputError("at_rest is about data; the windows of a system start from every state")
    model = to_realization(source, "source")
    if any(model.constants) and not offset:
        raise InputError(
            "the model has offsets: give offset=True for its windows, below a row of ones, "
            "or give model.system for the deviations from an operating point"
        )
    return symbolic.matrix(_basis(model, samples, offset))


def _basis(model: Realization, horizon: int, offset: bool) -> Matrix:
    """[1 0 0; c Ω Θ; 0 0 I], reduced so that the outputs that fix the state have unit rows."""
    space, (p, m) = model.space, (model.space.D.nrows(), model.space.D.ncols())
    _check_size(horizon * (m + p), horizon * m + space.n)
    rest, silence = (ZERO,) * space.n, (ZERO,) * m
    free = [_response(space, matrices.unit(space.n, i), silence, horizon) for i in range(space.n)]
    pulses = [_response(space, rest, matrices.unit(m, j), horizon) for j in range(m)]
    shifted = [(ZERO,) * (t * p) + y[: (horizon - t) * p] for t in range(horizon) for y in pulses]
    constant = [_response(space, rest, silence, horizon, model.constants)] * offset
    # From here on, a row is a window: this is the transpose.
    states = Echelon(matrices.from_rows(free, horizon * p))
    driven = matrices.from_rows(constant + shifted, horizon * p)
    driven -= matrices.take(driven, range(driven.nrows()), states.pivots) * states.basis()
    outputs = matrices.rows_of(driven)
    outputs[offset:offset] = matrices.rows_of(states.basis())
    ones, inputs = range(offset), range(len(outputs) - horizon * m, len(outputs))
    by_signal = matrices.rows_of(matrices.from_rows(outputs, horizon * p).transpose())
    above, below = ([matrices.unit(len(outputs), j) for j in part] for part in (ones, inputs))
    return matrices.from_rows(above + by_signal + below, len(outputs))


def _response(
    space: StateSpace, start: Vector, pulse: Vector, horizon: int, constants: Vector = ()
) -> Vector:
    """The outputs, laid flat, from this state and with this input in the first sample alone."""
    simulator, silence = Simulator(space, start, constants), (ZERO,) * len(pulse)
    outputs: list[Number] = []
    for t in range(horizon):
        outputs += (newest := simulator.step(silence if t else pulse))
        # Each output recurs in a column for every input that is early enough.
        _check_size(len(outputs), horizon * len(pulse), height(newest) // (8 * len(newest)))
    return tuple(outputs)


def _check_size(rows: int, columns: int, entry_bytes: int = 0) -> None:
    if rows * columns > MAX_ENTRIES or rows * columns * entry_bytes > MAX_BYTES:
        raise InputError(
            f"the basis is past the limit of {MAX_ENTRIES:,} entries or {MAX_BYTES / 1e9:g} GB. "
            "Use a shorter horizon; predict() and simulate() go on for any length"
        )
