"""Users' A, B, C and D, with their shapes checked."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from typing import Any

from ..errors import InputError
from ..rational import matrices
from ..rational.arrays import declared_width, is_sequence, items, to_count, to_rows
from ..rational.matrices import Matrix
from ..rational.numbers import ZERO, Floats, Vector, quoted, to_fractions, to_number
from ..support.limits import MAX_BOUND, MAX_CHANNELS
from .statespace import StateSpace


def _rows(value: Any, name: str, floats: Floats) -> tuple[list[Vector], bool]:
    """The rows, and whether they came as a flat list."""
    listed = items(value, name) if is_sequence(value) else [value]
    return to_rows(listed, name, floats), bool(listed) and not is_sequence(listed[0])


def to_matrix(
    value: Any, name: str, shape: tuple[int, int], floats: Floats, reason: str = ""
) -> Matrix:
    """A user's matrix, checked to have this shape.

    A flat list may stand for one row or one column, and any empty list for a void matrix.
    """
    rows, flat = _rows(value, name, floats)
    if flat and shape[0] == 1:
        rows = list(zip(*rows))
    found = (len(rows), len(rows[0]) if rows else 0)
    if 0 in shape and 0 in found:
        return matrices.zeros(*shape)
    if found != shape:
        raise InputError(
            f"{name} is {found[0]} x {found[1]} but must be {shape[0]} x {shape[1]}{reason}"
        )
    return matrices.from_rows(rows, shape[1])


def check_explicit(n: int, E: Any, delays: dict[str, Any]) -> None:
    """Refuse what a MATLAB model holds beside A, B, C and D, if it would change the dynamics."""
    for name, delay in delays.items():
        if delay is not None and any(map(any, _rows(delay, name, "decimal")[0])):
            raise InputError(
                f"the model has an {name}, which A, B, C and D do not include; "
                "turn it into states first, in MATLAB with absorbDelay(sys)"
            )
    try:
        descriptor = to_matrix(E, "E", (n, n), "decimal")
    except InputError:  # There is none, or it is something else.
        return
    if descriptor != matrices.identity(n):
        raise InputError(
            "E makes this a descriptor model, E x(t+1) = A x(t) + B u(t); save its explicit form, "
            "in MATLAB with [A, B, C, D] = ssdata(sys), or leave E out if it means something else"
        )


def to_sample_time(dt: Any) -> Fraction | None:
    """A user's sample time, or None. True is how python-control and SciPy say "unknown"."""
    if dt is None or dt is True:
        return None
    with suppress(InputError):
        if (period := to_number(dt)) > 0:
            return dt if isinstance(dt, Fraction) else to_fractions((period,))[0]
    raise InputError(f"dt must be a positive sample time or None, not {quoted(str(dt))}")


def to_state_space(A: Any, B: Any, C: Any, D: Any, floats: Floats) -> StateSpace:
    """A user's four matrices. n, m and p are read off A, B and C, or with no states off D."""
    given = {"A": A, "B": B, "C": C, "D": D}
    # Iterators can be read only once.
    A, B, C, D = (items(M, name) if is_sequence(M) else M for name, M in given.items())
    (a, _), (b, flat_b), (c, flat_c) = (_rows(M, x, floats) for M, x in zip((A, B, C), "ABC"))
    n = to_count(len(a) if a and a[0] else 0, "the size of A", most=MAX_BOUND)
    if n:
        m = len(b) if flat_b and n == 1 else len(b[0]) if b else 0
        p = 1 if flat_c and n > 1 else len(c)
    elif D is not None:
        d, flat_d = _rows(D, "D", floats)
        p, m = (1, len(d)) if flat_d and len(c) == 1 else (len(d), len(d[0]) if d else 0)
    else:
        p, m = len(c), declared_width(given["B"]) or 0
    if not m or not p:
        source = "B and C give" if n else "with no states, D gives"
        raise InputError(f"a system needs at least one input and one output; {source} {m} and {p}")
    to_count(max(m, p), "the number of inputs or outputs", most=MAX_CHANNELS)
    sizes = f" (n = {n} states, m = {m} inputs, p = {p} outputs)"
    if D is None or (not is_sequence(D) and _rows(D, "D", floats)[0] == [(ZERO,)]):
        D = matrices.zeros(p, m)
    return StateSpace(
        to_matrix(A, "A", (n, n), floats, ", a square"),
        to_matrix(B, "B", (n, m), floats, sizes),
        to_matrix(C, "C", (p, n), floats, sizes),
        to_matrix(D, "D", (p, m), floats, sizes),
    )
