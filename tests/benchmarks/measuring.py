"""What the benchmarks share. All times are CPU times, since the machine may be busy."""

import multiprocessing
import os
import resource
import subprocess
import sys
import time
import warnings
from pathlib import Path

import sympy

import exactid as ei

from ..cases import BOUNDS

LADDER = {190: (20, 30), 690: (40, 60), 5850: (100, 150)}
GIB = 2**30 if sys.platform == "darwin" else 2**20  # in the unit of ru_maxrss


def timed(work, repeats=1):
    """The result, and the least time of a few runs."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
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


def experiment(model, bounds, T, guided, **options):
    s = model.system
    run = ei.run_experiment(model.plant(), m=s.m, p=s.p, guided=guided, **bounds, **options)
    assert (len(run.data), run.report.verdict) == (T, "informative")
    return run.data


def process(*arguments, status=0, env=None):
    """The seconds and the peak GiB of a whole Python process."""
    child = subprocess.Popen(
        [sys.executable, *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=env,
    )
    _, code, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(code)
    assert child.returncode == status, arguments
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / GIB


def peak():
    """Of this process, in GiB."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / GIB


def quietly(group, *arguments):
    warnings.simplefilter("ignore", ei.ExactidNote)
    return group(*arguments)


def apart(group, *arguments):
    """In a fresh process, so that its peak memory is its own."""
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply(quietly, (group, *arguments))
