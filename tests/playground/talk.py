"""Asks the page's one function, as the page does."""

import json

from exactid.playground.answers import answer


def ask(question, **arguments):
    return json.loads(answer(json.dumps({"ask": question, **arguments})))


def play(size, plant, moves, levels="switch", hint=False):
    return ask("play", size=size, levels=levels, plant=plant, moves=moves, hint=hint)


def length(game):
    return len(game["signals"][0]["values"])
