"""A record in floats, for the searches by least squares. NumPy and SciPy load on first use."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, TypeAlias

from ...data.record import Record
from ...rational.decimals import TEN
from ...rational.numbers import ZERO, Vector, exponent
from ...support.extras import require

Array: TypeAlias = Any
# Both are shares of the outputs' size.
RESOLUTION = 1e-7  # The search cannot be trusted to rank smaller misfits.
NEGLIGIBLE = 1e-5  # Smaller errors raise no caution.
_BLOCK = 2000  # windows in memory at once


class _LazyModule:
    """A module that is imported when one of its names is first used."""

    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        value = getattr(require(self._module, "scipy", "least squares"), name)
        setattr(self, name, value)
        return value


np = _LazyModule("numpy")
linalg = _LazyModule("scipy.linalg")
optimize = _LazyModule("scipy.optimize")
sparse = _LazyModule("scipy.sparse")


@dataclass(frozen=True, eq=False)
class FloatRecord:
    """The samples, and what is assumed of the model that is to fit them.

    Each channel holds (value - centre) / unit, so that the outputs' errors count alike.
    """

    u: Array  # one sample per row, the runs one below the other
    y: Array
    lengths: tuple[int, ...]  # of the runs that have samples
    centres: Vector
    units: Vector
    at_rest: bool
    offset: bool
    steady: bool = False  # Each run starts at equilibrium with its first input.
    feedthrough: bool = True
    noise_poles: Array = None  # one for each output, if the errors are to be whitened

    @classmethod
    def of(cls, data: Record, scales: Vector, **assumed: bool) -> FloatRecord:
        """The record with each output divided by its scale, and all channels of size about 1."""
        m, channels = data.m, list(zip(*data.samples))
        centres = data.samples[0] if data.offset else (ZERO,) * len(channels)
        sizes = [max(max(values) - c, c - min(values)) for values, c in zip(channels, centres)]
        common = TEN ** exponent(max(size / scale for size, scale in zip(sizes[m:], scales)))
        units = (*(TEN ** exponent(x) for x in sizes[:m]), *(common * x for x in scales))
        floats = np.array(
            [[float((x - c) / unit) for x in row] for row, c, unit in zip(channels, centres, units)]
        ).T
        u, y, lengths = floats[:, :m], floats[:, m:], tuple(len(run) for run in data.runs if run)
        return cls(u, y, lengths, centres, units, data.at_rest, data.offset, **assumed)

    @property
    def m(self) -> int:
        return int(self.u.shape[1])

    @property
    def p(self) -> int:
        return int(self.y.shape[1])

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        """The position at which each run starts, and the one after its end."""
        return list(pairwise(accumulate(self.lengths, initial=0)))

    @cached_property
    def inputs(self) -> Array:
        """One input per row, and a row of ones whose weights are an operating point's constants."""
        return np.vstack([self.u.T, np.ones((int(self.offset), len(self.u)))])

    @property
    def free_start(self) -> bool:
        """Whether the initial states are to be fitted."""
        return not (self.at_rest or self.steady)

    def paired(self, times: list[tuple[Array, Array]]) -> FloatRecord:
        """A record whose runs take their inputs and their outputs from these positions."""
        u, y = map(np.concatenate, zip(*times))
        lengths = tuple(len(run) for run, _ in times if len(run))
        return replace(self, u=self.u[u], y=self.y[y], lengths=lengths)

    def whitened(self, rows: Array) -> Array:
        """A copy of the rows, each laid out like ``y.ravel()``, as e(t) - pole e(t - 1)."""
        if self.noise_poles is None:
            return rows.copy()
        series = rows.reshape(*rows.shape[:-1], *self.y.shape)
        filtered = series - self.noise_poles * np.roll(series, 1, axis=-2)
        # A run's first error has none before it; this gives it the variance of the others.
        firsts = [start for start, _ in self.spans]
        filtered[..., firsts, :] = series[..., firsts, :] * np.sqrt(1 - self.noise_poles**2)
        return filtered.reshape(rows.shape)

    def triangle(self, depth: int) -> Array:
        """A triangular R with Rᵀ R = H Hᵀ, for the Hankel matrix H of this depth.

        Its columns are the samples of a window, and then the ones.
        """
        samples = np.hstack([self.u, self.y])
        q, rest = samples.shape[1], depth if self.at_rest else 0
        blocks = [np.zeros((0, (depth + 1) * q + self.offset))]
        for start, end in self.spans:
            run = np.vstack([np.zeros((rest, q)), samples[start:end]])
            for t in range(0, len(run) - depth, _BLOCK):
                flat = run[t : t + _BLOCK + depth].ravel()
                windows = np.lib.stride_tricks.sliding_window_view(flat, (depth + 1) * q)[::q]
                blocks.append(np.hstack([windows, np.ones((len(windows), int(self.offset)))]))
                if sum(map(len, blocks)) >= _BLOCK:
                    blocks = [np.linalg.qr(np.vstack(blocks), mode="r")]
        return np.linalg.qr(np.vstack(blocks), mode="r")


def unexplained(targets: Array, causes: Array) -> Array:
    """What is left of each column of ``targets`` after least squares on those of ``causes``."""
    return targets - causes @ np.linalg.lstsq(causes, targets, 1e-12)[0]
