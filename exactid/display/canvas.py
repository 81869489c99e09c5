"""What the pictures share: axes, colours, and the one step from exact numbers to floats."""

from __future__ import annotations

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeAlias

from ..errors import InputError
from ..files import storage
from ..rational.numbers import ONE, ZERO, Number, exponent, to_fractions, to_number
from ..support.extras import require
from .formulas import number

Axes: TypeAlias = Any
Drawing = Callable[[Axes], object]

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, SKY, RED = "#0072B2", "#E69F00", "#009E73", "#56B4E9", "#D55E00"
GREY, PALE = "#666666", "#EEEEEE"
SIZE = (7.0, 3.8)
MARKED = 80  # samples; more are drawn without markers
_LARGEST = Fraction(10**300)


def part(name: str) -> Any:
    """A module of matplotlib, or an error that names the extra."""
    return require(f"matplotlib.{name}", "plot", "drawing")


def check_kind(value: object, name: str, *kinds: type) -> None:
    """Refuse an argument that is of none of these types."""
    if not isinstance(value, kinds):
        wanted = " or ".join(kind.__name__ for kind in kinds)
        raise InputError(f"{name} must be of type {wanted}, not {type(value).__name__}")


def axes(ax: Axes | None, size: tuple[float, float] = SIZE) -> Axes:
    """The caller's axes, or those of a new figure of this size in inches, in our style."""
    if ax is None:
        ax = part("pyplot").subplots(figsize=size, layout="constrained")[1]
    check_kind(ax, "ax", part("axes").Axes)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def whole_ticks(axis: Any) -> None:
    """Put the ticks of an axis at whole numbers only."""
    locator = part("ticker").MaxNLocator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10])
    axis.set_major_locator(locator)


def legend(ax: Axes, handles: Sequence[Any] | None = None) -> None:
    """Draw the legend beside the plot, where it hides nothing."""
    ax.legend(handles=handles, frameon=False, loc="upper left", bbox_to_anchor=(1.01, 1))


def lettered(numbers: str) -> str:
    """Numbers with the signs ≈ and −, since in small type ~ looks like a minus."""
    return numbers.replace("~", "≈").replace("-", "−")


def to_float(value: Number | Fraction) -> float:
    """The nearest float, capped at the range of floats."""
    (exact,) = to_fractions((to_number(value),))
    return float(max(min(exact, _LARGEST), -_LARGEST))


@dataclass(frozen=True)
class Scale:
    """Exact values as coordinates, counted in ``unit`` from ``origin``."""

    origin: Number = ZERO
    unit: Number = ONE

    @classmethod
    def around(cls, low: Number, high: Number) -> Scale:
        """The values themselves, unless floats could not hold them or tell them apart."""
        power = exponent(high - low)
        origin = (low + high) / 2 if (high - low) * 10**9 < abs(high) else ZERO
        return cls(origin, (10 * ONE) ** power if abs(power) > 6 else ONE)

    def __call__(self, value: Number) -> float:
        return to_float((value - self.origin) / self.unit)

    def label(self, name: str) -> str:
        """What the coordinate is, given the LaTeX name of the value."""
        if self.origin:
            sign = "-" if self.origin > 0 else "+"
            name = f"({name} {sign} {number(abs(self.origin)).latex})"
        return f"${name}$" if self.unit == 1 else rf"${name}\ /\ 10^{{{exponent(self.unit)}}}$"


def check_picture_path(path: str) -> str:
    """The picture format that the file name asks for."""
    formats = part("backend_bases").FigureCanvasBase.get_supported_filetypes()
    suffix = Path(path).suffix.lower().lstrip(".")
    if suffix not in formats or suffix == "pgf":
        raise InputError(f"cannot write {path}: end the name with .png, .pdf or .svg")
    return suffix


def save(path: str, drawings: Sequence[Drawing]) -> None:
    """Draw one below the other. No window is opened."""
    size = (SIZE[0] + 1, SIZE[1] * len(drawings))
    figure, content = part("figure").Figure(figsize=size, layout="constrained"), io.BytesIO()
    for i, draw in enumerate(drawings, 1):
        draw(figure.add_subplot(len(drawings), 1, i))
    figure.savefig(content, format=check_picture_path(path), dpi=120)
    storage.write_bytes(path, content.getvalue())
