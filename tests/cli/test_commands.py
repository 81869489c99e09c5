import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import exactid as ei
from exactid.cli.main import COMMANDS
from exactid.design import section_7
from exactid.support import progress
from exactid.systems.statespace import Simulator

from ..cases import FIXTURES, GOOD, OFFSET, PAPER


def test_paper(cli):
    status, out, _ = cli("paper -o run.csv")
    assert status == 0
    assert "u(6) lies inside" in out
    assert ei.read_trajectory("run.csv") == GOOD
    assert cli("paper --json").json["agrees"]


def test_paper_fails_if_a_figure_differs(cli, monkeypatch):
    monkeypatch.setitem(section_7._RANKS, (1, 8), 6)
    status, out, _ = cli("paper")
    assert (status, out.count("DIFFERS")) == (1, 1)


@pytest.mark.parametrize(("name", "T"), [("four-tank", 18), ("batch-reactor", 15)])
def test_the_main_job(name, T, cli):
    shutil.copy(FIXTURES / f"{name}.json", "true.json")
    assert cli("experiment true.json -L 6 -N 6 -o run.csv --json").json["samples"] == T
    assert cli("certify run.csv -L 6 -N 6 --certificate proof.json").status == 0
    assert cli("verify proof.json --data run.csv").status == 0
    assert cli("verify proof.json --data good.csv").status == 1
    shown = cli("identify run.csv -L 6 -N 6 -o model.json").out
    assert ("u1 -> y1:  0.017/(z - 0.921)" in shown) == (name == "four-tank")
    assert cli("compare model.json true.json --certificate proof.json").status == 0
    assert cli("verify proof.json --json").json["claim"] == "isomorphic"
    S = cli("compare true.json model.json --json").json["S"]
    assert ei.read_system("model.json").change_basis(S) == ei.read_system("true.json")
    assert cli("simulate model.json run.csv").out == Path("run.csv").read_text()


@pytest.mark.parametrize("command", ["certify", "identify"])
@pytest.mark.parametrize(
    ("call", "status", "verdict"),
    [
        ("good.csv -L 4 -N 4", 0, "informative"),
        ("bad.csv --max-lag 4 --max-states 4", 1, "not_informative"),
        ("good.csv -N 2", 3, "inconsistent"),
    ],
)
def test_verdicts(command, call, status, verdict, cli):
    assert cli(f"{command} {call}").status == cli(f"{command} {call} --latex").status == status
    result = cli(f"{command} {call} --json").json
    assert (result["verdict"], result["samples"]) == (verdict, 14)
    assert {"lag", "states", "depth", "rank", "required_rank", "spare_samples", "reason"} <= {
        *result
    }


def test_certify_shows_a_small_pair_and_points_to_a_large_one(cli):
    assert "Continue with u" in cli("certify bad.csv -N 4").out
    ei.write_trajectory("wide.csv", ei.Trajectory([[1] * 20], [1]))
    assert "--counterexample" in cli("certify wide.csv -N 4").out
    assert "second" in cli("certify wide.csv -N 4 --counterexample --json").json["counterexample"]


def test_without_a_witness_nothing_is_written(cli):
    for name, A in (("a", [[0, 0], [0, 0]]), ("b", [[0, 1], [0, 0]])):
        ei.write_system(f"{name}.json", ei.System(A, [0, 0], [0, 0]))
    status, _, err = cli("compare a.json b.json --certificate proof.json")
    assert (status, os.path.exists("proof.json")) == (4, False)
    assert "no proof was written" in err
    assert cli("compare a.json plant.json").status == 1


def test_a_live_run_survives_a_restart(cli):
    tank, log = ei.read_model(FIXTURES / "four-tank.json"), Path("log.csv")
    log.write_text("u1,u2,y1,y2\n")
    for most in (7, 99):  # Nothing but the log is carried from the first sitting to the second.
        plant = tank.plant()
        for u in ei.read_trajectory(log).u:
            plant(u)
        for _ in range(most):
            answer = cli("next log.csv -L 6 -N 6 --levels 0,1 --json").json
            if answer["done"]:
                break
            assert set(answer["input"]) <= {"0", "1"}
            row = [*answer["input"], *map(str, plant(answer["input"]))]
            log.write_text(log.read_text() + ",".join(row) + "\n")
    assert (len(ei.read_trajectory(log)), answer["input"]) == (18, None)
    assert ei.isomorphism(ei.identify(ei.read_trajectory(log), max_states=6), tank)


def test_next(cli):
    ei.write_trajectory("log.csv", GOOD[:13])
    ei.write_trajectory("offset.csv", OFFSET)
    assert "set to avoid: u1 + u2 = -2" in cli("next log.csv -N 4 --levels -1,1").out
    assert cli("next log.csv -N 4 --levels 2,3 --levels -7,-8 --json").json["input"][1][0] == "-"
    assert "suffice" in cli("next good.csv -N 4").out
    assert not cli("next good.csv -N 4 --validation 1 --json").json["done"]
    assert cli("next offset.csv -N 1").status == 3


def test_experiment_options(cli):
    def samples(flags):
        return cli(f"experiment plant.json -L 4 -N 4 --json {flags}").json["samples"]

    assert [samples(f"--method {m}") for m in ("shortest", "fixed-depth", "persistent")] == [
        14,
        17,
        26,
    ]
    assert samples("--guided --seed 1 --validation 3") == 17
    assert "outside L = 1" in cli("experiment plant.json -N 1").err


def test_an_interrupt_leaves_the_samples(cli, monkeypatch):
    step, calls = Simulator.step, iter(range(99))

    def interrupted(self, u):
        if next(calls) == 5:
            raise KeyboardInterrupt
        return step(self, u)

    monkeypatch.setattr(Simulator, "step", interrupted)
    assert cli("experiment plant.json -N 4 -o run.csv").status == 130
    assert len(ei.read_trajectory("run.csv")) == 5


def test_progress_goes_to_standard_error(cli, monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "REFRESH_SECONDS", 0)
    assert cli("experiment plant.json -N 4 --json").err == ""
    monkeypatch.setenv("EXACTID_PROGRESS", "1")
    result = cli("experiment plant.json -N 4 --json")
    assert "\rexperiment: sample 9" in result.err
    assert result.json["samples"] == 14


def test_map_and_simulate(cli):
    assert re.search(r"\n +3 +x +x +x +11 +14 +14", cli("map good.csv").out)
    assert len(cli("map good.csv -L 1 -N 2 --json").json["cells"]) == 6
    Path("inputs.txt").write_text("1 0\n0 1\n")
    assert cli("simulate plant.json inputs.txt --json").json["y"] == [["2", "1"], ["2", "0"]]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("", "required"),
        ("certify good.csv", "at least one bound"),
        ("certify good.csv -N 1000000000", "limit"),
        ("certify good.csv -N -1", "whole number"),
        ("certify missing.csv -N 4", "missing.csv"),
        ("certify . -N 4", "cannot read"),
        ("certify plant.json -N 4", "looks like JSON"),
        ("certify good.csv -N 4 --certificate good.csv", "overwrite"),
        ("certify good.csv -N 4 --plot picture.doc", ".png"),
        ("identify good.csv -N 4 -o no/model.json", "folder"),
        ("experiment good.csv -N 4", "line 1"),
        ("experiment plant.json -N 4 --levels 1", "two different values"),
        ("experiment plant.json -N 10000", "limit"),
        ("experiment plant.json -N 4 -o run.xlsx", "not .xlsx"),
        ("next new.csv -N 4", "header"),
        ("simulate plant.json good.csv --inputs u1", "2 inputs"),
        ("verify plant.json", "not a certificate"),
    ],
)
def test_bad_calls(call, words, cli):
    status, out, err = cli(call)
    assert (status, out) == (2, "")
    assert words in err


@pytest.mark.parametrize("command", [name for name in COMMANDS if name != "playground"])
def test_each_help_has_an_example_that_runs(command, cli):
    for name in ("run.csv", "inputs.csv"):
        shutil.copy("good.csv", name)
    long = PAPER.simulate(ei.persistent_input(m=2, order=20))
    for name in ("log.csv", "plan.csv", "fresh.csv"):
        ei.write_trajectory(name, long)
    cli("certify run.csv -N 4 --certificate proof.json")
    shutil.copy("plant.json", "model.json")
    if command == "states":
        ei.write_trajectory("log.csv", ei.examples.batch_reactor.simulate(GOOD.u))
    example = cli(f"{command} --help").out.split("example:\n  exactid ")[1]
    assert cli(example).status == 0


@pytest.mark.parametrize("call", ["certify good.csv -N 4", "next bad.csv -N 4"])
def test_quick_commands_never_import_sympy(call, cli):
    command = [sys.executable, "-X", "importtime", "-m", "exactid", *call.split()]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert not re.search(r"\b(sympy|numpy|matplotlib)\b", done.stderr)


def test_an_ascii_terminal(cli):
    environment = {**os.environ, "PYTHONIOENCODING": "ascii"}
    command = [sys.executable, "-m", "exactid", "paper"]
    done = subprocess.run(command, capture_output=True, env=environment, check=True)
    assert b"A = [0  1  0]" in done.stdout


def test_a_plan_alone_cannot_be_compared_with_the_proof_that_it_fails(cli, tmp_path):
    (tmp_path / "plan.csv").write_text("u\n0\n0\n1\n0\n0\n")
    cli("audit plan.csv -p 1 -N 1 --horizon 4 --certificate proof.json")
    refused = cli("verify proof.json --data plan.csv")
    assert (refused.status, "the plan alone cannot be compared" in refused.err) == (2, True)


def test_a_forgotten_name_after_simulate_o_loses_no_input(cli, tmp_path):
    first = (tmp_path / "bad.csv").read_bytes()
    for _ in range(2):
        assert cli("simulate plant.json -o bad.csv good.csv").status == 0
        assert (tmp_path / "bad.csv.bak").read_bytes() == first
    cli("simulate plant.json bad.csv -o good.csv")
    assert not (tmp_path / "good.csv.bak").exists()


def test_identify_saves_a_sample_time_that_is_given(cli):
    cli("identify good.csv -N 4 --sample-time 0.25 -o model.json")
    model = ei.read_model("model.json")
    assert (model.dt, model.explains(GOOD)) == (0.25, True)


@pytest.mark.parametrize("keyword", ["at_rest", "offset"])
def test_an_assumption_is_not_text(keyword):
    with pytest.raises(ei.InputError, match=f"{keyword} must be True or False"):
        ei.certify(GOOD, max_states=4, **{keyword: "no"})
    assert ei.certify(GOOD, max_states=4, **{keyword: None})
