import re
from fractions import Fraction
from pathlib import Path

import pytest

import exactid as ei

from .. import planted
from ..inexact.pointwise.test_bounded import NOISY


@pytest.fixture
def run(cli):
    ei.write_trajectory("noisy.csv", NOISY)
    return cli


@pytest.mark.parametrize("command", ["certify", "identify", "next"])
@pytest.mark.parametrize(("error", "status"), [("auto", 0), ("1e-6", 3), ("3e-4", 4)])
def test_exit_codes(run, command, error, status):
    result = run(f"{command} noisy.csv -N 2 --error {error}")
    assert result.status == status
    assert "outputs within" in result.out


@pytest.mark.parametrize("command", ["certify", "identify", "next", "orders"])
@pytest.mark.parametrize(
    ("flag", "words"),
    [
        ("--error -1", "--error must not be negative"),
        ("--error=-1e-3", "--error must not be negative"),
        ("--error tiny", "--error: 'tiny' is not a number"),
        ("--input-error 1,2", "--input-error has 2 values for 1 input"),
    ],
)
def test_bad_bounds(run, command, flag, words):
    result = run(f"{command} noisy.csv -N 2 {flag}")
    assert (result.status, result.out) == (2, "")
    assert words in result.err


def test_identify_gives_intervals_and_the_exact_misfit(run):
    found = run("identify noisy.csv -N 4 --error 5e-4 --json -o model.json").json
    assert Fraction(found["misfit"]) == planted.largest_error(ei.read_model("model.json"), [NOISY])
    (law,) = found["intervals"]
    true = {("y1", 1): "1.6", ("y1", 0): "-0.63", ("u1", 0): "0.03"}
    assert (law["signal"], law["shift"], len(law["terms"])) == ("y1", 2, 5)
    for term in law["terms"]:
        value = Fraction(true.get((term["signal"], term["shift"]), 0))
        assert Fraction(term["low"]) < value < Fraction(term["high"])
    assert (found["error"], found["states_at_least"]) == (["0.0005"], 2)
    assert (
        "every smallest system that fits obeys" in run("identify noisy.csv -N 4 --error auto").out
    )


def test_an_undecided_verdict_has_no_proof(run):
    result = run("certify noisy.csv -N 2 --error 3e-4 --certificate proof.json")
    assert (result.status, Path("proof.json").exists()) == (4, False)
    assert "nothing to prove" in result.err


def test_a_short_record_has_a_proof_and_no_pair(run):
    ei.write_trajectory("short.csv", NOISY[:8])
    result = run("certify short.csv -N 4 --error 5e-4 --counterexample --certificate proof.json")
    assert result.status == 1
    assert "only worked out for exact data" in result.err
    assert run("verify proof.json --data short.csv").status == 0


def test_next_warns_before_and_when_it_is_done(run):
    ei.write_trajectory("log.csv", NOISY[:13])
    assert "--error" in run("next log.csv -N 4").out.splitlines()[0]
    assert "--error" in run("next log.csv -N 4 --json").json["reason"]
    assert "look rounded" in run("next log.csv -N 4 --validation 5").err


def test_experiment_rounds_the_outputs(run):
    found = run("experiment four_tank -N 6 --error 5e-7 --json -o log.csv --plot log.png").json
    assert (found["verdict"], found["states"], found["samples"]) == ("informative", 4, 18)
    data = ei.read_trajectory("log.csv")
    assert all(y * 10**6 % 1 == 0 for sample in data.y for y in sample)
    assert 0 < planted.largest_error(ei.examples.four_tank, [data]) <= Fraction("5e-7")


def test_orders(run):
    line = "orders noisy.csv -N 3 --json --pick 2 -o model.json --certificate p.json --plot p.png"
    rows = run(line).json["orders"]
    assert [row["states"] for row in rows] == [0, 1, 2, 3]
    assert Fraction(rows[2]["misfit"]) <= Fraction("5e-4") < Fraction(rows[1]["floor"])
    error = planted.largest_error(ei.read_model("model.json"), [NOISY])
    assert error == Fraction(rows[2]["misfit"])
    assert run("verify p.json --data noisy.csv").status == 0
    assert "at least 2 states" in " ".join(run("orders noisy.csv -N 2").out.split())
    assert "--pick" in run("orders noisy.csv -N 2 -o other.json").err
    assert run("orders noisy.csv -N 2 --pick 3").status == 2


def test_a_decimal_comma_is_not_taken_for_two_bounds(run):
    result = run("certify good.csv -N 4 --error 0,001")
    assert (result.status, "with a point" in result.err) == (2, True)


def test_identify_shows_poles_and_intervals_and_proves_them(run):
    line = "identify noisy.csv -N 2 --error auto"
    poles = re.search("poles.*: (.*)", run(f"{line} --certificate proof.json").out)[1]
    assert sorted(round(float(x.strip(" ~")), 2) for x in poles.split(",")) == [0.7, 0.9]
    assert ei.verify("proof.json").claim == "informative"
    assert "Every smallest system that fits obeys" in run(f"{line} --latex").out
