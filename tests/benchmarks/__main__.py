"""Measure exactid against the literal transcription:  python -m tests.benchmarks

Each group runs in a fresh process. Every answer is checked.
"""

import argparse
import os
import random
import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy
from sympy.polys.matrices import DomainMatrix

import exactid as ei

from ..cases import BOUNDS, GOOD, PAPER
from . import baseline, full_size
from .measuring import apart, experiment, process, row, rung, timed


def certify_rung(T, decimal, with_baseline):
    model, bounds, name = rung(T, decimal)
    data = experiment(model, bounds, T, guided=True)
    report, ours = timed(lambda: ei.certify(data, **bounds), 3)
    assert report
    if not with_baseline:
        return row(f"`certify`, {name}", ours)
    record = baseline.Record(data.m, data.p, data.u, data.y)
    informative, literal = timed(lambda: record.is_informative(*bounds.values()))
    assert informative
    row(f"`certify`, {name}", ours, f"baseline {literal:.3g} s: {literal / ours:.0f} times faster")


def other_ranks(T):
    model, bounds, name = rung(T)
    data = experiment(model, bounds, T, guided=True)
    report = ei.certify(data, **bounds)
    H = ei.hankel_H(data, report.depth)
    _, ours = timed(lambda: ei.rank_H(data, report.depth), 3)
    row(f"one rank of H, {name}: `rank_H`", ours, f"{report.rank}")
    domain, floats = DomainMatrix.from_Matrix(H), numpy.array(H.tolist(), float)
    for label, work in (
        ("SymPy `DomainMatrix`", domain.rank),
        ("NumPy `matrix_rank`", lambda: numpy.linalg.matrix_rank(floats)),
    ):
        rank, seconds = timed(work)
        row(f"the same: {label}", seconds, f"{rank}, {'right' if rank == report.rank else 'wrong'}")


def online_rung(T, decimal, with_baseline):
    model, bounds, name = rung(T, decimal)
    data, ours = timed(lambda: experiment(model, bounds, T, guided=False), 9 if T < 400 else 1)
    comparison = ""
    if with_baseline:
        sizes = (data.m, data.p, *bounds.values())
        record, literal = timed(lambda: baseline.online_experiment(model.plant(), *sizes), 3)
        assert len(record.u) == T
        comparison = f"baseline {literal:.3g} s: {literal / ours:.0f} times faster"
    row(f"experiment, {name}", ours, comparison)
    row(f"guided experiment, {name}", timed(lambda: experiment(model, bounds, T, True))[1])


def proofs(T, decimal, slow):
    model, bounds, name = rung(T, decimal)
    data = experiment(model, bounds, T, guided=True)
    tight = {**bounds, "max_states": model.system.n - 1}
    if slow:
        _, seconds = timed(lambda: ei.counterexample(data[:-1], **bounds))
        row(f"counterexample, one sample short of {name}", seconds)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "proof.json"
        cases = [(data[:t], bounds) for t in (T, T - 1, T // 3)] + [(data, tight)] * slow
        for samples, limits in cases:
            report, deciding = timed(partial(ei.certify, samples, **limits))
            _, writing = timed(partial(ei.write_certificate, path, report))
            result, checking = timed(lambda: ei.verify(path))
            assert result
            size = f"{path.stat().st_size / 1e6:.2g} MB, checked in {checking:.3g} s"
            both = f"{size}; together {(writing + checking) / deciding:.1f} times the verdict"
            row(f"certificate, `{report.verdict}`, {len(samples)} of {name}", writing, both)


def long_records():
    draw, figures = random.Random(0), []
    for length in (10_000, 100_000):
        u = [[draw.randint(-9, 9) for _ in "uu"] for _ in range(length)]
        tracemalloc.start()
        data = PAPER.simulate(u)
        tracemalloc.reset_peak()
        assert ei.certify(data, **BOUNDS)
        memory = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        figures.append((timed(lambda data=data: ei.certify(data, **BOUNDS), 3)[1], memory))
    (short, small), (long, large) = figures
    ratios = f"{long / short:.1f} times the time and {large / small:.1f} times the memory of 10,000"
    row("`certify`, 100,000 samples", long, ratios)


def rounded_verdict():
    draw = random.Random(0)
    u = [[draw.choice((-1, 1)) for _ in "uu"] for _ in range(300)]
    y = [[round(x, 6) for x in sample] for sample in ei.examples.four_tank.simulate(u).y]
    data = ei.Trajectory(u, y)
    verdict, ours = timed(lambda: ei.certify(data, max_states=6).verdict, 20)
    assert verdict == "inconsistent"
    ratio = f"{ours / timed(lambda: ei.rank_H(data, 6), 20)[1]:.2f} times `rank_H` at depth 6"
    row("the verdict alone, 300 rounded four-tank samples", ours, ratio)


def many_runs():
    draw = random.Random(0)

    def run(length):
        model = ei.Model(PAPER.system, [draw.randint(-9, 9) for _ in range(3)])
        return model.simulate([[draw.randint(-9, 9) for _ in "uu"] for _ in range(length)])

    (one, whole), (several, pieces) = (
        timed(partial(ei.certify, data, **BOUNDS), 3)
        for data in (run(100_000), [run(100) for _ in range(1000)])
    )
    assert one and several
    row("`certify`, 1,000 runs of 100 samples", pieces, f"{pieces / whole:.2f} times one run")


def whole_processes():
    def seconds(*arguments, status=0):
        with tempfile.TemporaryDirectory() as cache:  # An installed package has its bytecode.
            env = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": cache}
            return min(process(*arguments, status=status, env=env)[0] for _ in range(9))

    importing, draw = seconds("-c", "import sympy"), random.Random(0)
    noise = ei.Trajectory(*([round(draw.gauss(0, 1), 4) for _ in range(20_000)] for _ in "uy"))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "data.csv"
        for command, name, data, status in (
            ("certify", "the paper's 14 samples", GOOD, 0),
            ("next", "the first 13 of them", GOOD[:13], 0),
            ("certify", "20,000 rows of noise", noise, 3),
        ):
            ei.write_trajectory(path, data)
            ours = seconds("-m", "exactid", command, path, "-L", 4, "-N", 4, status=status)
            ratio = f"{ours / importing:.2f} times `import sympy`"
            row(f"`exactid {command}` on {name}, whole process", ours, ratio)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--slow", action="store_true", help="add the rows that take minutes each")
    parser.add_argument("--large", action="store_true", help="add Section 8 at its own size")
    args = parser.parse_args()
    print("| work | time | comparison |\n|---|---|---|", flush=True)
    for decimal in (False, True):
        apart(certify_rung, 190, decimal, args.slow or not decimal)
        apart(certify_rung, 690, decimal, args.slow and not decimal)
        apart(online_rung, 190, decimal, not decimal)
    apart(other_ranks, 190)
    apart(long_records)
    apart(rounded_verdict)
    apart(many_runs)
    apart(whole_processes)
    apart(proofs, 690, False, True)
    apart(proofs, 690, True, args.slow)
    if args.slow:
        apart(online_rung, 690, False, False)
    if args.large:
        full_size.main(unguided=args.slow)


if __name__ == "__main__":
    main()
