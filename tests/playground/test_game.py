import random
from fractions import Fraction

import pytest

from exactid.playground.game import LEVELS, SIZES, hidden_plant
from paper_examples import reference

from .. import definition
from .blind import losses
from .talk import length, play


def data_of(game, size, plant, moves):
    inputs = [game["choices"][move] for move in moves[: length(game)]]
    return hidden_plant(SIZES[size], plant).simulate(inputs)


@pytest.mark.parametrize("size", SIZES)
def test_the_referee_agrees_with_the_definitions(size):
    draw, bound = random.Random(1), SIZES[size].bound
    for plant in range(8):
        moves = [draw.choice([0, 1, 1, 2 ** SIZES[size].m - 1]) for _ in range(30)]
        game = play(size, plant, moves)
        data = data_of(game, size, plant, moves)
        T = reference.shortest_length(
            reference.Plain(hidden_plant(SIZES[size], plant)), bound, bound
        )
        assert (game["over"], game["lengths"]["shortest"]) == (True, T)
        assert definition.verdict_by_theorem_4(data[:-1], bound, bound) == "not_informative"
        assert game["informative"] == (
            definition.verdict_by_theorem_4(data, bound, bound) == "informative"
        )
        if game["informative"]:
            assert game["isomorphic"]
            assert len(data) == T + len(game["wasted"])
        shown = game["hankel"]
        H = reference.H(data, shown["depth"])
        assert [list(map(Fraction, c["entries"])) for c in shown["columns"]] == [
            list(column) for column in zip(*H)
        ]
        assert shown["rank"] == reference.rank(H) == sum(c["new"] for c in shown["columns"])


@pytest.mark.parametrize("levels", LEVELS)
@pytest.mark.parametrize("size", SIZES)
def test_the_hints_always_win_and_say_what_is_true(size, levels):
    for plant in range(4):
        moves = []
        while not (game := play(size, plant, moves, levels, hint=True))["over"]:
            data, k = data_of(game, size, plant, moves), game["hankel"]["depth"]
            before = reference.rank(reference.G(data, k))
            for move in range(4 if len(game["choices"]) > 2 else 2):
                after = hidden_plant(SIZES[size], plant).simulate([*data.u, game["choices"][move]])
                assert game["inside"][move] == (reference.rank(reference.G(after, k)) == before)
            assert bool(game["avoid"]["patterns"]) >= any(game["inside"])
            moves.append(game["inside"].index(False))
        assert (length(game), game["wasted"]) == (game["lengths"]["shortest"], [])


@pytest.mark.parametrize("size", SIZES)
def test_the_matrix_the_meter_and_the_referee_agree_at_every_move(size):
    draw = random.Random(2)
    for plant in range(4):
        moves = []
        while True:
            game = play(size, plant, moves, hint=True)
            goal, shown, wasted = game["goal"], game["hankel"], game["wasted"]
            repeats = [column["time"] for column in shown["columns"] if column["new"] is False]
            assert shown["depth"] <= goal["depth"]
            assert wasted == repeats if shown["depth"] == goal["depth"] else {*wasted} <= {*repeats}
            assert goal["rank"] == max(len(moves) - goal["depth"], 0) - len(wasted)
            assert game["informative"] == (goal["rank"] == goal["required_rank"])
            if game["over"]:
                break
            careless = len(moves) < 5
            moves.append(draw.choice([0, 0, 1]) if careless else game["inside"].index(False))
        assert all(t < 5 for t in wasted)  # The hints lose nothing more, whatever came before.


@pytest.mark.parametrize("size", ["two", "paper"])
def test_every_input_of_a_hidden_plant_acts(size):
    for plant in range(40):
        for u in ([1, 0], [0, 1]):
            assert any(map(any, hidden_plant(SIZES[size], plant).simulate([u] * 4).y))


def test_blind_guesses_often_lose_and_a_constant_input_never_finishes():
    assert 25 <= losses("two", "switch", 100) <= 60
    game = play("two", 1, [3] * 100)
    assert (game["over"], game["informative"], length(game)) == (True, False, 14)


def test_nothing_hidden_is_sent_before_its_time():
    assert not {"plant", "model", "avoid", "inside"} & {*play("two", 5, [1, 2])}


def test_a_link_keeps_its_plant():
    matrices = play("two", 5, [0] * 14)["plant"]["matrices"]
    assert [matrices[name] for name in "ABC"] == [
        [["0", "0"], ["1", "1"]],
        [["0", "1"], ["-1", "0"]],
        [["1", "0"], ["1", "-1"]],
    ]


def test_a_game_stands_before_an_impossible_move():
    assert play("two", 1, [3, 4, 1]) == play("two", 1, [3]) | {"impossible": True}
    assert not play("two", 1, [3])["impossible"]


@pytest.mark.parametrize(
    "call",
    [("huge", 1, []), ("two", -1, []), ("two", 10**9, []), ("two", 1, [-1]), ("two", 1, [[]])],
)
def test_a_bad_game_is_refused(call):
    assert list(play(*call)) == ["error"]
