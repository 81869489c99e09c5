import pytest
from matplotlib import pyplot

import exactid as ei

from ..cases import BAD, BOUNDS, GOOD, PAPER

RUN = ei.run_experiment(PAPER.plant(), m=2, p=2, **BOUNDS)
PAIR = ei.counterexample(BAD, **BOUNDS)
HUGE = ei.System(10**200, 1, 1)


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


def test_values_past_the_range_of_floats(ax):
    data = HUGE.simulate([1, 0, 0, 0, 0])
    assert "1e+600" in ei.plot_signals(data, ax).get_yticklabels()[1].get_text()
    assert "1e+600" in texts(ei.plot_hankel(data, 1))


def test_ranks(ax):
    ranks, target = ei.plot_ranks(RUN, ax).lines
    assert ranks.get_ydata()[-1] == target.get_ydata()[0] == 11


def test_hankel(ax):
    assert texts(ei.plot_hankel(GOOD, 3, ax)) == list(map(str, ei.hankel_H(GOOD, 3).T))


def test_input_plane(ax):
    avoid, chosen = ei.plot_input_plane(ei.OnlineExperiment(data=GOOD[:9], **BOUNDS), ax).lines
    assert avoid.get_xydata().tolist() == [[2, 3]] != chosen.get_xydata().tolist()
    line = ei.plot_input_plane(ei.OnlineExperiment(data=GOOD[:10], **BOUNDS)).lines[0]
    assert line.get_slope() == 3


@pytest.mark.parametrize("m", [1, 3])
def test_input_plane_of_other_sizes(m, ax):
    run = ei.run_experiment(ei.System(1, [1] * m, 1).plant(), m=m, p=1, max_states=1)
    for step in run.steps:
        chosen = ei.plot_input_plane(step, ax).lines[-1]
        assert chosen.get_xdata()[0] == step.input[0]


def test_rivals_map_and_lengths(ax):
    one, two = (line.get_ydata().tolist() for line in ei.plot_counterexample(PAIR, ax).lines)
    assert (one[:-1], one[-1] != two[-1]) == (two[:-1], True)
    assert {"11", "14"} < set(texts(ei.plot_map(ei.informativity_map(GOOD))))
    assert texts(ei.plot_lengths(ei.Lengths(14, 17, 26))) == ["26", "17", "14"]


def test_wrong_arguments_are_named():
    for name in ("ranks", "input_plane", "counterexample", "map", "lengths"):
        with pytest.raises(ei.InputError, match="not Trajectory"):
            getattr(ei, f"plot_{name}")(GOOD)
    with pytest.raises(ei.InputError, match="ax must be"):
        ei.plot_signals(GOOD, ax=[])
