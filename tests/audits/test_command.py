"""``exactid audit``, its LaTeX, and what it stores."""

import json
import pickle
import shutil
import subprocess
from pathlib import Path

import pytest
import sympy

import exactid as ei

from ..cases import FIXTURES, INPUTS, PAPER

FOUR = [1, 0, -1, 2]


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


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_whatever_the_names(tmp_path):
    names = ["λ_1", "k_p_2", "温度", "50%_{", r"\undefined", "xscr", "theta2", "omicron", "ο", "$"]
    plants = [ei.Family(symbol, 1, 1, x0=-1) for symbol in map(sympy.Symbol, names)]
    audits = [ei.audit(FOUR, plant=plant, max_states=1, within=(-1e-30, "1/3")) for plant in plants]
    audits += [*stored_values()[2:], ei.audit([0], p=1, max_states=0)]
    parts = [ei.latex(found, digits) for found in audits for digits in (None, 3)]
    parts += [plant._repr_latex_() for plant in plants]
    assert r"\lambda_{1}" in parts[0] and "0.618034," in parts[0] and "0.618," in parts[1]
    body = "\n\n".join(parts)
    page = (
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    )
    (tmp_path / "audit.tex").write_text(page, encoding="ascii")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "audit.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert done.returncode == 0 and b"Overfull" not in done.stdout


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
