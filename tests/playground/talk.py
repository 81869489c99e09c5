"""Asks the page's one function, as the page does."""

import json
import random

from exactid.playground.answers import answer


def ask(question, **arguments):
    return json.loads(answer(json.dumps({"ask": question, **arguments})))


def noisy_tank(length, spike=None):
    """A table of one state's noisy level, in whole millimetres, ten times too high at ``spike``."""
    draw, level, rows = random.Random(1), 0, ["u,y"]
    for t in range(length):
        u, measured = draw.randrange(4), round(level + draw.gauss(0, 4))
        rows.append(f"{u},{measured * (10 if t == spike else 1)}")
        level = 0.8 * level + 100 * u
    return "\n".join(rows)


def play(size, plant, moves, levels="switch", hint=False):
    return ask("play", size=size, levels=levels, plant=plant, moves=moves, hint=hint)


def length(game):
    return len(game["signals"][0]["values"])


def winning_moves(size, plant, opening=()):
    """A whole on/off game that follows the hints after its ``opening``."""
    moves = list(opening)
    while not (game := play(size, plant, moves, hint=True))["over"]:
        moves.append(game["inside"].index(False))
    return moves
