import gc
import json
import os
import sys
from typing import NamedTuple

import pytest

import exactid as ei
from exactid.cli.main import main
from exactid.inexact.search import float_record

from .cases import BAD, GOOD, PAPER

os.environ["MPLBACKEND"] = "Agg"
os.environ["EXACTID_PROGRESS"] = "0"
os.environ.setdefault("OMP_NUM_THREADS", "1")  # The workers use the cores already.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # Or each subprocess compiles all anew.


def pytest_collection_finish():
    gc.freeze()  # Or every full collection walks through thousands of tests.


@pytest.fixture
def without_extras(monkeypatch):
    """NumPy, SciPy and openpyxl cannot be imported, and nothing of theirs is at hand."""
    extras = ("numpy", "scipy", "openpyxl")
    for name in [*extras, *(name for name in sys.modules if name.partition(".")[0] in extras)]:
        monkeypatch.setitem(sys.modules, name, None)
    for lazy in (float_record.np, float_record.linalg, float_record.optimize, float_record.sparse):
        for name in set(vars(lazy)) - {"_module"}:  # what earlier tests have loaded
            monkeypatch.delattr(lazy, name)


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
