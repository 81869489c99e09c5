"""The four matrices in FLINT's form, and the computations on them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from flint import fmpq, fmpz_mat

from ..rational import matrices, polynomials
from ..rational.matrices import Echelon, Matrix
from ..rational.numbers import ONE, ZERO, Number, Vector
from ..rational.polynomials import Polynomial
from .krylov import Span, row_span, spans, steps_to_span


@dataclass(frozen=True)
class StateSpace:
    """What a ``System`` holds."""

    A: Matrix
    B: Matrix
    C: Matrix
    D: Matrix

    def __iter__(self) -> Iterator[Matrix]:
        return iter((self.A, self.B, self.C, self.D))

    def __hash__(self) -> int:
        return hash(tuple(map(matrices.entries, self)))

    @property
    def n(self) -> int:
        return self.A.nrows()

    @property
    def named(self) -> dict[str, Matrix]:
        return dict(zip("ABCD", self))

    @cached_property
    def is_observable(self) -> bool:
        return spans(self.C, self.A)

    @cached_property
    def is_controllable(self) -> bool:
        return self.dual().is_observable

    def dual(self) -> StateSpace:
        """(Aᵀ, Cᵀ, Bᵀ, Dᵀ), which is observable where this system is controllable."""
        A, B, C, D = (matrix.transpose() for matrix in self)
        return StateSpace(A, C, B, D)

    def observable_rows(self) -> Span:
        """The span of C, CA, CA^2, ... Its ``steps`` are the lag."""
        return row_span(self.C, self.A)

    def is_controllable_modulo(self, prime: int) -> bool:
        """Whether it is controllable modulo the prime. True proves it; False may be bad luck."""
        dual = self.dual()
        return steps_to_span(dual.C, dual.A, prime) is not None

    def response(self, z: Number = ONE) -> Matrix | None:
        """C (zI - A)^-1 B + D, by default the steady-state gain; or None at a pole."""
        rest = matrices.identity(self.n) * z - self.A
        return self.C * rest.solve(self.B) + self.D if rest.det() else None

    def markov_parameters(self) -> Iterator[Matrix]:
        """D, CB, CAB, ..."""
        yield self.D
        rows = self.C
        while True:
            yield rows * self.B
            rows = rows * self.A

    def observable_part(self) -> StateSpace:
        """The system without its unobservable states."""
        echelon = Echelon(self.observable_rows().basis)
        rows, kept = echelon.basis(), echelon.pivots
        A = matrices.take(rows * self.A, range(len(kept)), kept)
        C = matrices.take(self.C, range(self.C.nrows()), kept)
        return StateSpace(A, rows * self.B, C, self.D)

    def controllable_part(self) -> StateSpace:
        """The system on the states that inputs can reach."""
        return self.dual().observable_part().dual()

    def uncontrollable_modes(self) -> Polynomial:
        """The factor of det(zI - A) that no input can move."""
        return self.A.charpoly() // self.controllable_part().A.charpoly()

    def transfer_entries(self) -> list[tuple[Polynomial, Polynomial]]:
        """C (zI - A)^-1 B + D row by row, as numerators and denominators in lowest terms."""
        n, denominator = self.A.nrows(), self.A.charpoly()
        series = [matrices.entries(h) for h in islice(self.markov_parameters(), n + 1)]
        result = []
        for entry in zip(*series):
            # The numerator is the polynomial part of det(zI - A) (h_0 + h_1 / z + ...).
            numerator = (denominator * polynomials.polynomial(entry[::-1])).right_shift(n)
            common = numerator.gcd(denominator)
            result.append((numerator // common, denominator // common))
        return result


class Simulator:
    """A running system. ``constants`` are added to the next state, and below it to the output.

    It works on integers over one denominator: reducing each entry would take most of the time.
    """

    def __init__(
        self, system: StateSpace, x0: Vector | None = None, constants: Vector = ()
    ) -> None:
        A, B, C, D = system
        added = matrices.column(constants or (ZERO,) * (system.n + C.nrows()))
        on_inputs = matrices.hstack(matrices.vstack(B, D), added)
        self._on_inputs, inputs_denominator = on_inputs.numer_denom()
        self._on_state, state_denominator = matrices.vstack(A, C).numer_denom()
        self._scale = inputs_denominator.lcm(state_denominator)
        self._on_inputs *= self._scale // inputs_denominator
        self._on_state *= self._scale // state_denominator
        self.state = (ZERO,) * system.n if x0 is None else x0

    @property
    def state(self) -> Vector:
        return tuple(fmpq(value, self._x_denominator) for value in self._x.entries())

    @state.setter
    def state(self, x: Vector) -> None:
        self._x, self._x_denominator = matrices.column(x).numer_denom()

    def step(self, u: Vector) -> Vector:
        """y(t) for this u(t). The state moves on to x(t + 1)."""
        inputs, u_denominator = matrices.column((*u, ONE)).numer_denom()
        driven, free = self._on_inputs * inputs, self._on_state * self._x
        n, denominator = self._x.nrows(), self._x_denominator * self._scale * u_denominator
        if denominator != 1:
            driven, free = driven * self._x_denominator, free * u_denominator
        x_and_y = (driven + free).entries()
        x, common = x_and_y[:n], denominator
        for value in x:
            if common == 1:
                break
            common = common.gcd(value)
        self._x = fmpz_mat(n, 1, x if common == 1 else [value // common for value in x])
        self._x_denominator = denominator // common
        return tuple(fmpq(value, denominator) for value in x_and_y[n:])
