import re
import shutil
import subprocess

import pytest

import exactid as ei

from ..cases import BOUNDS, FIXTURES, GOOD, OFFSET, STUCK
from ..certificates.test_check import RESULTS
from ..certificates.test_version_2 import RAMP, SECOND
from ..inexact.pointwise.test_bounded import NOISY

HUGE = ei.System(10**200, 1, 1)
WIDE = ei.System([], [], [[]], [range(40)])


def proofs():
    tank = ei.read_model(FIXTURES / "four-tank.json")
    data = ei.run_experiment(tank.plant(), m=2, p=2, max_states=6).data
    results = [*RESULTS.values(), ei.certify(data, max_states=6), ei.isomorphism(HUGE, WIDE)]
    results += [
        ei.certify([GOOD[:10], SECOND], **BOUNDS),
        ei.certify([GOOD[:5], SECOND[:4]], offset=True, **BOUNDS),
        ei.certify(ei.Trajectory([1, 0, 0], [0, 1, 2]), max_lag=1, at_rest=True),
        ei.certify(OFFSET, max_states=1, offset=True),
        ei.certify(STUCK, max_lag=2, max_states=3),
        ei.certify(RAMP, max_lag=3, max_states=3, offset=True),
        *(
            ei.certify(NOISY[:t], max_states=N, error="5e-4")
            for t, N in ((60, 4), (10, 4), (60, 1))
        ),
    ]
    models = [ei.identify(data, max_states=6), ei.identify(NOISY, max_states=2, error="auto")]
    return [*map(ei.latex_proof, results), *map(ei.latex, models)]


def test_proofs_state_their_numbers():
    informative, not_informative, inconsistent, offset, isomorphic, *_ = proofs()
    assert r"\operatorname{rank} H_{3,14} = 11" in informative
    assert "A_2 = " in not_informative
    assert r"\rho_{0} \geq 2" in inconsistent
    assert "z - 1" in offset
    assert r"\det S = 0.5" in isomorphic


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_proofs_compile_and_fit_the_page(tmp_path):
    start = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    (tmp_path / "proofs.tex").write_text("\n".join([start, *proofs(), r"\end{document}"]))
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "proofs.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert all(float(x) < 10 for x in re.findall(r"Overfull \\hbox \(([\d.]+)pt", done.stdout))
