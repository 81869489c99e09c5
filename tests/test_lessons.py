"""How the lessons hang together. test_docs.py runs them."""

import re

import nbformat
import pytest

from .cases import ROOT

LESSONS = sorted(ROOT.glob("notebooks/*.ipynb"), key=lambda path: int(path.name.partition("_")[0]))


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_links_solutions_and_stored_outputs(path):
    cells = nbformat.read(path, as_version=4).cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    links = {path.parent / target for target in re.findall(r"\]\(([^)#:]+)\)", prose)}
    place = LESSONS.index(path)
    assert all(link.exists() for link in links)
    assert set(LESSONS[max(place - 1, 0) : place + 2]) - {path} <= links
    exercises, solutions = prose.split("## Exercises")[1].split("## Solutions")
    numbers = re.findall(r"^(\d)\. ", exercises, re.MULTILINE)
    assert numbers == re.findall(r"^\W*(\d)\.", solutions, re.MULTILINE) != []
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert not [o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"]
