import random

import pytest

import exactid as ei

from ..cases import BAD, BOUNDS, FIXTURES, GOOD, OFFSET, PAPER


@pytest.mark.parametrize(
    ("data", "bounds", "verdict", "words"),
    [
        (GOOD, BOUNDS, "informative", "no spare samples"),
        (PAPER.simulate(GOOD.u * 2), BOUNDS, "informative", "14 spare samples"),
        (GOOD[:13], BOUNDS, "not_informative", "samples is 13, 1 short of 14"),
        (GOOD[:3], BOUNDS, "not_informative", "If the system is the smallest one that fits"),
        (BAD, BOUNDS, "not_informative", "rank 10, 1 short of 11"),
        (ei.Trajectory([0] * 9, [0] * 8 + [1]), {"max_states": 9}, "not_informative", "zero"),
        (
            ei.Trajectory(range(9), range(5, 14)),
            {"max_states": 0},
            "inconsistent",
            "the first sample:",
        ),
        (
            ei.Trajectory(OFFSET.u * 3, OFFSET.y * 3),
            {"max_states": 0},
            "inconsistent",
            "constant offset",
        ),
        (OFFSET, {"max_states": 1}, "inconsistent", "constant offset"),
        (
            ei.Trajectory([0, 1, 3, 2, 7], [1, 3, 7, 10, 23]),
            {"max_lag": 1},
            "inconsistent",
            "z = 2",
        ),
        (GOOD, {"max_states": 2}, "inconsistent", "lag 2 and 3 states explains all"),
    ],
)
def test_reasons(data, bounds, verdict, words):
    report = ei.certify(data, **bounds)
    assert (report.verdict, bool(report)) == (verdict, verdict == "informative")
    assert words in report.reason


@pytest.mark.parametrize("digits", ["{:.3f}", "{:.6g}", "{!r}"])
def test_rounded_data_are_named_as_such(digits):
    draw = random.Random(0)
    u = [[draw.randint(0, 9) for _ in "uu"] for _ in range(120)]
    exact = ei.read_model(FIXTURES / "four-tank.json").simulate(u)
    y = [[digits.format(float(x)) for x in sample] for sample in exact.y]
    reason = ei.certify(ei.Trajectory(u, y), **BOUNDS).reason
    assert "rounded or noisy" in reason
    assert "exciting of order 40" in reason
    assert "would have been informative" in reason
    assert "rounded" not in ei.certify(exact, max_states=2).reason


def test_rounding_is_seen_after_a_long_rest():
    y = [0] * 900 + [round(1 - 0.9**t, 4) for t in range(40)]
    assert "4 decimal places" in ei.certify(ei.Trajectory([0] * 900 + [1] * 40, y), **BOUNDS).reason


def test_noise_under_a_constant_input_promises_nothing():
    draw = random.Random(0)
    data = ei.Trajectory([1] * 2000, [draw.randint(0, 999) for _ in range(2000)])
    reason = ei.certify(data, **BOUNDS).reason
    assert "noisy" in reason
    assert "not persistently exciting" in reason
