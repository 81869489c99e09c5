"""The table of steps in a paper."""

import re
import shutil
from fractions import Fraction

import pytest

import exactid as ei

from ..cases import BOUNDS, FIXTURES, GOOD
from ..display.test_proofs import overfull

DECIMAL = ei.read_model(FIXTURES / "plants" / "decimal-plant.json")


def experiments():
    first = ei.run_experiment(DECIMAL, max_states=4, seed=1, validation=1)
    yield first
    yield ei.run_experiment(DECIMAL, max_states=4, data=[first.data[:9], first.data[:0]])
    yield ei.run_experiment(ei.examples.heater, max_states=2, error="5e-7", validation="auto")


def test_the_papers_steps_are_one_table():
    fragment = ei.latex(ei.steps(GOOD, **BOUNDS))
    assert (fragment.count(r"\begin{tabular}"), fragment.count(r"\dagger")) == (1, 2)


@pytest.mark.parametrize("digits", [1, 2, 5])
def test_digits_hold_for_every_value(digits):
    run = next(experiments())
    fragment = ei.latex(ei.steps(run.data, max_states=4), digits)
    rows = [line.split(" & ") for line in fragment.splitlines() if line.startswith("{}")]
    cells = [cell for row in rows for cell in row[1:] if not re.fullmatch(r"\$1?\d\$(\\\\)?", cell)]
    numbers = re.findall(r"(?<![{\d.^-])[\d.]+|(?<=[^{]-)[\d.]+", " ".join(cells))
    assert max(len(x.replace(".", "").strip("0")) for x in numbers) == digits
    shown = re.search(r"[\d.]+", rows[5][4].removeprefix(r"${\approx}"))[0]  # y1(5)
    assert Fraction(shown) == abs(Fraction(f"{float(run.data.y[5][0]):.{digits}g}"))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_it_fits_a_column(tmp_path):
    fragments = [ei.latex(run, digits) for run in experiments() for digits in (None, 12)]
    assert overfull(fragments, tmp_path) == []
