"""Pictures made of cells: the Hankel matrix and the map of verdicts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise

from ...data.hankel import paper_hankel
from ...data.trajectory import Data
from ...errors import InputError
from ...identification.informativity import Verdict
from ...rational import matrices
from ...reports.maps import InformativityMap
from .. import canvas
from ..canvas import GREY, PALE, SKY, Axes
from ..formulas import signal
from ..words import number

_LABELLED = 32  # rows or columns
_SAND = "#F7DFA8"
_LARGEST_TYPE, _SMALLEST_TYPE = 10, 6  # points


def _colour_grid(ax: Axes, grid: list[list[int]], key: dict[str, str], origin: str) -> None:
    """Draw cells that hold indices into ``key``, which gives a colour for each name."""
    colours = canvas.part("colors").ListedColormap(list(key.values()))
    ax.imshow(grid, cmap=colours, vmin=0, vmax=len(key) - 1, aspect="auto", origin=origin)
    patch = canvas.part("patches").Patch
    handles = [patch(facecolor=c, edgecolor=GREY, label=name) for name, c in key.items()]
    # Above the cells, which need the width.
    place = {"loc": "lower right", "bbox_to_anchor": (1, 1), "borderaxespad": 0.1}
    ax.legend(handles=handles, frameon=False, ncols=len(key), fontsize=9, **place)
    canvas.whole_ticks(ax.xaxis)


def _write_cells(ax: Axes, versions: Iterable[Sequence[Sequence[str]]]) -> bool:
    """Write the first version, column by column, that fits the cells in legible type, if any."""
    ax.figure.draw_without_rendering()  # The layout decides how large a cell is.
    box, measure = ax.get_window_extent(), canvas.part("textpath").text_to_path
    font = canvas.part("font_manager").FontProperties(size=1)
    for columns in versions:
        texts = {text for column in columns for text in column}
        widest = max(measure.get_text_width_height_descent(t, font, False)[0] for t in texts)
        pixels = min(box.width / len(columns) / (widest + 0.8), box.height / len(columns[0]) / 1.2)
        size = min(pixels * 72 / ax.figure.dpi, _LARGEST_TYPE)
        if size >= _SMALLEST_TYPE:
            for x, column in enumerate(columns):
                for y, text in enumerate(column):
                    ax.text(x, y, text, ha="center", va="center", fontsize=size, in_layout=False)
            return True
    return False


def plot_hankel(data: Data, k: int, ax: Axes | None = None) -> Axes:
    """Draw the Hankel matrix H at depth k, with its block rows and, if they fit, its entries.

    G is all of it but the newest outputs, which have a colour of their own.

    Parameters
    ----------
    data
    k : int
        The depth: a column holds k + 1 consecutive samples.
    ax

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If the data are too short for a column.
    MissingExtraError
        Without the extra exactid[plot].

    Examples
    --------
    >>> import exactid as ei
    >>> ax = ei.plot_hankel(ei.examples.by_hand.simulate([1, 0, -1, 2]), 1)
    """
    H = paper_hankel(data, k)
    record, width = H.data, len(H.ends)
    if not width:
        longest = max(map(len, record.runs))
        have = "there are only" if len(record.runs) == 1 else "the longest run has only"
        raise InputError(f"H at depth {k} has no columns: {have} {longest} samples")
    labelled = max(width, len(H.rows)) <= _LABELLED
    size = (min(max(0.6 * width + 1, 6), 9), min(0.25 * len(H.rows) + 1.6, 7))
    ax = canvas.axes(ax, size if labelled else (7.5, 4.6))
    blocks = [(x, j, rows) for x, rows in (("y", record.p), ("u", record.m)) for j in range(k + 1)]
    kinds = [2 if x == "u" else int(j == k) for x, j, rows in blocks for _ in range(rows)]
    key = {"outputs": _SAND, "newest outputs (not in G)": "#F0BE55", "inputs": "#C6E4F6"}
    _colour_grid(ax, [[kind] * width for kind in kinds], key, "upper")
    top, ticks = -0.5, {}
    for name, shift, rows in blocks:
        if len(blocks) <= 24 or shift == 0:
            ax.axhline(top, color="white", linewidth=2)
            ticks[top + rows / 2] = f"${name}(j + {shift})$" if shift else f"${name}(j)$"
        top += rows
    if labelled:
        names = (signal(name, shift, "j").latex for name, shift in H.signals)
        ticks = {row: f"${name}$" for row, name in enumerate(names)}
    ax.set_yticks(list(ticks), list(ticks.values()))
    ax.set_title(f"$H_{{{k},{len(record)}}}$", loc="left")
    ax.set_xlabel("column j")
    if len(record.runs) > 1:
        ax.set_xlabel(f"windows of {len(record.runs)} runs; j is a window's start in its run")
    if len(record.runs) > 1 and width <= _LABELLED:
        runs, times = zip(*map(record.locate, H.ends))
        ax.set_xticks(range(width), [time - k for time in times])
        edges = [j + 0.5 for j, (a, b) in enumerate(pairwise(runs)) if a != b]
        ax.vlines(edges, -0.5, top, color=GREY)
    windows = matrices.rows_of(H.windows()) if labelled else []
    versions = (
        [[canvas.lettered(number(x, digits)) for x in w] for w in windows] for digits in (3, 2)
    )
    if not (labelled and _write_cells(ax, versions)):
        ax.set_xlabel(f"{ax.get_xlabel()} (no room for the entries)")
    return ax


def plot_map(regions: InformativityMap, ax: Axes | None = None) -> Axes:
    """Draw the verdict for each pair of bounds (L, N).

    Where the data are informative, a cell shows from which sample on.

    Parameters
    ----------
    regions : InformativityMap
        The result of `informativity_map`.
    ax

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If an argument is of another kind.
    MissingExtraError
        Without the extra exactid[plot].

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.examples.by_hand.simulate([1, 0, -1, 2])
    >>> ax = ei.plot_map(ei.informativity_map(data))
    """
    canvas.check_kind(regions, "regions", InformativityMap)
    ax, side, cells = canvas.axes(ax), regions.max_states + 1, regions.cells()
    key = {"informative from this many samples": SKY, "not informative": _SAND}
    key["inconsistent (×)"] = PALE
    order = [Verdict.INFORMATIVE, Verdict.NOT_INFORMATIVE, Verdict.INCONSISTENT]
    kinds = [order.index(cell["verdict"]) for cell in cells]
    _colour_grid(ax, [kinds[i : i + side] for i in range(0, len(kinds), side)], key, "lower")
    ax.set(xlabel="bound N on the states", ylabel="bound L on the lag")
    canvas.whole_ticks(ax.yaxis)
    texts = [(str(cell["first_informative"]), "", "×")[kind] for cell, kind in zip(cells, kinds)]
    if not _write_cells(ax, [[texts[N::side] for N in range(side)]]):
        for text, label in zip(ax.get_legend().texts, order):
            text.set_text(label.replace("_", " "))
    return ax
