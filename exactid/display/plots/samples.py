"""Pictures along time. Runs lie end to end, so a sample is drawn at its position in the record."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, pairwise
from math import nan

from ...data.record import Record, Run
from ...data.trajectory import Data, to_record
from ...design.baselines import Lengths
from ...design.online import OnlineExperiment
from ...design.step import Step
from ...rational.numbers import ONE, ZERO, Number, Vector, exponent
from ...reports.counterexample import Counterexample
from ...systems.realization import Realization
from .. import canvas
from ..canvas import BLUE, GREEN, GREY, MARKED, ORANGE, PALE, RED, Axes, Scale
from ..words import contrast, number

_LANES = 5  # of inputs, and of outputs
_NAMED_RUNS = 8
_PAST_PARTING = 4  # samples


def _position(step: Step) -> int:
    """Where a step's sample lies, with all runs end to end."""
    return len(step._data) - 1


def _time_axis(ax: Axes, data: Record, steps: Sequence[Step] = ()) -> None:
    """Draw the time axis, the same in every picture of one record so that they line up."""
    ax.set(xlabel="time t", xlim=(-0.5, max(len(data), 1) - 0.5))
    canvas.whole_ticks(ax.xaxis)
    if len(data.runs) > _NAMED_RUNS:
        ax.set_xlabel(f"samples of {len(data.runs)} runs, end to end")
    elif len(data.runs) > 1:
        stride = int(_round_step(max(len(data), 12) * ONE / 12))
        ticks: dict[int, str] = {}
        for run, (start, end) in enumerate(pairwise(data.starts), 1):
            ticks |= {t: str(t - start) for t in range(start, end - stride // 2, stride)}
            if start in ticks and end - start >= len(data) / 14:
                ticks[start] += f"\nrun {run}"
        ax.set_xticks(list(ticks), list(ticks.values()))
    if 1 < len(data.runs) <= MARKED:
        edges = [start - 0.5 for start in data.starts[1:-1]]
        ax.vlines(edges, 0, 1, color=GREY, linewidth=0.8, transform=ax.get_xaxis_transform())
    phases = groupby(steps, lambda s: f"k = {s.depth}" if s.phase == "design" else s.phase)
    labelled = -float("inf")
    for i, (name, group) in enumerate(phases):
        times = list(map(_position, group))
        if i % 2:
            ax.axvspan(times[0] - 0.5, times[-1] + 0.5, color=PALE, linewidth=0, zorder=0)
        middle = (times[0] + times[-1]) / 2
        if middle - labelled >= len(data) / 8:  # clear of the label before it
            labelled = middle
            ax.text(
                middle, 1.01, name, ha="center", va="bottom", transform=ax.get_xaxis_transform()
            )


def _round_step(least: Number) -> Number:
    """The first of 1, 2, 5, 10, 20, ..., at any power of ten, that is at least so large."""
    unit = (10 * ONE) ** exponent(least)
    return next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= least)


def _ticks(low: Number, high: Number, most: int) -> dict[Number, str]:
    """Round values from low to high: at most so many, and two unless all is level."""
    if low == high:
        return {low: number(low, 4)}
    step = _round_step((high - low) / most)
    if (high / step).floor() - (low / step).ceil() >= most:
        step = _round_step(step * 3 / 2)
    if low.q == high.q == 1:
        step = max(step, ONE)
    values = [step * i for i in range(int((low / step).ceil()), int((high / step).floor()) + 1)]
    if len(values) < 2:
        values = [low, high]
    labels = [number(value, 3) for value in values]
    if len({label.lstrip("~") for label in labels}) < len(values) or high - low < abs(high) / 20:
        return dict(zip((values[0], values[-1]), contrast(values[0], values[-1])))
    return dict(zip(values, labels))


def plot_signals(source: Data | OnlineExperiment, ax: Axes | None = None) -> Axes:
    """Draw the inputs and the outputs against time, each in a lane with a scale of its own.

    Parameters
    ----------
    source : Trajectory, a sequence of them, or OnlineExperiment
        Several runs are drawn end to end. An experiment also shows the depth that it worked at.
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
    >>> ax = ei.plot_signals(ei.examples.heater.simulate([1, 1, 0, -1]))
    """
    steps = source.steps if isinstance(source, OnlineExperiment) else ()
    data = to_record(source.data if isinstance(source, OnlineExperiment) else source, "source")
    lanes = [(f"$u_{j + 1}$", j, BLUE, "s") for j in range(min(data.m, _LANES))]
    lanes += [(f"$y_{i + 1}$", data.m + i, ORANGE, "o") for i in range(min(data.p, _LANES))]
    ax = canvas.axes(ax, (canvas.SIZE[0], max(canvas.SIZE[1], 0.7 * len(lanes) + 0.8)))
    ticks: dict[float, str] = {}
    for lane, (_, channel, colour, marker) in enumerate(lanes):
        values = [sample[channel] for sample in data.samples]
        low, high = min(values, default=ZERO), max(values, default=ZERO)
        lane_height = (high - low) * 8 / 5 or ONE
        scale = Scale((low + high) / 2 + lane * lane_height, lane_height)
        times: list[float] = []
        heights: list[float] = []
        for start, end in pairwise(data.starts):
            if 0 < start < end:  # NaN lifts the pen between runs.
                times += [start - 1, start - 0.5, start]
                heights += [heights[-1], nan, scale(values[start])]
            times += range(start, end)
            heights += map(scale, values[start:end])
        style = {"marker": marker if len(data) <= MARKED else "", "markersize": 4}
        ax.plot(times, heights, drawstyle="steps-mid", color=colour, **style)
        marks = _ticks(low, high, min(max(18 // len(lanes), 2), 6))
        ticks |= {scale(value): canvas.lettered(label) for value, label in marks.items()}
    size = 8 if len(lanes) <= 6 else 7
    ax.set_yticks(list(ticks), list(ticks.values()), fontsize=size)
    ax.grid(axis="y", color="#DDDDDD", linewidth=0.6)
    ax.yaxis.remove_overlapping_locs = False
    ax.set_yticks([-lane for lane in range(len(lanes))], [lane[0] for lane in lanes], minor=True)
    pad = 12 + 0.65 * size * max(map(len, ticks.values()))
    ax.tick_params(axis="y", which="minor", length=0, pad=pad, labelsize=11)
    ax.set_ylim(0.5 - len(lanes), 0.5)
    _time_axis(ax, data, steps)
    if max(data.m, data.p) > _LANES:
        ax.set_xlabel(f"{ax.get_xlabel()} (first {_LANES} inputs and outputs)")
    return ax


def plot_ranks(experiment: OnlineExperiment, ax: Axes | None = None) -> Axes:
    """Draw the rank of H after each sample, and the rank that Theorem 4 or a horizon asks for.

    Parameters
    ----------
    experiment : OnlineExperiment
        An experiment, finished or not. Each rank is that at the depth which it worked at then.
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
    >>> run = ei.run_experiment(ei.examples.paper, max_states=4)
    >>> ax = ei.plot_ranks(run)
    """
    canvas.check_kind(experiment, "experiment", OnlineExperiment)
    ax, steps, report = canvas.axes(ax), experiment.steps, experiment.report
    # Each rank is worked out afresh, so long runs get fewer points: at least five.
    stride = min(len(steps) ** 2 // 20_000, len(steps) // 5) + 1
    shown = steps[::-stride][::-1]
    marker = "o" if len(shown) <= MARKED else ""
    times, ranks = list(map(_position, shown)), [s.rank_H_after for s in shown]
    ax.plot(times, ranks, color=BLUE, marker=marker, label="rank $H_k$ with this sample")
    target, depth = report.required_rank, report.depth
    if report.horizon and report.required_horizon_rank and report.horizon - 1 > (depth or 0):
        target, depth = report.required_horizon_rank, report.horizon - 1
    if target is not None:
        ax.axhline(target, color=RED, linestyle="--", label=f"target {target}, at depth {depth}")
    _time_axis(ax, experiment._data, steps)
    ax.set(ylabel="rank, at least" if experiment._settings.conditioned else "rank", ylim=(0, None))
    canvas.whole_ticks(ax.yaxis)
    ax.legend(loc="lower right")
    return ax


def _carried_on(model: Realization, data: Record, continuation: Run) -> list[Vector]:
    """The outputs after the data: under the inputs that part the pair, and then under none."""
    simulator = model.simulator()
    simulator.state = model.confirm(data)
    inputs = [sample[: data.m] for sample in continuation] + [(ZERO,) * data.m] * _PAST_PARTING
    return list(map(simulator.step, inputs))


def plot_counterexample(pair: Counterexample, ax: Axes | None = None) -> Axes:
    """Draw an output on which two systems agree throughout the data, and then part.

    Parameters
    ----------
    pair : Counterexample
        The result of `counterexample`.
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
    >>> data = ei.examples.by_hand.simulate([1, 0, -1])
    >>> ax = ei.plot_counterexample(ei.counterexample(data, max_states=1))
    """
    canvas.check_kind(pair, "pair", Counterexample)
    ax, data = canvas.axes(ax), to_record(pair.data)
    end, parting = len(data.runs[-1]), len(pair.continuations[0])
    shared = [sample[data.m :] for sample in data.runs[-1][-MARKED // 2 :]]
    one, two = (
        shared + _carried_on(model._exact, data, continuation._exact.samples)
        for model, continuation in zip((pair.first, pair.second), pair.continuations)
    )
    seen = len(shared) + parting

    def extent(i: int) -> tuple[Number, Number]:
        values = [y[i] for y in one[:seen] + two[:seen]]
        return min(values), max(values)

    def gap(i: int) -> Number:
        low, high = extent(i)
        return abs(one[seen - 1][i] - two[seen - 1][i]) / (high - low or ONE)

    i = max(range(data.p), key=gap)
    # An unstable rival leaves the picture for good, rather than flatten the data.
    low, high = extent(i)
    low, high, far = low - (high - low) * 2, high + (high - low) * 2, (high - low) * 100
    curves = []
    for outputs in (one, two):
        gone = next((t for t, y in enumerate(outputs) if not low <= y[i] <= high), len(outputs))
        curves.append([min(max(y[i], low - far), high + far) for y in outputs[: gone + 1]])
    low, high = max(low, min(map(min, curves))), min(high, max(map(max, curves)))
    scale, margin = Scale.around(low, high), (high - low) / 15
    times = range(end - len(shared), end + parting + _PAST_PARTING)
    styles = (("first", ORANGE, "o-", 9), ("second", GREEN, "s--", 4.5))
    for curve, (name, colour, style, size) in zip(curves, styles):
        marks = {"color": colour, "markersize": size, "label": f"{name} system"}
        ax.plot(times[: len(curve)], list(map(scale, curve)), style, **marks)
    ax.axvspan(end - 0.5, times[-1] + 0.5, color=PALE, zorder=0, label="after the data")
    ax.set(xlabel=f"time t in run {len(data.runs)}" if data.runs[1:] else "time t")
    ax.set(ylabel=scale.label(f"y_{{{i + 1}}}"), ylim=(scale(low - margin), scale(high + margin)))
    ax.set_xlim(times[0] - 0.5, times[-1] + 0.5)
    canvas.whole_ticks(ax.xaxis)
    canvas.legend(ax)
    return ax


def plot_lengths(lengths: Lengths, ax: Axes | None = None) -> Axes:
    """Draw the number of samples that each method of Section 8 of the paper takes.

    Parameters
    ----------
    lengths : Lengths
        The result of `experiment_lengths`.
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
    >>> ax = ei.plot_lengths(ei.experiment_lengths(m=2, lag=2, states=3, max_states=4))
    """
    canvas.check_kind(lengths, "lengths", Lengths)
    ax = canvas.axes(ax, (7.0, 2.4))
    names = ["persistently\nexciting", "online,\nfixed depth", "shortest"]
    values = [lengths.persistent, lengths.fixed_depth, lengths.shortest]
    ax.bar_label(ax.barh(names, values, color=[GREY, GREEN, BLUE], height=0.6), padding=4)
    ax.set(xlabel="samples")
    ax.margins(x=0.1)
    canvas.whole_ticks(ax.xaxis)
    return ax
