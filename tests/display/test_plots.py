import random
from fractions import Fraction
from itertools import combinations

import numpy
import pytest
import sympy
from matplotlib import pyplot

import exactid as ei
from exactid.display.plots.plane import slice_through
from exactid.rational import matrices
from exactid.rational.affine import solution_set
from exactid.rational.numbers import to_number

from ..cases import BAD, BOUNDS, GOOD, PAPER

RUN = ei.run_experiment(PAPER.plant(), m=2, p=2, **BOUNDS)
PAIR = ei.counterexample(BAD, **BOUNDS)
HUGE = ei.System(10**200, 1, 1)
TANK = ei.run_experiment(ei.examples.four_tank, max_states=5)
REACTOR = ei.run_experiment(ei.examples.batch_reactor, max_states=5)


@pytest.fixture
def ax():
    figure, axes = pyplot.subplots()
    yield axes
    figure.canvas.draw()
    pyplot.close("all")


def texts(ax):
    return [text.get_text() for text in ax.texts]


def test_signals(ax):
    assert ei.plot_signals(RUN, ax) is ax
    assert (len(ax.lines), texts(ax)) == (4, ["k = 0", "k = 1", "k = 2", "k = 3"])


def exact(label):
    return sum(map(Fraction, label.replace("−", "-").replace("≈", "").split(" + ")))


@pytest.mark.parametrize(
    "data",
    [
        GOOD,
        TANK.data,
        REACTOR.data,
        HUGE.simulate([1, 0, 0, 0, 0]),
        ei.Trajectory([7, 7 + Fraction(1, 10**30), 7], ["1e-500", "-3e-500", 0]),
    ],
)
def test_each_signal_can_be_read_off_its_scale(data, ax):
    ei.plot_signals(data, ax)
    ticks = [
        (y, exact(label.get_text())) for y, label in zip(ax.get_yticks(), ax.get_yticklabels())
    ]
    for lane, (line, values) in enumerate(zip(ax.lines, [*zip(*data.u), *zip(*data.y)])):
        (y0, v0), *_, (y1, v1) = [tick for tick in ticks if abs(tick[0] + lane) < 0.5]
        shares = [float((value - v0) / (v1 - v0)) for value in values]
        assert (line.get_ydata() - y0) / (y1 - y0) == pytest.approx(shares, abs=0.01)


def test_runs_are_drawn_apart_with_their_own_times(ax):
    line = ei.plot_signals([GOOD[:3], GOOD[:0], GOOD[3:7]], ax).lines[0]
    assert numpy.isnan(line.get_ydata()).sum() == 1
    labels = [label.get_text() for label in ax.get_xticklabels()]
    assert labels == ["0\nrun 1", "1", "2", "0\nrun 3", "1", "2", "3"]
    columns = [*ei.hankel_H(GOOD[:3], 1).T, *ei.hankel_H(GOOD[3:7], 1).T]
    assert list(map(exact, texts(ei.plot_hankel([GOOD[:3], GOOD[3:7]], 1)))) == columns
    assert len(ei.plot_signals([GOOD[:2]] * 500).get_xticks()) < 15
    assert len(ei.plot_signals(GOOD[:0]).lines) == 4


def test_signals_and_ranks_line_up(ax):
    signals, ranks = ei.plot_signals(TANK, ax), ei.plot_ranks(TANK)
    assert signals.get_xlim() == ranks.get_xlim()
    assert list(signals.lines[0].get_xdata()) == list(ranks.lines[0].get_xdata())
    assert [t.get_position() for t in signals.texts] == [t.get_position() for t in ranks.texts]


def test_ranks(ax):
    ranks, target = ei.plot_ranks(RUN, ax).lines
    assert ranks.get_ydata()[-1] == target.get_ydata()[0] == 11


def test_hankel(ax):
    assert texts(ei.plot_hankel(GOOD, 3, ax)) == list(map(str, ei.hankel_H(GOOD, 3).T))


@pytest.mark.parametrize(
    ("data", "k", "shown"),
    [
        (TANK.data, 3, "≈0.747"),
        (REACTOR.data, 1, "≈−0.546"),
        (HUGE.simulate([1, 0, 0, 0, 0]), 1, "1e+600"),
        (ei.examples.four_tank.simulate([(1, -1)] * 31), 1, None),
    ],
)
def test_hankel_entries_never_overprint(data, k, shown):
    ax = ei.plot_hankel(data, k)
    ax.figure.canvas.draw()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert not any(one.overlaps(two) for one, two in combinations(boxes, 2))
    assert shown in texts(ax) if shown else "no room" in ax.get_xlabel()
    pyplot.close("all")


def test_input_plane(ax):
    avoid, chosen = ei.plot_input_plane(ei.OnlineExperiment(data=GOOD[:9], **BOUNDS), ax).lines
    assert avoid.get_xydata().tolist() == [[2, 3]] != chosen.get_xydata().tolist()
    line = ei.plot_input_plane(ei.OnlineExperiment(data=GOOD[:10], **BOUNDS)).lines[0]
    assert line.get_slope() == 3


@pytest.mark.parametrize("m", [1, 2, 3, 5])
def test_the_input_plane_shows_the_set_apart_from_the_input(m):
    for step in ei.run_experiment(ei.System(1, [1] * m, 1), max_states=1, seed=m).steps[: m + 4]:
        ax = ei.plot_input_plane(step)
        *avoid, chosen = ax.lines
        assert ("nothing" in ax.get_title()) == step.affine_set.is_empty == (not avoid)
        assert chosen.get_xdata()[0] in step.input
        pyplot.close("all")


def test_three_inputs_at_the_start(ax):
    experiment = ei.OnlineExperiment(m=3, p=1, max_states=1)
    experiment.tell((0, 0, 5), 1)
    avoid, chosen = ei.plot_input_plane(experiment.steps[0], ax).lines
    assert (avoid.get_xydata().tolist(), chosen.get_xydata().tolist()) == ([[0, 0]], [[0, 5]])
    assert ax.get_ylabel() == "$u_{3}$"


def test_a_slice_holds_the_input_and_meets_the_set():
    draw = random.Random(0)

    def vector(size):
        return tuple(to_number(draw.choice([0, 0, 1, -1, 3])) for _ in range(size))

    for _ in range(300):
        m = draw.randint(2, 5)
        rows = [vector(m + 1) for _ in range(draw.randint(1, m))]
        avoid, chosen = solution_set(matrices.from_rows(rows, m + 1)), vector(m)
        (i, j), base, across, up = slice_through(avoid, chosen)
        assert [(v[i], v[j]) for v in (base, across, up)] == [(0, 0), (1, 0), (0, 1)]
        assert chosen == tuple(
            c + chosen[i] * a + chosen[j] * b for c, a, b in zip(base, across, up)
        )
        if not avoid.is_empty:
            spanned = avoid.normals * as_columns(across, up)
            missing = avoid.offsets - avoid.normals * as_columns(base)
            assert spanned.row_join(missing).rank() == spanned.rank()
            assert (spanned.rank() > 0) == (avoid.dimension < m)


def as_columns(*columns):
    return sympy.Matrix([[sympy.Rational(str(x)) for x in column] for column in columns]).T


@pytest.mark.parametrize("gap", ["1e-3", "1e-40", "1e500"])
def test_an_input_outside_the_set_is_drawn_outside(gap, ax):
    experiment = ei.OnlineExperiment(data=GOOD[:12], **BOUNDS)
    experiment.tell((1, gap), GOOD.y[12])
    avoid, chosen = ei.plot_input_plane(experiment.steps[-1], ax).lines
    (low, high), one, two = ax.get_ylim(), avoid.get_ydata()[0], chosen.get_ydata()[0]
    assert low < one < one + (high - low) / 30 < two < high


@pytest.mark.parametrize("model", [ei.examples.four_tank, ei.examples.batch_reactor, PAPER])
def test_model(model, ax):
    poles, response = ei.plot_model(model, ax).child_axes
    drawn = sorted(poles.lines[0].get_xdata())
    assert drawn == pytest.approx(sorted(complex(z).real for z in set(model.system.poles())))
    line = response.lines[1]
    step = model.system.simulate([(0, 1)] * len(line.get_xdata()))
    assert line.get_ydata() == pytest.approx([float(y[0]) for y in step.y])


def test_models_at_the_edges():
    systems = [ei.System([], [], [[]], 2), ei.System(10**400, 1, 1), ei.System(1, 1, 0)]
    titles = [ei.plot_model(system).child_axes[0].get_title() for system in systems]
    assert titles == ["no poles", "poles, 1 beyond |z| = 1000", "poles, up to |z| ≈ 1"]
    pyplot.close("all")


def test_nothing_runs_off_a_figure():
    pair = ei.counterexample(TANK.data[:-1], max_states=5)
    for ax in [
        *(ei.plot_model(ei.examples.batch_reactor), ei.plot_counterexample(pair)),
        *(ei.plot_signals(REACTOR), ei.plot_ranks(TANK), ei.plot_hankel(TANK.data[:4], 1)),
        *(ei.plot_input_plane(TANK.steps[-1]), ei.plot_map(ei.informativity_map(TANK.data))),
    ]:
        ax.figure.canvas.draw()
        inner, outer = ax.figure.get_tightbbox(), ax.figure.bbox_inches.padded(0.01)
        assert outer.contains(*inner.min) and outer.contains(*inner.max)
    pyplot.close("all")


def test_rivals_map_and_lengths(ax):
    one, two = (line.get_ydata().tolist() for line in ei.plot_counterexample(PAIR, ax).lines)
    parting = len(BAD) + len(PAIR.distinguishing_input) - 1
    assert (one[:parting], one[parting] != two[parting]) == (two[:parting], True)
    assert len(one) == len(two) == parting + 5
    assert {"11", "14"} < set(texts(ei.plot_map(ei.informativity_map(GOOD))))
    assert texts(ei.plot_lengths(ei.Lengths(14, 17, 26))) == ["26", "17", "14"]


def test_wrong_arguments_are_named():
    for name in ("ranks", "input_plane", "counterexample", "map", "lengths"):
        with pytest.raises(ei.InputError, match="not Trajectory"):
            getattr(ei, f"plot_{name}")(GOOD)
    with pytest.raises(ei.InputError, match="ax must be"):
        ei.plot_signals(GOOD, ax=[])


@pytest.mark.parametrize("prior", [{}, {"offset": True}])
def test_rivals_continue_the_last_run(prior, ax):
    runs = [TANK.data[:8], TANK.data[8:14]]
    pair = ei.counterexample(runs, max_states=5, **prior)
    one, two = ei.plot_counterexample(pair, ax).lines
    channel, parting = int(ax.get_ylabel()[4]) - 1, 5 + len(pair.distinguishing_input)
    for line, continuation in zip((one, two), pair.continuations):
        outputs = [float(y[channel]) for y in runs[1].y + continuation.y]
        assert line.get_ydata()[: parting + 1] == pytest.approx(outputs)
    low, high = ax.get_ylim()
    assert abs(one.get_ydata()[parting] - two.get_ydata()[parting]) > (high - low) / 50
    assert "run 2 with" in str(pair) and f"y({parting})" in str(pair)


def test_an_experiment_that_continues_several_runs(ax):
    plant = ei.examples.four_tank.plant()
    experiment = ei.OnlineExperiment(data=[TANK.data[5:12], TANK.data[:0]], max_states=4)
    assert ei.plot_input_plane(experiment).get_title().startswith("t = 0")
    ranks = ei.plot_ranks(experiment.run(plant), ax).lines[0]
    assert list(ranks.get_xdata()) == [7 + step.time for step in experiment.steps]
    assert ax.get_xlim() == ei.plot_signals(experiment).get_xlim()
    assert "in 2 runs" in experiment._repr_latex_()


def test_an_undecided_experiment_claims_no_set_and_no_exact_rank(ax):
    plant = ei.examples.four_tank.plant()
    experiment = ei.OnlineExperiment(m=2, p=2, max_states=4, error="0.001")
    while experiment.report.verdict != "undecided":
        assert len(experiment.data) < 30
        experiment.tell(u := experiment.ask(), [round(y, 3) for y in plant(u)])
    assert ei.plot_ranks(experiment, ax).get_ylabel() == "rank, at least"
    assert len(ei.plot_signals(experiment).lines) == 4
    for source in (experiment.steps[0], ei.OnlineExperiment(m=1, p=1, max_states=1, error=1)):
        assert "with error bounds" in ei.plot_input_plane(source).get_title()
    assert "avoid" not in experiment._repr_latex_()


def test_with_a_horizon_the_ranks_climb_to_its_target():
    ranks, target = ei.plot_ranks(ei.run_experiment(PAPER, max_states=4, horizon=6)).lines
    assert ranks.get_ydata()[-1] == target.get_ydata()[0] == 6 * 2 + 3
