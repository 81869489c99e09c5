"""Recorded samples as the paper writes them: matrices with one column for each time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from ..data.record import Run
from ..data.trajectory import Trajectory
from ..rational.matrices import Matrix, from_rows, take
from ..support.sentences import Math
from . import layout, matrices, notebook, paper
from .blocks import Block, Matrices, Paragraph, View, blocks
from .words import DIGITS, count

_SHOWN_SAMPLES = 24  # in a notebook
_LABEL = 65  # points, for a name such as u_[10,13] and the brackets


def by_signal(samples: Run, m: int, p: int, mark: str = "") -> dict[str, Matrix]:
    """The matrices u and y, with a column for each time. ``mark`` follows their names."""
    return {
        f"u{mark}": from_rows([sample[:m] for sample in samples], m).transpose(),
        f"y{mark}": from_rows([sample[m:] for sample in samples], p).transpose(),
    }


def signal_matrices(
    signals: Mapping[str, Matrix], view: View, digits: int | None, end: str = ""
) -> Matrices:
    """Signals with a column for each time, cut into spans of time that fit the medium.

    Each is named as in the paper: u_[0,3] holds u(0), ..., u(3). The names are LaTeX of our own.
    """
    area = paper.TYPE_AREA if view.paper else notebook.TYPE_AREA
    named, rounded = {}, set()
    for name, exact in signals.items():
        shown, channels = matrices.rounded_matrix(exact, digits), range(exact.nrows())
        for times in layout.packed(matrices.latex_widths(shown, area.gap), area.room - _LABEL):
            label = Math(name, f"{name}_{{[{times[0]},{times[-1]}]}}")
            named[label] = take(shown, channels, times)
            if named[label] != take(exact, channels, times):
                rounded.add(label)
    few_channels = all(value.nrows() <= matrices.SHOWN for value in signals.values())
    return Matrices(named, digits, rounded, end=end, whole=few_channels)


@blocks.register
def _trajectory(data: Trajectory, view: View) -> Iterator[Block]:
    if view.terminal:
        yield Paragraph(repr(data))
        return
    samples = data._exact.samples[: None if view.paper else _SHOWN_SAMPLES]
    if samples:
        yield signal_matrices(by_signal(samples, data.m, data.p), view, view.digits or DIGITS)
    if len(samples) < len(data):
        yield Paragraph(f"and {count(len(data) - len(samples), 'more sample')}")
    elif not samples:
        yield Paragraph(f"no samples, m = {data.m}, p = {data.p}")
