"""The first view: Section 7.1, as a scene before and a scene after each sample."""

from __future__ import annotations

from dataclasses import asdict

from .. import (
    OnlineExperiment,
    Trajectory,
    counterexample,
    examples,
    experiment_lengths,
    identify,
    isomorphism,
)
from ..design import section_7
from . import board, shapes
from .shapes import Json

_L, _N = 4, 4


def _scenes(data: Trajectory, t: int) -> list[Json]:
    """The scene before sample t is measured, and the scene after."""
    past, then, u = data[:t], data[: t + 1], data.u[t]
    experiment = OnlineExperiment(data=past, max_lag=_L, max_states=_N)
    k = experiment.depth or 0
    pair = counterexample(past, max_lag=_L, max_states=_N)
    both = {
        "time": t,
        "avoid": board.set_to_avoid(experiment, k),
        "input": shapes.texts(u),
        "inside": u in experiment.affine_set,
    }
    before = {
        "measured": False,
        "hankel": board.hankel(past, k, pending=True),
        "theorem": board.theorem(experiment.report),
        "rivals": shapes.rivals(pair, past, pair.continuations),
    }
    experiment.tell(u, data.y[t])
    predictions = [rival.simulate(then.u)[t:] for rival in (pair.first, pair.second)]
    # The picture shows the output on which the most rivals fail.
    misses = [sum(run.y[0][i] != y for run in predictions) for i, y in enumerate(data.y[t])]
    after = {
        "measured": True,
        "output": shapes.texts(data.y[t]),
        "hankel": board.hankel(then, k),
        "theorem": board.theorem(experiment.report),
        "rivals": shapes.rivals(pair, past, predictions, misses.index(max(misses))),
        "survive": [rival.explains(then) for rival in (pair.first, pair.second)],
    }
    return [{**both, **before}, {**both, **after}]


def example() -> Json:
    """All that the first view shows."""
    data, true = board.only_run(section_7.reproduce().experiment), examples.paper.system
    found = identify(data, max_lag=_L, max_states=_N)
    lengths = experiment_lengths(m=true.m, lag=true.lag, states=true.n, max_lag=_L, max_states=_N)
    return {
        "bounds": [_L, _N],
        "signals": shapes.signals(data),
        "scenes": [scene for t in range(len(data)) for scene in _scenes(data, t)],
        "model": shapes.model(found),
        "isomorphic": bool(isomorphism(found, true)),
        "lengths": asdict(lengths),
    }
