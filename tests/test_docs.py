"""The examples that people read really run."""

import doctest
import importlib
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest

import exactid as ei
from exactid.cli import COMMANDS

from .cases import ROOT

EXAMPLES, REFERENCE = ROOT / "paper_examples", ROOT / "docs" / "reference"
PAGES = [
    ROOT / "README.md",
    EXAMPLES / "README.md",
    ROOT / "notebooks" / "README.md",
    *sorted((ROOT / "docs").rglob("*.md")),
]


def text(path):
    return path.read_text(encoding="utf-8")


def blocks(page, language):
    return "".join(re.findall(rf"^```{language}\n(.*?)^```", text(page), re.MULTILINE | re.DOTALL))


def pages_with(language):
    chosen = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", chosen, ids=lambda page: page.name)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    for folder in ("paper_examples", "exactid/certificates"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")


@pages_with("console")
def test_sessions(page, checkout):
    for entry in re.split(r"^\$ ", blocks(page, "console"), flags=re.MULTILINE)[1:]:
        command, _, expected = entry.partition("\n")
        done = subprocess.run(command, shell=True, capture_output=True, encoding="utf-8")
        assert done.returncode in (0, 1)
        assert "Traceback" not in done.stderr
        assert doctest.OutputChecker().check_output(expected, done.stdout, doctest.ELLIPSIS), (
            command
        )


@pages_with("pycon")
def test_python_examples(page, checkout):
    examples = doctest.DocTestParser().get_doctest(blocks(page, "pycon"), {}, page.name, None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0


@pages_with("json")
def test_system_examples(page, tmp_path):
    (tmp_path / "system.json").write_text(blocks(page, "json"))
    assert ei.read_system(tmp_path / "system.json").is_minimal


def test_the_manual_lists_every_name_and_command():
    names = re.findall(
        r"`(\w+)`", "".join(re.findall(r"^\|.*", text(REFERENCE / "python.md"), re.M))
    )
    assert sorted([*names, "__version__"]) == sorted(ei.__all__)
    table = text(REFERENCE / "commands.md").partition("| command | answers |")[2].split("\n\n")[0]
    assert sorted(re.findall(r"`(\w+)`", table)) == sorted(COMMANDS)


@pytest.mark.parametrize(
    ("html", "broken"),
    [
        ('<a href="b.html#there"><a href="#here" id="here"><a href="https://arxiv.org">', 0),
        ('<a href="c.html">', 1),
        ('<a href="b.html#nowhere">', 1),
        ('<img src="absent.png">', 1),
        ('<script src="https://example.org/math.js"></script>', 1),
    ],
)
def test_the_site_may_have_no_broken_link_and_load_nothing_from_outside(html, broken, tmp_path):
    (tmp_path / "a.html").write_text(html)
    (tmp_path / "b.html").write_text('<p id="there">')
    build = runpy.run_path(str(ROOT / "docs" / "build.py"))
    assert len(list(build["broken_links"](tmp_path))) == broken


def test_links_and_names():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#]+)", text(page)):
            assert (page.parent / target).exists(), (page.name, target)
    tests = "".join(map(text, (ROOT / "tests").rglob("test_*.py")))
    for name in re.findall(r"`(test_\w+)`", "".join(map(text, PAGES))):
        assert f"def {name}(" in tests


@pytest.mark.parametrize(
    "call", ["section_7_1.py", "section_7_2.py", "section_8.py", "large_run.py -T 690"]
)
def test_a_script_agrees_with_the_paper(call, tmp_path):
    script, *arguments = call.split()
    command = [sys.executable, EXAMPLES / script, *arguments]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert (done.returncode, b"computed" in done.stdout) == (0, True), done.stderr


def test_the_stored_large_system_is_the_generated_one(monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES)
    script = importlib.import_module("large_run")
    assert script.generate(*script.SIZES[5850][:2]) == ei.read_model(EXAMPLES / "section_8.json")


def kinds_of_output(notebook):
    cells = [cell.get("outputs", []) for cell in notebook.cells]
    return [{kind for out in outputs for kind in out.get("data", ["text"])} for outputs in cells]


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda p: p.stem)
def test_a_notebook_runs_and_is_stored_with_its_outputs(path, tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND")
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    notebook = nbformat.read(path, as_version=4)
    stored = kinds_of_output(notebook)
    nbclient.NotebookClient(notebook, timeout=300).execute(cwd=tmp_path)
    assert kinds_of_output(notebook) == stored
