import gc
import json
import os
from typing import NamedTuple

import pytest

import exactid as ei
from exactid.cli.main import main

from .cases import BAD, GOOD, PAPER

os.environ["MPLBACKEND"] = "Agg"
os.environ["EXACTID_PROGRESS"] = "0"
os.environ.setdefault("OMP_NUM_THREADS", "1")  # The workers use the cores already.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # Or each subprocess compiles all anew.


def pytest_collection_finish():
    gc.freeze()  # Or every full collection walks through thousands of tests.


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs a command line in a folder that holds good.csv, bad.csv and plant.json."""
    monkeypatch.chdir(tmp_path)
    ei.write_trajectory("good.csv", GOOD)
    ei.write_trajectory("bad.csv", BAD)
    ei.write_system("plant.json", PAPER)

    def run(line, *more):
        try:
            status = main([*line.split(), *map(str, more)])
        except SystemExit as stop:
            status = stop.code
        return Result(status, *capsys.readouterr())

    return run
