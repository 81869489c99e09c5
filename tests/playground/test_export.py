"""What the export does to folders and without its tools. test_page.py runs a real one."""

import os
import sys
from pathlib import Path

import pytest

from exactid.playground import export


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@pytest.fixture
def downloads(monkeypatch):
    monkeypatch.setattr(export, "_download", lambda: {"pyodide.js": b""})


def test_a_folder_with_other_things_is_left_alone(cli, downloads):
    Path("index.html").write_text("mine")
    before = contents(".")
    for target, words in ((".", "holds other things"), ("index.html", "it is a file")):
        status, _, err = cli(f"playground --export {target}")
        assert (status, words in err) == (2, True)
    assert contents(".") == before


def test_an_earlier_export_is_renewed_and_keeps_what_was_added(cli, downloads):
    Path("site/.git").mkdir(parents=True)
    assert cli("playground --export site").status == 0
    Path("site/CNAME").write_text("mine")
    before = contents("site")
    Path("site/main.js").write_text("older")
    assert cli("playground --export site").status == 0
    assert contents("site") == before


def test_without_npm(cli, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    status, _, err = cli("playground --export site")
    assert (status, "install Node.js" in err, os.path.exists("site")) == (2, True, False)


@pytest.mark.parametrize("broken", ["npm", "pip"])
def test_without_the_network(broken, cli, monkeypatch):
    scripts = {"npm": "", "pip": "", broken: "exit('no route to the registry')"}
    clients = [[sys.executable, "-c", script] for script in scripts.values()]
    monkeypatch.setattr(export, "_clients", lambda: clients)
    status, _, err = cli("playground --export site")
    assert (status, os.path.exists("site")) == (2, False)
    assert f"{broken} could not download" in err
    assert "no route to the registry" in err
