"""Pictures. Each function draws on ``ax``, or on a new figure, and returns the axes."""

from __future__ import annotations

from fractions import Fraction
from itertools import groupby, product

from ..data.trajectory import Trajectory
from ..design.baselines import Lengths
from ..design.online import OnlineExperiment
from ..design.step import Step
from ..errors import InputError
from ..identification.counterexample import Counterexample
from ..identification.informativity import Verdict
from ..identification.maps import InformativityMap
from ..identification.quantities import paper_hankel
from ..rational import matrices
from ..rational.affine import solution_set
from ..rational.numbers import ZERO, dot, to_fractions, to_number
from . import canvas
from .canvas import BLUE, GREEN, GREY, ORANGE, PALE, RED, SKY, Axes, brief, to_float

_LANES = 5  # of inputs, and of outputs
_MARKED = 80  # samples
_LABELLED = 24  # rows or columns


def _shade_phases(ax: Axes, steps: tuple[Step, ...], offset: int = 0) -> None:
    phases = groupby(steps, lambda s: f"k = {s.depth}" if s.phase == "design" else s.phase)
    labelled = -float("inf")
    for i, (name, group) in enumerate(phases):
        times = [step.time + offset for step in group]
        if i % 2:
            ax.axvspan(times[0] - 0.5, times[-1] + 0.5, color=PALE, linewidth=0, zorder=0)
        middle = (times[0] + times[-1]) / 2
        if middle - labelled >= len(steps) / 7:  # clear of the label before it
            labelled = middle
            ax.text(
                middle, 1.01, name, ha="center", va="bottom", transform=ax.get_xaxis_transform()
            )


def plot_signals(source: Trajectory | OnlineExperiment, ax: Axes | None = None) -> Axes:
    """Each channel in a lane of its own, labelled with its range. Experiments show their depths."""
    canvas.check_kind(source, "source", Trajectory, OnlineExperiment)
    data = source.data if isinstance(source, OnlineExperiment) else source
    ax = canvas.axes(ax)
    labels: list[str] = []
    for name, samples, colour, marker in (("u", data.u, ORANGE, "s"), ("y", data.y, BLUE, "o")):
        for j, values in enumerate(list(zip(*samples))[:_LANES]):
            low, high = min(values), max(values)
            shares = [float((x - low) / (high - low)) if high > low else 0.5 for x in values]
            heights = [0.7 * (share - 0.5) - len(labels) for share in shares]
            style = {"marker": marker if len(data) <= _MARKED else "", "markersize": 4}
            ax.plot(heights, drawstyle="steps-mid", color=colour, **style)
            labels.append(f"${name}_{j + 1}$\n{brief(low)} to {brief(high)}")
    ax.set_yticks([-i for i in range(len(labels))], labels, fontsize=10 if len(labels) < 7 else 7)
    cut = f" (first {_LANES} inputs and outputs)" if max(data.m, data.p) > _LANES else ""
    ax.set(xlabel=f"time t{cut}", xlim=(-0.5, max(len(data), 1) - 0.5))
    canvas.whole_ticks(ax.xaxis)
    if isinstance(source, OnlineExperiment):
        _shade_phases(ax, source.steps)
    return ax


def plot_ranks(experiment: OnlineExperiment, ax: Axes | None = None) -> Axes:
    """The rank of H at the working depth after each sample, and the rank that Theorem 4 needs."""
    canvas.check_kind(experiment, "experiment", OnlineExperiment)
    ax, steps, report = canvas.axes(ax), experiment.steps, experiment.report
    # Each rank is worked out afresh, so long runs get fewer points: at least five.
    stride = min(len(steps) ** 2 // 20_000, len(steps) // 5) + 1
    shown = steps[::-stride][::-1]
    marker = "o" if len(shown) <= _MARKED else ""
    times, ranks = [s.time + 1 for s in shown], [s.rank_H_after for s in shown]
    ax.plot(times, ranks, color=BLUE, marker=marker, label="rank $H_{k,t}$")
    if report.required_rank is not None:
        label = f"target {report.required_rank}\nat depth {report.depth}"
        ax.axhline(report.required_rank, color=RED, linestyle="--", label=label)
    _shade_phases(ax, steps, offset=1)
    ax.set(xlabel="samples t", ylabel="rank", ylim=(0, None))
    canvas.whole_ticks(ax.xaxis)
    canvas.whole_ticks(ax.yaxis)
    canvas.legend(ax)
    return ax


def _colour_grid(ax: Axes, grid: list[list[int]], key: dict[str, str], origin: str) -> None:
    colours = canvas.part("colors").ListedColormap(list(key.values()))
    ax.imshow(grid, cmap=colours, vmin=0, vmax=len(key) - 1, aspect="auto", origin=origin)
    patch = canvas.part("patches").Patch
    canvas.legend(ax, [patch(facecolor=c, edgecolor=GREY, label=name) for name, c in key.items()])


def plot_hankel(data: Trajectory, k: int, ax: Axes | None = None) -> Axes:
    """H_{k,t} with its block rows. G_{k,t} is all but the newest outputs."""
    H = paper_hankel(data, k)
    if not H.ends:
        raise InputError(f"H at depth {k} has no columns: there are only {len(data)} samples")
    ax, width = canvas.axes(ax, (7.5, 4.6)), len(H.ends)
    blocks = [("y", j, data.p) for j in range(k + 1)] + [("u", j, data.m) for j in range(k + 1)]
    kinds = [2 if x == "u" else int(j == k) for x, j, size in blocks for _ in range(size)]
    key = {"outputs": "#C6E4F6", "newest outputs\n(not in G)": SKY, "inputs": "#F7DFA8"}
    _colour_grid(ax, [[kind] * width for kind in kinds], key, "upper")
    top, ticks = -0.5, {}
    for name, shift, size in blocks:
        if len(blocks) <= _LABELLED or shift == 0:
            ax.axhline(top, color="white", linewidth=2)
            ticks[top + size / 2] = f"${name}(j + {shift})$" if shift else f"${name}(j)$"
        top += size
    if max(width, len(kinds)) <= _LABELLED:
        for j, window in enumerate(matrices.rows_of(H.windows())):
            for i, value in enumerate(to_fractions(window)):
                ax.text(j, i, brief(value), ha="center", va="center", fontsize=9)
    ax.set_yticks(list(ticks), list(ticks.values()))
    ax.set(xlabel="column j", title=f"$H_{{{k},{len(data)}}}$")
    canvas.whole_ticks(ax.xaxis)
    return ax


def plot_input_plane(source: Step | OnlineExperiment, ax: Axes | None = None) -> Axes:
    """The set to avoid and the chosen input; for an experiment, the input that it asks for next.

    With more than two inputs, this is the slice along u1 and u2 through the chosen input.
    """
    canvas.check_kind(source, "source", Step, OnlineExperiment)
    if isinstance(source, Step):
        chosen, time = source.input, source.time
    else:
        chosen, time = source.ask(), len(source.data)
    ax, point = canvas.axes(ax, (6.0, 3.8)), list(map(to_number, chosen))
    rows = [
        (*(*row[:-1], ZERO)[:2], row[-1] - dot(row[2:-1], point[2:]))
        for row in source.affine_set._rows
    ]
    rows += [matrices.unit(3, 1)] * (len(chosen) == 1)
    plane = solution_set(matrices.from_rows(rows, 3))
    x, y = (*chosen, Fraction(0))[:2]
    seen = [(to_float(x), to_float(y))]
    if plane.dimension == 0 and plane.point:
        seen.append((to_float(plane.point[0]), to_float(plane.point[1])))
        ax.plot(*seen[1], "X", color=RED, markersize=13, label="to avoid")
    elif plane.dimension == 1:
        row = to_fractions(plane._rows[0])
        a, b, c = (value / max(map(abs, row[:2])) for value in row)
        away = (c - a * x - b * y) / (a * a + b * b)
        seen.append((to_float(x + a * away), to_float(y + b * away)))
        line = {"slope": to_float(-a / b) if b else float("inf"), "linewidth": 2.5}
        ax.axline(seen[1], color=RED, label="to avoid", **line)
    elif plane.dimension == 2:
        ax.fill_between([-1e9, 1e9], -1e9, 1e9, color=RED, alpha=0.2, label="to avoid")
    ax.plot(*seen[0], "o", color=BLUE, markersize=8, label="chosen input")
    reach = 1 + 1.2 * max(1, *(abs(value) for pair in seen for value in pair))
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal", xlabel="$u_1$")
    ax.set(ylabel="$u_2$") if len(chosen) > 1 else ax.set_yticks([])
    ax.set_title(f"t = {time}" + (": nothing to avoid" if plane.is_empty else ""))
    ax.grid(color=PALE)
    canvas.legend(ax)
    return ax


def plot_counterexample(pair: Counterexample, ax: Axes | None = None) -> Axes:
    """An output on which the two systems agree throughout the data, and then part."""
    canvas.check_kind(pair, "pair", Counterexample)
    ax, (one, two), end = canvas.axes(ax), pair.continuations, len(pair.data)
    i = next(i for i in range(pair.data.p) if one.y[-1][i] != two.y[-1][i])
    start = max(end - _MARKED // 2, 0)
    styles = (("first", BLUE, "o-", 9), ("second", ORANGE, "s--", 4.5))
    for continuation, (name, colour, style, size) in zip((one, two), styles):
        values = [to_float(y[i]) for y in pair.data[start:].y + continuation.y]
        times = range(start, start + len(values))
        ax.plot(times, values, style, color=colour, markersize=size, label=f"{name} system")
    ax.axvspan(end - 0.5, end + len(one) - 0.5, color=PALE, zorder=0, label="after the data")
    ax.set(xlabel="time t", ylabel=f"$y_{{{i + 1}}}$")
    canvas.whole_ticks(ax.xaxis)
    canvas.legend(ax)
    return ax


def plot_map(regions: InformativityMap, ax: Axes | None = None) -> Axes:
    """The verdict for each (L, N), with the samples that it takes where it is informative."""
    canvas.check_kind(regions, "regions", InformativityMap)
    ax, side = canvas.axes(ax), regions.max_states + 1
    key = {"informative from\nthis many samples": SKY, "not informative": "#F7DFA8"}
    key["inconsistent (×)"] = PALE
    cells = regions.cells()
    kinds = [list(Verdict).index(cell["verdict"]) for cell in cells]
    _colour_grid(ax, [kinds[i : i + side] for i in range(0, len(kinds), side)], key, "lower")
    if max(regions.max_lag, regions.max_states) < _LABELLED:
        for (L, N), cell, kind in zip(
            product(range(regions.max_lag + 1), range(side)), cells, kinds
        ):
            text = (cell["first_informative"], "", "×")[kind]
            ax.text(N, L, text, ha="center", va="center", fontsize=10 if side < 14 else 7)
    ax.set(xlabel="bound N on the states", ylabel="bound L on the lag")
    canvas.whole_ticks(ax.xaxis)
    canvas.whole_ticks(ax.yaxis)
    return ax


def plot_lengths(lengths: Lengths, ax: Axes | None = None) -> Axes:
    """The samples that each of the three methods takes."""
    canvas.check_kind(lengths, "lengths", Lengths)
    ax = canvas.axes(ax, (7.0, 2.4))
    names = ["persistently exciting", "online, fixed depth", "shortest"]
    values = [lengths.persistent, lengths.fixed_depth, lengths.shortest]
    ax.bar_label(ax.barh(names, values, color=[GREY, GREEN, BLUE], height=0.6), padding=4)
    ax.set(xlabel="samples")
    ax.margins(x=0.1)
    return ax
