"""``exactid states``, and what it shows: text, JSON, proofs and pictures."""

import shutil
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import exactid as ei

from ..cases import FIXTURES
from ..display.test_proofs import overfull
from . import reference as ref
from .reference import NO_GAIN, ONE_GAIN, PURPOSES


@pytest.fixture
def states(cli):
    shutil.copy(FIXTURES / "v4" / "states.csv", "log.csv")
    Path("clash.csv").write_text("x\n1\n0.5\n0.26\n")
    return lambda line: cli(f"states {line}")


def test_the_table_and_its_json(states):
    shown, document = states("log.csv"), states("log.csv --json").json
    assert shown.status == 0 and "K = [-1, -0.5]" in shown.out
    assert tuple(document["purposes"]) == PURPOSES
    for purpose, entry in document["purposes"].items():
        one = states(f"log.csv --for {purpose} --json")
        assert (one.json, one.status) == (entry, int(entry["verdict"] != "informative"))
        assert {"verdict", "K", "plant", "next_input", "cautions"} <= set(entry)
    assert document["purposes"]["stabilization"]["K"] == [["-1", "-0.5"]]


def test_inconsistent_data_lead_to_a_bound_that_works(states):
    assert states("clash.csv").status == states("clash.csv --for stability").status == 3
    assert "--disturbance 0.0067" in " ".join(states("clash.csv").out.split())
    statuses = [states(f"clash.csv --disturbance {W}").status for W in (0, 0.0066, 0.0067, 1)]
    assert statuses == [3, 3, 0, 4]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--for lqr", "purpose must be"),
        ("--disturbance -1", "at least 0"),
        ("--disturbance 1e", "not a number"),
        ("--disturbance 1 --for deadbeat", "--for stabilization"),
        ("clash.csv", "run 2 has n = 1"),
        ("--states x3", "no column"),
        ("--certificate log.csv", "overwrite"),
    ],
)
def test_bad_calls_exit_2(states, flags, words):
    result = states(f"log.csv {flags}")
    assert (result.status, result.out) == (2, "") and words in result.err


@pytest.mark.parametrize("flags", ["", "--for deadbeat", "--disturbance 0.01"])
def test_files_are_written_and_verified(states, cli, flags):
    states(f"log.csv {flags} --certificate p.json --plot p.svg")
    assert "<svg" in Path("p.svg").read_text()
    assert cli("verify p.json --data log.csv").status == 0
    assert cli("verify p.json --data clash.csv").status == 1


def test_without_a_proof_or_a_plant_no_file_is_written(states):
    assert "undecided" in states("clash.csv --disturbance 1 --certificate p.json").err
    assert "no plant fits" in states("clash.csv --plot p.png").err
    assert not list(Path().glob("p.*"))


def results():
    """Every kind of answer and witness."""
    decimal = [["0.9", "0.2", 0], ["-0.1", "1.8", "0.15"], ["0.05", 0, "0.6"]]
    plant = ei.System(decimal, [[1, 0], [0, "0.5"], ["0.3", 1]], ref.eye(3).tolist())
    run = plant.simulate([[t * t % 5 - 2, t % 3] for t in range(15)], [1, -1, "0.5"])
    records = [NO_GAIN, ONE_GAIN, run[:5], run, ei.StateData([1]), ei.StateData([1, 0.5, 0.26])]
    records += map(ref.small_case, range(12))
    for data in records:
        yield from (overview := ei.state_overview(data), *overview.values())
    for data in (ONE_GAIN, ref.noisy_case(5)[2]):
        yield from (ei.informative_for(data, PURPOSES[4], W) for W in (1e-9, 1e-3, 1))


def test_every_result_shows_itself():
    for found in results():
        assert max(map(len, str(found).splitlines())) <= 88 and found._repr_latex_()
        if isinstance(found, ei.StateReport) and found.verdict != "undecided":
            assert "Proof" in ei.latex_proof(found) and found.reason


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_every_proof_fits_a_column(tmp_path):
    assert overfull(list(map(ei.latex, results())), tmp_path) == []


def test_the_pictures_show_many_plants_and_one_closed_loop():
    found = ei.informative_for(ONE_GAIN, "stabilization")
    many, one = ei.plot_plants(found, Figure().add_subplot()).lines
    assert max(abs(complex(*z)) for z in many.get_xydata()) > 1
    assert [abs(complex(*z)) ** 2 for z in one.get_xydata()] == pytest.approx([0.75, 0.75])
    *fan, closed, recorded = ei.plot_state_plane(found, Figure().add_subplot()).lines
    assert len({tuple(line.get_xydata()[1]) for line in fan}) == len(fan) > 20
    assert closed.get_xydata()[:2].tolist() == [[-0.25, 1], [-0.625, 0.25]]
    assert recorded.get_xydata().tolist() == [list(x) for x in ONE_GAIN.x]
