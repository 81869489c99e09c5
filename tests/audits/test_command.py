"""``exactid audit``, its LaTeX, and what it stores."""

import json
import os
import pickle
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import sympy

import exactid as ei

from ..cases import FIXTURES, INPUTS, PAPER
from ..display.test_proofs import overfull

FOUR = [1, 0, -1, 2]
TWO = [[[1], [0], [0], [2]], [[0], [1], [3]]]


def stored_values():
    """What tests/fixtures/v3/audit.pickle was made from."""
    a = sympy.Symbol("a", real=True)
    pole = ei.Family([[0, 1, 0], [0, 0, 1], [0, 0, a]], PAPER.B, PAPER.C, PAPER.D, PAPER.x0)
    return [
        pole,
        ei.Family([], [], [], [["1 - gain/2"]]),
        ei.audit(INPUTS, p=2, max_states=4),
        ei.audit(INPUTS, plant=pole, max_states=4, within=(0, 0.5)),
        ei.audit(INPUTS, plant=PAPER, max_states=4, any_start=True),
    ]


def write_plan(u, name="plan.csv"):
    Path(name).write_text("\n".join(["u", *map(str, u)]))


def test_every_plant(cli):
    done = cli("audit good.csv -p 2 -N 4 -o rival.json --certificate proof.json")
    assert (done.status, "needs 26" in done.out) == (1, True)
    assert cli("simulate rival.json good.csv -o run.csv").status == 0
    assert cli("certify run.csv -N 4").status == 1
    assert cli("verify proof.json --data run.csv").status == 0

    write_plan([0, 0, 1, 0, 0])
    done = cli("audit plan.csv -p 1 -N 1 --json -o none.json --certificate proof.json")
    assert (done.status, done.json["plant"], done.json["cautions"]) == (0, None, [])
    assert not Path("none.json").exists()
    assert cli("verify proof.json").status == 0


def test_any_start(cli):
    done = cli("audit good.csv --plant paper -N 4 --any-start --certificate proof.json")
    assert done.status == 1 and "x3 = 1\n  or x2 + x3 = -2" in done.out
    assert "no certificate" in done.err and not Path("proof.json").exists()


def test_a_file_with_symbols(cli):
    write_plan(FOUR)
    Path("pole.json").write_text('{"A": [["a"]], "B": [[1]], "C": [[1]], "x0": [-2]}')
    done = cli("audit plan.csv --plant pole.json -N 1 --within -1,-0.5 --json")
    assert (done.status, done.json["exceptions"]) == (0, ["-1.5", "0"])
    assert all(hasattr(ei.audit(FOUR, p=1, max_states=1), key) for key in done.json)
    assert cli("audit plan.csv --plant pole.json -N 1 --within -1,0").status == 1

    write_plan([0, 0, 1, 0, 0])
    Path("open.json").write_text('{"A": 0, "B": "(a - b)^2 + 1", "C": 1}')
    assert cli("audit plan.csv --plant open.json -N 1").status == 4


def test_the_advice_on_bounds_helps(cli):
    done = cli("audit good.csv --plant plant.json -N 2")
    assert (done.status, "-L and -N of 3" in done.out) == (1, True)
    assert cli("audit good.csv --plant plant.json -L 3 -N 3").status == 0


@pytest.mark.parametrize(
    ("fields", "flags", "cause"),
    [
        ({"A": "sqrt(2)"}, "", "family.json: A: "),
        ({"B": [["a"], ["b"]]}, "", "B is 2 x 1"),
        ({"dt": 0}, "", "continuous"),
        ({"tsam": 0}, "", "continuous"),
        ({"output_offset": [1]}, "", "linear plants"),
        ({}, "-o out.json", "give -p"),
        ({}, "--digits 3", "--latex"),
        ({}, "--latex --digits 0", "at least 1"),
        ({}, "--within 0,x", "not a number"),
    ],
)
def test_bad_calls(cli, fields, flags, cause):
    write_plan(FOUR)
    Path("family.json").write_text(json.dumps({"A": "a", "B": 1, "C": 1} | fields))
    done = cli(f"audit --plant family.json -N 1 {flags} plan.csv")
    assert (done.status, cause in done.err) == (2, True), done.err


def wide_audits():
    draw = random.Random(0)
    floats = [[draw.uniform(-1, 1) for _ in range(2)] for _ in range(250)]
    A = [[0.9, 0.2, 0], [-0.1, 0.8, 0.15], [0.05, 0, 0.6]]
    decimal = ei.System(A, [[1, 0], [0, 0.5], [0.3, 1]], [[1, 0, 0], [0, 1, 0.2]])
    long = ei.Family([["(1 + 0.123*a)^5", "0.123456789*b"], [1, "a"]], [1, 0], [0, 1])
    return [
        ei.audit(floats, p=2, max_states=4, horizon=12),
        ei.audit([floats[:3], floats[3:7]], p=1, max_states=1),
        ei.audit(TWO, p=1, max_states=1, horizon=3),
        ei.audit(INPUTS, plant=decimal, max_states=4, any_start=True),
        ei.audit([1, 0, 2, 0, 1, 1, 3], plant=long, max_states=2),
    ]


def test_a_paper_gets_the_input_and_the_family_and_no_console_text():
    family = ei.Family(sympy.Symbol(r"\alpha"), "0.123456", 1, x0=-1)
    found = ei.audit([1, 0, "-1.23456", 2], plant=family, max_states=1, within=("0.712345", 0.99))
    whole, short = ei.latex(found), ei.latex(found, 3)
    assert all(part in whole for part in ("-1.23456", "0.123456", "0.712345", r"{c}\alpha\end"))
    assert all(part in short for part in ("-1.23 ", r"B \approx", "0.712$"))
    assert not re.search(r"[1-9](\.?[0-9]){2}\.?[1-9]|\.json|--|needs [0-9]|\.condition", short)
    assert "α" in str(found) and "alpha" not in str(found)


@pytest.mark.parametrize(
    ("name", "typeset"),
    [
        *((name, r"\alpha") for name in (r"\alpha", "alpha", "α")),
        *((name, r"\Omega_{1}") for name in (r"\Omega_{1}", "Ω₁", "Omega1")),
        (r"k_\theta", r"k_{\theta}"),
        (r"\hat{a}_2", r"\hat{a}_{2}"),
        ("gain", r"\mathit{gain}"),
        (r"\def", r"{{\backslash}\text{def}}"),
    ],
)
def test_names_of_symbols(name, typeset):
    assert rf"{{c}}{typeset}\end" in ei.latex(ei.Family(sympy.Symbol(name), 1, 1))


def test_a_yes_names_no_failure_that_cannot_happen():
    def shown(gain, **options):
        plant = ei.Family("1/2", gain, 1)
        return str(ei.audit([0, 0, 1, 0, 0], plant=plant, max_states=1, **options))

    for text in (shown("a^2 + 1"), shown("a^2 + b^2 + 1"), shown("a^2 + 1", within=(0, 1))):
        assert text.startswith("sufficient") and "none satisfies" in text and "where" not in text
    outside = shown("(a^2 + 1)*(a - 2)", within=(0, 1))
    assert "Outside the range, the plant itself is not minimal where\n  a = 2\nA family" in outside
    assert "a**2" not in shown("(a^2 + 1)*(a - 2)") + shown("(a^2 + b^2 + 1)*(a - 2)")


def test_several_runs_and_a_horizon(cli):
    Path("two.csv").write_text("run,u\n1,1\n1,0\n1,0\n1,2\n2,0\n2,1\n2,3\n")
    done = cli("audit two.csv -p 1 -N 1 --certificate proof.json")
    assert (done.status, "7 samples in 2 runs" in done.out) == (0, True)
    assert cli("verify proof.json --data two.csv").status == 0

    done = cli("audit two.csv -p 1 -N 1 --horizon 3 -o plant.json --certificate proof.json --json")
    assert (done.status, done.json["runs"], done.json["horizon"]) == (1, 2, 3)
    assert cli("simulate plant.json two.csv -o run.csv").status == 0
    done = cli("certify run.csv -N 1 --horizon 3 --json")
    assert (done.status, done.json["spans_horizon"]) == (0, False)
    assert cli("verify proof.json --data run.csv").status == 0
    assert cli("audit two.csv --plant plant.json -N 1 --horizon 3").status == 1
    assert "Every run is taken to start from x0" in cli("audit two.csv --plant heater -N 2").out


def test_the_state_after_a_gap_is_not_guessed(cli):
    Path("cut.csv").write_text("t,u\n0,1\n1,0\n2,2\n7,0\n8,1\n9,3\n")
    done = cli("audit cut.csv --gaps split --plant heater -N 2")
    assert (done.status, "after a gap" in done.err) == (2, True)
    assert cli("audit cut.csv --gaps split --plant heater -N 2 --any-start").status == 1


def test_files_are_written_though_nobody_reads_the_output(tmp_path):
    write_plan(FOUR, tmp_path / "plan.csv")
    reader, writer = os.pipe()
    os.close(reader)
    call = "-u -m exactid audit plan.csv -p 1 -N 1 -o plant.json --certificate proof.json"
    subprocess.run([sys.executable, *call.split()], cwd=tmp_path, stdout=writer)
    os.close(writer)
    assert ei.verify(tmp_path / "proof.json")
    assert ei.read_model(tmp_path / "plant.json").n == 1


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_fits_a_column_whatever_the_names(tmp_path):
    names = ["λ_1", "k_p_2", "温度", "50%_{", r"\undefined", "xscr", "theta2", "omicron", "ο", "$"]
    plants = [ei.Family(symbol, 1, 1, x0=-1) for symbol in map(sympy.Symbol, names)]
    audits = [ei.audit(FOUR, plant=plant, max_states=1, within=(-1e-30, "1/3")) for plant in plants]
    audits += [*stored_values()[2:], ei.audit([0], p=1, max_states=0), *wide_audits()]
    parts = [ei.latex(found, digits) for found in audits for digits in (None, 3)]
    parts += map(ei.latex, plants)
    assert r"\lambda_{1}" in parts[0] and "0.618034}" in parts[0] and "0.618}" in parts[1]
    assert overfull(parts, tmp_path) == []


def test_stored_files_open():
    assert ei.verify(FIXTURES / "v3" / "audit-sufficient.json").claim == "sufficient"
    stored = pickle.loads((FIXTURES / "v3" / "audit.pickle").read_bytes())
    assert stored[:2] == stored_values()[:2]
    every, pole, start = stored[2:]
    assert not ei.certify(every.plant.simulate(every.u), max_states=4)
    assert (pole.sufficient, round(float(pole.exceptions[0]), 3)) == (True, -2.52)
    assert "x2 + x3 = -2" in str(start)


def test_values_pickle_without_inner_classes():
    for value in stored_values():
        content = pickle.dumps(value)
        copy = pickle.loads(content)
        assert (copy, hash(copy), str(copy)) == (value, hash(value), str(value))
        assert not any(name in content for name in (b"audits.minors", b"audits.roots", b"mpoly"))
        assert value._repr_latex_()
        with pytest.raises(AttributeError):
            value.m = 1


def test_very_long_numbers_are_shown_and_kept():
    found = ei.audit(FOUR, plant=ei.Family("a - 1e-2200", 1, 1, x0=-1), max_states=1)
    assert len(str(found)) < 600 and "0.618034" in ei.latex(found)
    result = found.as_dict()
    assert min(map(len, [result["condition"], *result["exceptions"]])) > 4400
    assert result["failures"][0]["near"][1] == "0.61803398874989485"
