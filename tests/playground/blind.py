"""How often blind guessing loses the game:  python -m tests.playground.blind"""

import random

from exactid.playground.game import LEVELS, SIZES

from .talk import length, play


def losses(size, levels, games):
    """One game on each of the first plants, with every move drawn uniformly."""
    draw, choices, lost = random.Random(0), len(LEVELS[levels]) ** SIZES[size].m, 0
    for plant in range(1, games + 1):
        game = play(size, plant, [int(draw.random() * choices) for _ in range(30)], levels)
        lost += length(game) > game["lengths"]["shortest"]
    return lost


if __name__ == "__main__":
    for size in SIZES:
        print(size, {levels: f"{losses(size, levels, 1000)} of 1000" for levels in LEVELS})
