"""Measure exactid against the literal transcription:  python -m tests.benchmarks

Each group runs in a fresh process, so that its peak memory is its own. Every answer is checked.
"""

import argparse
import multiprocessing
import random
import resource
import subprocess
import sys
import tempfile
import time
import tracemalloc
import warnings
from pathlib import Path

import flint
import numpy
import sympy
from sympy.polys.matrices import DomainMatrix

import exactid as ei

from ..cases import BOUNDS, GOOD, PAPER
from . import baseline

LADDER = {190: (20, 30), 690: (40, 60), 5850: (100, 150)}


def timed(work, repeats=1):
    """The result, and the least time of a few runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return result, min(times)


def row(work, seconds, comparison=""):
    print(f"| {work} | {seconds:.3g} s | {comparison} |", flush=True)


def rung(T, decimal=False):
    """The model, its options, and a name. The decimal variant has 0.31 A in place of A."""
    model = ei.read_model(Path(__file__).parent / "systems" / f"ladder-{T}.json")
    s = model.system
    if decimal:
        model = ei.Model(ei.System(s.A * sympy.Rational(31, 100), s.B, s.C, s.D), model.x0)
    return model, dict(zip(BOUNDS, LADDER[T])), f"T = {T}{', decimal' * decimal}"


def experiment(model, bounds, T, guided):
    s = model.system
    run = ei.run_experiment(model.plant(), m=s.m, p=s.p, guided=guided, **bounds)
    assert (len(run.data), run.report.verdict) == (T, "informative")
    return run.data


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
    data, ours = timed(lambda: experiment(model, bounds, T, guided=False))
    comparison = ""
    if with_baseline:
        sizes = (data.m, data.p, *bounds.values())
        record, literal = timed(lambda: baseline.online_experiment(model.plant(), *sizes))
        assert len(record.u) == T
        comparison = f"baseline {literal:.3g} s: {literal / ours:.0f} times faster"
    row(f"experiment, {name}", ours, comparison)
    row(f"guided experiment, {name}", timed(lambda: experiment(model, bounds, T, True))[1])


def proofs(T, decimal):
    model, bounds, name = rung(T, decimal)
    data = experiment(model, bounds, T, guided=True)
    tight = {**bounds, "max_states": model.system.n - 1}
    _, seconds = timed(lambda: ei.counterexample(data[:-1], **bounds))
    row(f"counterexample, one sample short of {name}", seconds)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "proof.json"
        for samples, limits in ((data, bounds), (data[:-1], bounds), (data, tight)):
            report = ei.certify(samples, **limits)
            _, writing = timed(lambda report=report: ei.write_certificate(path, report))
            result, checking = timed(lambda: ei.verify(path))
            assert result
            size = f"{path.stat().st_size / 1e6:.2g} MB, checked in {checking:.3g} s"
            row(f"certificate, `{report.verdict}`, {name}", writing, size)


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


def whole_processes():
    def seconds(*arguments, status=0):
        command = [sys.executable, *map(str, arguments)]
        done, least = timed(lambda: subprocess.run(command, capture_output=True), 9)
        assert done.returncode == status
        return least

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


def dense_rank():
    draw, rows, columns, prime = numpy.random.default_rng(0), 5780, 6390, 2**31 - 1
    values = draw.integers(prime, size=rows * columns).tolist()
    rank, seconds = timed(flint.nmod_mat(rows, columns, values, prime).rank)
    assert rank == rows
    row("one dense `nmod_mat` rank, 5780 x 6390", seconds)
    return seconds


def section_8(unit):
    model, bounds, name = rung(5850)
    data, seconds = timed(lambda: experiment(model, bounds, 5850, guided=True))
    row(
        f"guided experiment with its verdict, {name}",
        seconds,
        f"{seconds / unit:.1f} times that rank",
    )
    report, seconds = timed(lambda: ei.certify(data, **bounds))
    assert report
    row(f"`certify`, {name}", seconds, f"{seconds / unit:.1f} times that rank")
    match, seconds = timed(lambda: ei.isomorphism(ei.identify(data, **bounds), model))
    assert match
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak /= 2**30 if sys.platform == "darwin" else 2**20
    row(
        f"`identify` and `isomorphism`, {name}", seconds, f"peak memory of all three {peak:.1f} GiB"
    )


def quietly(group, *arguments):
    warnings.simplefilter("ignore", ei.ExactidNote)
    return group(*arguments)


def apart(group, *arguments):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply(quietly, (group, *arguments))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--slow", action="store_true", help="add the rows that take minutes each")
    parser.add_argument("--large", action="store_true", help="add the 5850-sample run")
    args = parser.parse_args()
    print("| work | time | comparison |\n|---|---|---|", flush=True)
    for decimal in (False, True):
        apart(certify_rung, 190, decimal, args.slow or not decimal)
        apart(certify_rung, 690, decimal, args.slow and not decimal)
        apart(online_rung, 190, decimal, not decimal)
    apart(other_ranks, 190)
    apart(long_records)
    apart(whole_processes)
    apart(proofs, 690, False)
    if args.slow:
        apart(online_rung, 690, False, False)
        apart(proofs, 690, True)
    if args.large:
        apart(section_8, apart(dense_rank))


if __name__ == "__main__":
    main()
