"""The check that display calls no solver can fail."""

import pytest

from .cases import ROOT

tomllib = pytest.importorskip("tomllib")
pytest.importorskip("importlinter")


def broken():
    from .layers import ValuesOnly

    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    (options,) = (c for c in settings["tool"]["importlinter"]["contracts"] if "solvers" in c)
    contract = ValuesOnly("", {"root_packages": ["exactid"]}, options)
    return contract.check(None, False).metadata["broken"]


def test_display_imports_values_only(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert broken() == []


@pytest.mark.parametrize(
    "line",
    [
        "from ..reports.report import Report, certify",
        "from ..identification.informativity import theorem_4",
        "from ..inexact.pointwise.ranks import ProvenRanks",
        "from ..inexact import search",
        "from .. import certify",
        "import exactid",
        "import exactid.reports.advice.adviser",
        "def late():\n    from ..reports.fit import fit",
    ],
)
def test_a_planted_solver_is_found(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "exactid" / "display").mkdir(parents=True)
    (tmp_path / "exactid" / "display" / "planted.py").write_text(line)
    assert len(broken()) == 1
