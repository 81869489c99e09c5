"""No model, proof or picture takes the place of samples."""

import os
from pathlib import Path

import pytest

import exactid as ei

from ..cases import BOUNDS, FIXTURES, GOOD, PAPER
from ..files.samples import COLUMNS, lines, npy, npz, workbook

SAMPLES = {path.name: path.read_bytes() for path in sorted((FIXTURES / "instruments").iterdir())}
SAMPLES |= {
    "npz": npz(**COLUMNS),
    "npy": npy(COLUMNS["u"]),
    "xlsx": workbook(data=[["u", "y"], [1, 2]]),
    "utf-16": ("u,y\n" + lines("{u},{y}")).encode("utf-16"),
    "labelled rows": lines("a {u} {y}").encode(),
    "one column": b"u\r-.5\r",
    "truth values": b"u,y\nTRUE,FALSE\n",
    "angle brackets": b"<u>,<y>\n1,2\n",
}


@pytest.mark.parametrize("name", SAMPLES)
def test_samples_in_any_format_are_kept(name, tmp_path):
    (path := tmp_path / "log").write_bytes(SAMPLES[name])
    with pytest.raises(ei.InputError, match="seems to hold samples"):
        ei.write_system(path, PAPER)
    assert path.read_bytes() == SAMPLES[name]


def test_a_proof_through_a_link(tmp_path):
    ei.write_trajectory(tmp_path / "log.csv", GOOD)
    (tmp_path / "proof.json").symlink_to("log.csv")
    with pytest.raises(ei.InputError, match="seems to hold samples"):
        ei.write_certificate(tmp_path / "proof.json", ei.certify(GOOD, **BOUNDS))


@pytest.mark.parametrize(
    "line",
    [
        "fit -N 1 -o run.png good.csv",
        "identify -N 4 -o run.png good.csv",
        "certify -N 4 --certificate run.png good.csv",
        "experiment plant.json -N 4 --plot run.png",
    ],
)
def test_a_forgotten_name(line, cli):
    before = Path("bad.csv").rename("run.png").read_bytes()
    done = cli(line)
    assert (done.status, done.out, Path("run.png").read_bytes()) == (2, "", before)
    assert "run.png, which seems to hold samples" in done.err


@pytest.mark.parametrize(
    "line",
    [
        "identify good.csv -N 4 -o model.json --certificate proof.json",
        "experiment plant.json -N 4 -o run.csv",
        "simulate plant.json good.csv -o run.csv",
        *(f"simulate plant.json good.csv --plot a.{x}" for x in ("png", "pdf", "svg")),
    ],
)
def test_a_command_may_be_repeated(line, cli):
    assert cli(line).status == cli(line).status == 0


@pytest.mark.parametrize("old", [b"", b"an old model", '{"A": 1}'.encode("utf-16")])
def test_other_files_are_replaced(old, tmp_path):
    (path := tmp_path / "model.json").write_bytes(old)
    ei.write_system(path, PAPER)
    assert ei.read_model(path) == PAPER


@pytest.mark.parametrize("name", ["new/", "new/.", "bad.csv/"])
def test_the_name_of_a_folder(name, cli):
    before = sorted(os.listdir()), Path("bad.csv").read_bytes()
    done = cli(f"identify good.csv -N 4 -o {name}")
    assert (done.status, "folder" in done.err) == (2, True)
    with pytest.raises(ei.InputError, match="folder"):
        ei.write_trajectory(name, GOOD)
    assert (sorted(os.listdir()), Path("bad.csv").read_bytes()) == before
