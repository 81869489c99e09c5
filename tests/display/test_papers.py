"""What goes into a paper: short numbers, honest relations, and no more digits than are known."""

import random
import re
from fractions import Fraction

import pytest
import sympy

import exactid as ei
from exactid.display.equations import shown_equations

# 1/(s^2 + 2s + 5), sampled at 0.1 s in doubles
SAMPLED = ei.System.from_transfer_function(
    [0.004663473209424596, 0.004362312688103],
    [1, -1.7736018235944155, 0.8187307530779817],
)
RUN = ei.run_experiment(SAMPLED, max_states=2)
MODEL = ei.identify(RUN.data, max_states=2)


def rounded_tank(seed, places):
    draw = random.Random(seed)
    u = [[draw.choice((-1, 1)) for _ in range(2)] for _ in range(80)]
    y = ei.examples.four_tank.simulate(u).y
    return ei.Trajectory(u, [[round(x, places) for x in row] for row in y])


def values():
    match, step = ei.isomorphism(MODEL, SAMPLED), RUN.steps[-1]
    short = ei.certify(RUN.data[:-1], max_states=2)
    return [SAMPLED, MODEL, RUN.report, short, match, step.affine_set]


@pytest.mark.parametrize("digits", [None, 3])
def test_numbers_are_short_and_marked_once(digits):
    for value in values():
        text = re.sub(r"prime \$\d+|arXiv:[\d.]+", "", ei.latex(value, digits))
        figures = [x.replace(".", "").strip("0") for x in re.findall(r"[\d.]+", text)]
        assert max(map(len, figures)) <= (digits or 12)
        assert not re.search(r"[-+] *\{?\\approx|verbatim", text)
    assert r"A \approx" in ei.latex(MODEL, digits) and "C = " in ei.latex(MODEL, digits)


def test_exact_short_numbers_keep_their_equals_sign():
    assert r"\approx" not in ei.latex(ei.examples.heater)
    assert r"\approx" in ei.latex(ei.examples.four_tank, digits=1)


def test_sympy_typesets_every_value():
    for value in [*values(), RUN]:
        text = sympy.latex(value)
        assert text.isascii() and "$" not in text and r"\mathtt" not in text
    assert "-0.818731" in sympy.latex(MODEL)


@pytest.mark.parametrize("digits", [0, -1, 2.5, "3", 1000])
def test_bad_digits_are_refused(digits):
    with pytest.raises(ei.InputError, match="digits"):
        ei.latex(MODEL, digits)


def test_a_value_without_a_form_is_named():
    with pytest.raises(ei.InputError, match="str has no LaTeX form"):
        ei.latex(r"\input{x}")


@pytest.mark.parametrize("places", [4, 6, 8])
def test_shown_coefficients_lie_in_their_intervals_and_noise_is_left_out(places):
    model = ei.identify(rounded_tank(places, places), max_states=4, error="auto")
    for i, (shown, law) in enumerate(zip(shown_equations(model), model.intervals), 1):
        found = {(term.signal, term.shift): Fraction(term.coefficient) for term in shown.terms}
        assert all(t.low <= found.get((t.signal, t.shift), 0) <= t.high for t in law.terms)
        assert {signal for signal, _ in found} == {"u1", "u2", f"y{i}"}
    assert r"\pm" in ei.latex(model)


def test_digits_on_the_command_line(cli):
    ei.write_trajectory("run.csv", RUN.data)
    for command in ("certify", "identify"):
        assert "-0.819 " in cli(f"{command} run.csv -N 2 --latex --digits 3").out
        refused = cli(f"{command} run.csv -N 2 --digits 3")
        assert (refused.status, "goes with --latex" in refused.err) == (2, True)
    cli("identify run.csv -N 2 --latex --digits 3 -o model.json")
    assert ei.read_model("model.json").explains(RUN.data)


def test_a_model_under_a_bound_says_which(cli):
    ei.write_trajectory("run.csv", rounded_tank(0, 6))
    assert "largest output error" in cli("identify run.csv -N 4 --error auto --latex").out
    line = "identify run.csv -N 4 --rms 4e-7"
    assert "square output error" in cli(f"{line} --latex").out
    assert len(cli(f"{line} --json").json["intervals"]) == 2


@pytest.mark.parametrize("places", [3, 4])
def test_shown_equations_keep_the_gains_of_a_slow_plant(places):
    poles, gains = [0.9419, 0.9535, 0.9123, 0.9329], [12.8, -18.9, 6.6, -19.4]
    B = [
        [k * (1 - a) * (i % 2 == j) for j in range(2)] for i, (a, k) in enumerate(zip(poles, gains))
    ]
    plant = ei.System(sympy.diag(*poles).tolist(), B, [[1, 1, 0, 0], [0, 0, 1, 1]])
    u = rounded_tank(1, 0).u * 3
    data = ei.Trajectory(u, [[round(x, places) for x in y] for y in plant.simulate(u).y])
    sums = sympy.zeros(2, 4)
    for i, law in enumerate(shown_equations(ei.identify(data, max_states=4, error="auto"))):
        for term in law.terms:
            sums[i, ["u1", "u2", "y1", "y2"].index(term.signal)] += Fraction(term.coefficient)
    shown = (sympy.eye(2) - sums[:, 2:]).solve(sums[:, :2])
    assert list(map(float, shown)) == pytest.approx(gains, rel=0.05)
