from fractions import Fraction

import pytest

from paper_examples import reference

from ..cases import GOOD
from .talk import ask


@pytest.fixture(scope="module")
def example():
    return ask("example")


def holds(equation, t):
    """Whether the paper's data obey an equation, as the page shows it, at time t."""

    def value(signal, back):
        return getattr(GOOD, signal[0])[t - back][int(signal[1:]) - 1]

    terms = equation["terms"]
    total = sum(Fraction(term["weight"]) * value(term["signal"], term["back"]) for term in terms)
    return value(equation["signal"], 0) == total


def holds_before(equation, t):
    reach = max((term["back"] for term in equation["terms"]), default=0)
    return all(holds(equation, time) for time in range(reach, t))


def test_the_scenes_are_the_papers(example):
    scenes = example["scenes"]
    assert "".join(str(scene["hankel"]["depth"]) for scene in scenes[::2]) == "00111111222333"
    assert [scene["time"] for scene in scenes[::2] if scene["inside"]] == [6]
    assert example["lengths"] == {"shortest": 14, "fixed_depth": 17, "persistent": 26}
    assert example["isomorphic"]
    for scene in scenes:
        shown, data = scene["hankel"], GOOD[: scene["time"] + scene["measured"]]
        assert shown["rank"] == reference.rank(reference.H(data, shown["depth"]))
        unknown = [x is None for x in shown["columns"][-1]["entries"]]
        assert unknown == [not scene["measured"] and not row["back"] for row in shown["rows"]]


def test_each_pattern_holds_until_the_input_breaks_it(example):
    for scene in example["scenes"][::2]:
        t, patterns = scene["time"], scene["avoid"]["patterns"]
        assert all(holds(p, s) for p in patterns for s in range(scene["hankel"]["depth"], t))
        assert scene["inside"] == (bool(patterns) and all(holds(p, t) for p in patterns))
    assert example["scenes"][24]["avoid"]["points"] == [[1, 0]]  # Section 7.2 applies this input.


def test_the_rivals_differ_and_fit_until_the_last_sample(example):
    for scene in example["scenes"][::2]:
        one, two = scene["rivals"]["models"]
        assert one["says"] != two["says"]
        assert one["equations"] != two["equations"]
    before, after = example["scenes"][-2:]
    for model, survives in zip(before["rivals"]["models"], after["survive"]):
        assert all(holds_before(equation, 13) for equation in model["equations"])
        assert survives == all(holds(equation, 13) for equation in model["equations"])
    assert not all(after["survive"])
