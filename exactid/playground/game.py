"""The second view: a hidden plant, and a referee who knows it. A game is its list of moves."""

from __future__ import annotations

import random
from dataclasses import asdict
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from .. import (
    InputError,
    Model,
    OnlineExperiment,
    System,
    experiment_lengths,
    identify,
    isomorphism,
    rank_H,
)
from ..rational.arrays import to_count
from ..systems.model import to_realization
from . import board, shapes
from .shapes import Json

LAST_PLANT = 999_999
_ENTRIES = (-1, 0, 0, 1)
_WATCHED, _LARGEST = 30, 2


class Size(NamedTuple):
    m: int
    p: int
    states: int
    lag: int
    bound: int  # L and N; above the lag, so that the three methods differ


# Small on purpose: the larger H is, the more seldom blind guesses make it singular.
SIZES = {
    "one": Size(m=1, p=2, states=2, lag=1, bound=3),
    "two": Size(m=2, p=2, states=2, lag=1, bound=2),
    "paper": Size(m=2, p=2, states=3, lag=2, bound=4),
}
LEVELS = {"switch": (0, 1), "dial": (-2, -1, 0, 1, 2)}


def _is_calm(system: System) -> bool:
    """Whether its impulse response stays small, so that a player can read the Hankel matrix."""
    responses = islice(to_realization(system).space.markov_parameters(), _WATCHED)
    return all(abs(value) <= _LARGEST for matrix in responses for value in matrix.entries())


@lru_cache(maxsize=16)
def hidden_plant(size: Size, number: int) -> Model:
    draws = random.Random(number)

    def draw(rows: int, columns: int) -> list[list[int]]:
        # Only random() is stable across Pythons, and a link must give everyone the same plant.
        return [[_ENTRIES[int(draws.random() * 4)] for _ in range(columns)] for _ in range(rows)]

    m, p, n = size.m, size.p, size.states
    while True:
        A, B, C = draw(n, n), draw(n, m), draw(p, n)
        system, every_input_acts = System(A, B, C), all(map(any, zip(*B)))
        if every_input_acts and system.is_minimal and system.lag == size.lag and _is_calm(system):
            return Model(system)


def play(*, size: str, levels: str, plant: int, moves: list[int], hint: bool) -> Json:
    """The game after these moves, each the place of an input in ``choices``."""
    if size not in SIZES or levels not in LEVELS:
        raise InputError("there is no such game")
    m, p, states, lag, bound = SIZES[size]
    true = hidden_plant(SIZES[size], to_count(plant, "the plant's number", most=LAST_PLANT))
    choices = list(product(LEVELS[levels], repeat=m))
    lengths = experiment_lengths(m=m, lag=lag, states=states, max_lag=bound, max_states=bound)
    experiment = OnlineExperiment(m=m, p=p, max_lag=bound, max_states=bound)
    respond = true.plant()
    for move in moves[: lengths.persistent]:
        if experiment.done:
            break
        u = choices[to_count(move, "a move", most=len(choices) - 1)]
        experiment.tell(u, respond(u))

    # The game ends when H is full at the true L^a, so a sample that adds no rank there is lost.
    data, final = board.only_run(experiment), min(bound, bound - states + lag)
    ranks = [rank_H(data[:t], final) for t in range(len(data) + 1)]
    over = experiment.done or len(data) == lengths.persistent
    depth = final if over else experiment.depth or 0
    state: Json = {
        "bound": bound,
        "choices": choices,
        "signals": shapes.signals(data),
        "hankel": board.hankel(data, depth, pending=not over),
        "goal": {"depth": final, "rank": ranks[-1], "required_rank": lengths.shortest - final},
        "lengths": asdict(lengths),
        "wasted": [t for t in range(final, len(data)) if ranks[t + 1] == ranks[t]],
        "over": over,
        "informative": bool(experiment.report),
    }
    if over:
        state["plant"] = shapes.model(true)
    if experiment.report:
        found = identify(data, max_lag=bound, max_states=bound)
        state |= {"model": shapes.model(found), "isomorphic": bool(isomorphism(found, true))}
    if hint and not over:
        state["avoid"] = board.set_to_avoid(experiment, depth)
        state["inside"] = [u in experiment.affine_set for u in choices]
    return state
