"""Each renderer shows the same blocks, and keeps words, formulas and actions apart."""

import shutil

import pytest
import sympy

import exactid as ei
from exactid.display import formulas, notebook, paper, terminal
from exactid.display.blocks import Formula, Headline, NextStep, Paragraph, Table
from exactid.support.options import Command, FrontEnd, Option, command_line, front_end
from exactid.support.sentences import Aside, actions, plain_text

from .test_proofs import overfull

HOSTILE = r"~1 max_lag \end{x} $ <b> 50% #& --x"
STEP = ("Give ", Option(error=["0.02"]), Aside(", or use ", Command("fit")), ".")
RESULT = [
    Headline("informative", ("for ", formulas.math("N = 4"))),
    ei.Caution("outlier", "Row 3 stands out."),
    ei.Caution("no_spare_samples", "Record more."),
    Table(["states", "floor"], [["1", formulas.numeral("2e-12")]], "rl"),
    NextStep(STEP),
]


class NoCommands(FrontEnd):
    def offers(self, action):
        return not isinstance(action, Command)


def test_each_front_end_words_a_next_step():
    assert plain_text(STEP) == "Give error=0.02, or use fit()."
    with command_line():
        assert plain_text(STEP) == "Give --error 0.02, or use `exactid fit`."
        assert str(Option(offset=True, at_rest=False)) == "--offset and no --at-rest"
    with front_end(NoCommands()):
        assert (plain_text(STEP), actions(STEP)) == ("Give error=0.02.", [Option(error=["0.02"])])


def test_the_terminal():
    assert terminal.render(RESULT).splitlines() == [
        "informative: for N = 4; 2 cautions",
        "! Row 3 stands out.",
        "! Record more.",
        "states  floor",
        "1       2e-12",
        "Give error=0.02, or use fit().",
    ]


def test_a_notebook_has_all_and_a_paper_no_next_step():
    view, fragment = notebook.render(RESULT), paper.render(RESULT)
    assert all(r"2{\cdot}10^{-12}" in text for text in (view, fragment))
    assert "2 cautions" in view and "Record more" in view and "error=0.02" in view
    assert "Record more" not in fragment and "error=" not in fragment
    assert fragment.index("tabular") < fragment.index("Row 3 stands out")


def test_a_long_formula_breaks_between_its_terms_only():
    terms = [formulas.signal("y1", 2) + " ="] + ["+ " + formulas.signal("u1", k) for k in range(30)]
    lines = terminal.render([Formula(terms)]).splitlines()
    assert len(lines) > 1 and all(line.lstrip().startswith("+ u1(t") for line in lines[1:])
    assert " ".join(map(str.strip, lines)) == " ".join(map(str, terms))


def test_words_stay_words():
    view = notebook.render([Paragraph(HOSTILE)])
    assert r"{\approx}\text{1 max}\_\text{lag }{\backslash}\text{end}\{" in view
    assert "<" not in view and view.count("$") == view.count(r"\$") + 2
    assert r"\end{x}" not in paper.render([Paragraph(HOSTILE)])


def test_sympy_gets_a_bare_formula_with_every_entry():
    formula = sympy.latex(ei.System([], [], [[]], [range(100, 140)]))
    assert "$" not in formula and all(str(entry) in formula for entry in range(100, 140))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_any_name_and_any_table_fit_a_column(tmp_path):
    names = [HOSTILE, "μέτρηση_ΑΩς.csv", "données ő ę.csv", "温度.csv", "long/" * 30, "x" * 150]
    wide = Table([f"column {j}" for j in range(20)], [[str(10**j % 9973) for j in range(20)]] * 90)
    fragments = [paper.render([Paragraph(f"In row 3 of {name}, y1 stands out.")]) for name in names]
    assert r"$\mu$$\epsilon$$\tau$" in fragments[1]
    assert overfull([*fragments, paper.render([wide])], tmp_path) == []
