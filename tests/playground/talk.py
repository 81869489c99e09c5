"""Asks the page's one function, as the page does."""

import json

from exactid.playground.answers import answer


def ask(question, **arguments):
    return json.loads(answer(json.dumps({"ask": question, **arguments})))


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
