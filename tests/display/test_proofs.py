"""Typeset proofs say what their certificates hold, and every fragment fits a journal's column."""

import random
import re
import shutil
import subprocess
from fractions import Fraction
from functools import cache

import pytest

import exactid as ei

from ..cases import BAD, BOUNDS, FIXTURES, GOOD, OFFSET, STUCK
from ..certificates.test_check import RESULTS
from ..certificates.test_version_2 import RAMP, SECOND
from ..inexact.pointwise.test_bounded import NOISY

HUGE = ei.System(10**200, 1, 1)
WIDE = ei.System([], [], [[]], [range(40)])
DECIMAL = ei.read_model(FIXTURES / "plants" / "decimal-plant.json")
DRAW = random.Random(0)
SHORT = ei.Trajectory(*([DRAW.randint(0, 1) for _ in range(40)] for _ in "uy"))
COLUMN = r"\documentclass{article}\usepackage{amsmath}\setlength{\textwidth}{252pt}"


@cache
def results():
    """Something of each kind that has a LaTeX form."""
    found = dict(RESULTS) | {
        "sizes": ei.isomorphism(HUGE, WIDE),
        "trace": ei.isomorphism(ei.System(1, 0, 0), ei.System(2, 0, 0)),
        "reachable": ei.isomorphism(ei.System(1, 1, 0), ei.System(1, 0, 0)),
        "runs": ei.certify([GOOD[:10], SECOND], **BOUNDS),
        "short runs": ei.certify([GOOD[:5], SECOND[:4]], offset=True, **BOUNDS),
        "rest": ei.certify(ei.Trajectory([1, 0, 0], [0, 1, 2]), max_lag=1, at_rest=True),
        "offset": ei.certify(OFFSET, max_states=1, offset=True),
        "stuck": ei.certify(STUCK, max_lag=2, max_states=3),
        "ramp": ei.certify(RAMP, max_lag=3, max_states=3, offset=True),
        "too short": ei.certify(SHORT, max_states=200),
        "empty": ei.certify(GOOD[:0], max_states=1),
        "error": ei.certify(NOISY, max_states=4, error="5e-4"),
        "error, short": ei.certify(NOISY[:10], max_states=4, error="5e-4"),
        "error, no fit": ei.certify(NOISY, max_states=1, error="5e-4"),
        "error, all data": ei.certify(ei.Trajectory([0, 0, 0], [0, 0, 9]), max_states=1, error=1),
        "rms": ei.certify(NOISY, max_states=3, rms="5e-4"),
        "intervals": ei.identify(NOISY, max_states=2, error="auto"),
        "pair": ei.counterexample(BAD, **BOUNDS),
        "map": ei.informativity_map(GOOD),
    }
    plants = {name: getattr(ei.examples, name) for name in ei.examples.__all__}
    for name, plant in {**plants, "decimal": DECIMAL}.items():
        N = plant.system.n + 1
        run = ei.run_experiment(plant, max_states=N)
        model = ei.identify(run.data, max_states=N)
        found |= {
            f"{name}: proof": run.report,
            f"{name}: rivals": ei.certify(run.data[:-1], max_states=N),
            f"{name}: model": model,
            f"{name}: basis": ei.isomorphism(model, plant),
            f"{name}: steps": ei.steps(run.data, max_states=N),
            f"{name}: set": run.steps[-1].affine_set,
            f"{name}: data": run.data,
        }
    return found


def proof(name, digits=None):
    return ei.latex_proof(results()[name], digits)


@pytest.mark.parametrize(
    ("name", "statement"),
    [
        ("informative", r"\operatorname{rank} H_{3} = 11"),
        ("informative", r"\ell_{\min} = 2,\quad n_{\min} = 3,\quad L^a = 3"),
        ("informative", "the rows of $y_{1}(t)$, $y_{2}(t)$, $y_{2}(t + 1)$ and $u(t)$ to"),
        ("informative", "due to Camlibel and Rapisarda (arXiv:2405.18962)"),
        ("not_informative", "A_2 = "),
        ("inconsistent", r"\rho_{0} \geq 2"),
        ("inconsistent", r"\sum_k \rho_k \geq 3$ states"),
        ("isomorphic", r"\det S = 0.5"),
        ("stuck", "at least 4 states, which is more than $N = 3$"),
        ("runs", "proves them for several runs"),
        ("error", r"\varepsilon_y = 0.0005"),
        ("error, no fit", r"\min(N, pL) = 1"),
        ("error, all data", "that a system of this kind explains"),
    ],
)
def test_a_proof_states_its_numbers(name, statement):
    assert statement in proof(name)


@pytest.mark.parametrize("name", [*RESULTS, "stuck", "too short", "error", "rms"])
def test_a_symbol_is_defined_where_it_first_appears(name):
    text = proof(name)
    definitions = {
        "H_": "Let $H_k$ be",
        "G_": "Let $G_k$ be",
        "L^a": r"L^a = \min",
        r"\Omega": r"matrix $\Omega_k$",
        "T ": "$T = ",
    }
    for symbol, definition in definitions.items():
        if symbol in text:
            assert 0 <= text.index(symbol) - text.index(definition) <= len(definition), symbol


def test_the_proof_shows_the_witness_that_the_certificate_holds():
    witness = ei.certificate(results()["too short"])["witness"]
    text = proof("too short")
    assert "hidden" in witness and "A_2" not in text
    assert f"$n = {len(witness['model']['A'])}$ states" in text


def test_tiny_bounds_are_powers_of_ten(cli):
    ei.write_trajectory("run.csv", ei.examples.heater.simulate([1, 0, 0, 1, 1, 0, -1, 0, 1, 1]))
    for command in ("certify", "identify"):
        text = cli(f"{command} run.csv -N 2 --error 3e-12 --latex").out
        assert r"3{\cdot}10^{-12}" in text and not re.search(r"\de-\d|0\.00000", text)


def test_digits_hold_for_every_number():
    for name, value in results().items():
        text = re.sub(r"prime \$\d+|arXiv:[\d.]+", "", ei.latex(value, digits=3))
        figures = [x.replace(".", "").strip("0") for x in re.findall(r"[\d.]+", text)]
        assert max(map(len, figures)) <= 3, name


def test_numbers_that_round_alike_are_told_apart():
    one, two = (ei.System(0, 1, 1 + Fraction(k, 10**9)) for k in (0, 1))
    assert r"$1$ for the first and $1 + 10^{-9}$" in ei.latex(ei.isomorphism(one, two), digits=3)


def overfull(fragments, folder):
    """What pdflatex complains of in a column of 252 pt."""
    body = "\n\n".join([COLUMN, r"\begin{document}", *fragments, r"\end{document}"])
    (folder / "column.tex").write_text(body, encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "column.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout
    return re.findall(r"Overfull.*\n.*", done.stdout)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("digits", [None, 3, 30])
def test_every_fragment_fits_a_column(digits, tmp_path):
    assert overfull([ei.latex(value, digits) for value in results().values()], tmp_path) == []
