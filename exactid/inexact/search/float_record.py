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
_BLOCK = 2000  # windows in memory at once


class _Lazy:
    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        value = getattr(require(self._module, "scipy", "least squares"), name)
        setattr(self, name, value)
        return value


np, linalg, optimize = _Lazy("numpy"), _Lazy("scipy.linalg"), _Lazy("scipy.optimize")


@dataclass(frozen=True, eq=False)
class FloatRecord:
    """Each channel is (value - centre) / unit. The outputs' errors then count alike."""

    u: Array  # the runs one below the other
    y: Array
    lengths: tuple[int, ...]
    centres: Vector
    units: Vector
    at_rest: bool
    offset: bool
    steady: bool = False  # Each run starts at equilibrium with its first input.
    feedthrough: bool = True

    @classmethod
    def of(cls, data: Record, scales: Vector, **known: bool) -> FloatRecord:
        m, channels = data.m, list(zip(*data.samples))
        centres = data.samples[0] if data.offset else (ZERO,) * len(channels)
        sizes = [max(max(values) - c, c - min(values)) for values, c in zip(channels, centres)]
        common = TEN ** exponent(max(size / scale for size, scale in zip(sizes[m:], scales)))
        units = (*(TEN ** exponent(x) for x in sizes[:m]), *(common * x for x in scales))
        floats = np.array(
            [[float((x - c) / unit) for x in row] for row, c, unit in zip(channels, centres, units)]
        ).T
        lengths, assumed = tuple(filter(None, map(len, data.runs))), (data.at_rest, data.offset)
        return cls(floats[:, :m], floats[:, m:], lengths, centres, units, *assumed, **known)

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        return list(pairwise(accumulate(self.lengths, initial=0)))

    @cached_property
    def inputs(self) -> Array:
        """One per row. The constants of an operating point are the weights of a row of ones."""
        return np.vstack([self.u.T, np.ones((int(self.offset), len(self.u)))])

    @property
    def free_start(self) -> bool:
        return not (self.at_rest or self.steady)

    def paired(self, times: list[tuple[Array, Array]]) -> FloatRecord:
        """For each run, the inputs and the outputs at these positions."""
        u, y = map(np.concatenate, zip(*times))
        lengths = tuple(len(run) for run, _ in times if len(run))
        return replace(self, u=self.u[u], y=self.y[y], lengths=lengths)

    def triangle(self, depth: int) -> Array:
        """An R with Rᵀ R = H Hᵀ. Its columns are the samples of a window, and then the ones."""
        samples = np.hstack([self.u, self.y])
        q, before = samples.shape[1], depth if self.at_rest else 0
        blocks = [np.zeros((0, (depth + 1) * q + self.offset))]
        for start, end in self.spans:
            run = np.vstack([np.zeros((before, q)), samples[start:end]])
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
