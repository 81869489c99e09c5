"""The second view: a hidden plant, and a referee who knows it. A game is its list of moves."""

from __future__ import annotations

import random
from dataclasses import asdict
from functools import lru_cache
from itertools import islice, product, takewhile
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
_ENTRIES = (-1, 0, 0, 1)  # of A, B and C, each as likely as the others
_RESPONSE_LENGTH, _LARGEST_RESPONSE = 30, 2


class Size(NamedTuple):
    """The dimensions of a hidden plant, and the bound that the player is told."""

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


def _has_small_response(system: System) -> bool:
    """Whether its impulse response stays small, so that a player can read the Hankel matrix."""
    responses = islice(to_realization(system).space.markov_parameters(), _RESPONSE_LENGTH)
    return all(abs(x) <= _LARGEST_RESPONSE for matrix in responses for x in matrix.entries())


@lru_cache(maxsize=16)
def hidden_plant(size: Size, number: int) -> Model:
    """The plant with this number: minimal, at rest, and with every input acting on it."""
    draws = random.Random(number)

    def draw(rows: int, columns: int) -> list[list[int]]:
        # Only random() is stable across Pythons, and a link must give everyone the same plant.
        return [[_ENTRIES[int(draws.random() * 4)] for _ in range(columns)] for _ in range(rows)]

    m, p, n = size.m, size.p, size.states
    while True:
        A, B, C = draw(n, n), draw(n, m), draw(p, n)
        system = System(A, B, C)
        every_input_acts = all(any(column) for column in zip(*B))
        has_size = every_input_acts and system.is_minimal and system.lag == size.lag
        if has_size and _has_small_response(system):
            return Model(system)


def play(*, size: str, levels: str, plant: int, moves: list[int], hint: bool) -> Json:
    """The game after these moves, each the place of an input in ``choices``.

    It stands before the first move that is ``impossible``, as one in a damaged link may be.
    """
    if size not in SIZES or levels not in LEVELS:
        raise InputError("there is no such game")
    m, p, states, lag, bound = SIZES[size]
    true = hidden_plant(SIZES[size], to_count(plant, "the plant's number", most=LAST_PLANT))
    choices = list(product(LEVELS[levels], repeat=m))
    lengths = experiment_lengths(m=m, lag=lag, states=states, max_lag=bound, max_states=bound)
    experiment = OnlineExperiment(m=m, p=p, max_lag=bound, max_states=bound)
    respond = true.plant()
    possible = list(takewhile(lambda move: to_count(move, "a move") < len(choices), moves))
    for move in possible[: lengths.persistent]:
        if experiment.done:
            break
        experiment.tell(choices[move], respond(choices[move]))

    # The game ends when H is full at the true L^a, so a sample that adds no rank there is lost.
    data = board.only_run(experiment)
    final_depth = min(bound, bound - states + lag)
    ranks = [rank_H(data[:t], final_depth) for t in range(len(data) + 1)]
    over = experiment.done or len(data) == lengths.persistent
    depth = final_depth if over else experiment.depth or 0
    state: Json = {
        "bound": bound,
        "choices": choices,
        "signals": shapes.signals(data),
        "hankel": board.hankel(data, depth, pending=not over),
        "goal": {
            "depth": final_depth,
            "rank": ranks[-1],
            "required_rank": lengths.shortest - final_depth,
        },
        "lengths": asdict(lengths),
        "wasted": [t for t in range(final_depth, len(data)) if ranks[t + 1] == ranks[t]],
        "over": over,
        "impossible": not over and possible != moves,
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
