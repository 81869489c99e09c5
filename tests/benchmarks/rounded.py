"""Measure the answers on rounded and noisy data:  python -m tests.benchmarks.rounded [PART ...]

Times are CPU times. The part "peers" needs nfoursid or sippy_unipi, and skips any that is absent.
"""

import argparse
import importlib.util
import statistics
import tracemalloc
import warnings
from collections import Counter
from functools import partial

import numpy as np

import exactid as ei

from .. import planted
from .measuring import timed


def stable_system(rng, sizes=None):
    """Entries with two places, and a spectral radius near a draw from [0.5, 0.95]."""
    n, m, p = sizes or (rng.integers(1, 7), rng.integers(1, 3), rng.integers(1, 4))
    while True:
        A = rng.normal(size=(n, n))
        A *= rng.uniform(0.5, 0.95) / max(abs(np.linalg.eigvals(A)))
        others = (rng.uniform(-1, 1, shape) for shape in ((n, m), (p, n), (p, m)))
        matrices = [np.round(M, 2) for M in (A, *others)]
        if max(abs(np.linalg.eigvals(matrices[0]))) < 1 and ei.System(*matrices).is_minimal:
            return matrices


def simulate(matrices, u, x):
    A, B, C, D = matrices
    y = []
    for sample in u:
        y.append(C @ x + D @ sample)
        x = A @ x + B @ sample
    return np.array(y)


def record(seed, length=100, sizes=None, gaussian=False):
    rng = np.random.default_rng(seed)
    matrices = stable_system(rng, sizes)
    n, m = matrices[1].shape
    u = rng.normal(size=(length, m)) if gaussian else rng.integers(-3, 4, (length, m))
    return n, u, simulate(matrices, u, rng.normal(size=n))


def claims(count):
    verdicts = Counter(map(planted.check_verdict, range(20 * count)))
    for seed in range(3 * count):
        planted.check_orders(seed)
    print(f"no false claim in {20 * count} verdicts ({dict(verdicts)}) and {3 * count} profiles")


def rates(count):
    print("| data | informative with the right n | with a smaller n | undecided | median time |")
    for places, inputs in ((None, False), (6, False), (3, False), (6, True), (3, True)):
        outcomes, times = Counter(), []
        for seed in range(count):
            n, u, y = record(seed, gaussian=inputs)
            data = ei.Trajectory(*(x if places is None else np.round(x, places) for x in (u, y)))
            report, seconds = timed(partial(ei.certify, data, max_states=6, error="auto"))
            times.append(seconds)
            assert report.verdict != "inconsistent" and report.states_at_least <= n
            outcomes[("right" if report.states == n else "smaller") if report else "open"] += 1
        name = "doubles" if places is None else f"{places} places" + ", inputs too" * inputs
        counts = " | ".join(str(outcomes[key]) for key in ("right", "smaller", "open"))
        print(f"| {name} | {counts} | {statistics.median(times):.2f} s |", flush=True)


def warning(count):
    """Records of the length at which rounding can pass for six states, and no error bound."""
    print("| data | wrong or `inconsistent` | of these, warned | otherwise warned |")
    forms = {"doubles": lambda y: y, "counts": lambda y: np.round(1000 * y), "exact": None}
    forms |= {f"to 1e-{k}": lambda y, k=k: np.round(y, k) for k in (6, 3, 1)}
    for name, form in forms.items():
        outcomes = Counter()
        for seed in range(2 * count):
            rng = np.random.default_rng(seed)
            matrices = stable_system(rng, (1 + seed % 4, 1 + seed % 3 // 2, 1))
            s = ei.System(*matrices)
            u, x = rng.integers(-3, 4, (12 + 7 * s.m, s.m)), rng.integers(-3, 4, s.n)
            data = ei.Trajectory(u, form(simulate(matrices, u, x))) if form else s.simulate(u, x)
            report = ei.certify(data, max_states=6)
            wrong = report.verdict == "inconsistent" or (bool(report) and report.states != s.n)
            outcomes[wrong, report.looks_rounded] += 1
        caught, missed = outcomes[True, True], outcomes[True, False]
        print(f"| {name} | {caught + missed} | {caught} | {outcomes[False, True]} |", flush=True)


def float_plant(matrices, x, places=None):
    A, B, C, D = matrices

    def plant(u):
        nonlocal x
        u = np.array(u, dtype=float)
        y, x = C @ x + D @ u, A @ x + B @ u
        return y if places is None else np.round(y, places)

    return plant


def online(count):
    for name in ("four_tank", "batch_reactor"):
        true = getattr(ei.examples, name)
        matrices = [np.array(getattr(true.system, key), dtype=float) for key in "ABCD"]
        plant = float_plant(matrices, np.array(true.x0, dtype=float))
        options = {"max_states": 6, "error": 1e-12}
        run = ei.run_experiment(plant, m=true.system.m, p=true.system.p, **options)
        same = bool(ei.isomorphism(ei.identify(run.data, **options), true))
        print(f"{name}: {len(run.data)} samples; isomorphic to the plant: {same}")
    for places in (6, 3):
        outcomes = Counter()
        for seed in range(count // 2):
            rng = np.random.default_rng(seed)
            matrices = stable_system(rng)
            s = ei.System(*matrices)
            plant = float_plant(matrices, rng.normal(size=s.n), places)
            run = ei.run_experiment(plant, m=s.m, p=s.p, max_states=6, error=f"5e-{places + 1}")
            T = ei.shortest_length(m=s.m, lag=s.lag, states=s.n, max_states=6)
            right = "at T" if len(run.data) == T else "later"
            outcomes[
                run.report.verdict.value
                if not run.report
                else right
                if run.report.states == s.n
                else "smaller n"
            ] += 1
        print(f"{places} places: {dict(outcomes)}", flush=True)


def scaling(_):
    print("| data | 1,000 samples | 10,000 samples | ratios |")
    for inputs in (False, True):
        costs = []
        for length in (1000, 10_000):
            n, u, y = record(0, length, (4, 2, 2), inputs)
            data = ei.Trajectory(np.round(u, 6), np.round(y, 6))
            identify = partial(ei.identify, data, max_states=6, error="auto")
            model, seconds = timed(identify, 3)
            assert model.system.n == n
            tracemalloc.start()
            identify()
            costs.append((seconds, tracemalloc.get_traced_memory()[1] / 1e6))
            tracemalloc.stop()
        cells = " | ".join(f"{seconds:.2g} s, {memory:.2g} MB" for seconds, memory in costs)
        ratios = ", ".join(f"{b / a:.1f}" for a, b in zip(*costs))
        print(f"| 6 places{', inputs too' * inputs} | {cells} | {ratios} |", flush=True)


def nfoursid(u, y, n):
    import pandas
    from nfoursid.nfoursid import NFourSID

    inputs, outputs = ([f"{k}{i}" for i in range(x.shape[1])] for k, x in (("u", u), ("y", y)))
    frame = pandas.DataFrame(np.hstack([u, y]), columns=inputs + outputs)
    method = NFourSID(frame, outputs, inputs, num_block_rows=10)
    method.subspace_identification()
    found = method.system_identification(rank=n)[0]
    return found.a, found.b, found.c, found.d


def sippy_unipi(u, y, n):
    from sippy_unipi import system_identification

    found = system_identification(
        y.T, u.T, "N4SID", SS_fixed_order=int(n), SS_f=10, SS_p=10, SS_D_required=True
    )
    return found.A, found.B, found.C, found.D


def largest_error(matrices, u, y):
    """From the initial state that makes it least, as our own model has."""
    from scipy.optimize import linprog

    n = len(matrices[0])
    miss = (y - simulate(matrices, u, np.zeros(n))).ravel()
    free = np.array([simulate(matrices, 0 * u, x).ravel() for x in np.eye(n)]).T
    free = np.linalg.qr(free)[0]
    miss -= free @ (free.T @ miss)
    size, ones = abs(miss).max(), np.ones((len(miss), 1))
    rows = np.block([[free, -ones], [-free, -ones]])
    found = linprog([0] * n + [1], rows, np.r_[miss, -miss] / size, bounds=(None, None))
    return size * found.fun


def peers(count):
    present = [f for f in (nfoursid, sippy_unipi) if importlib.util.find_spec(f.__name__)]
    print("| data | peer | ours is no larger | theirs over ours: median, least |")
    for noise in (0, 0.05) if present else ():
        ratios = {peer.__name__: [] for peer in present}
        for seed in range(count // 4):
            n, u, y = record(seed, 300)
            y = np.round(y + noise * np.random.default_rng(seed).normal(size=y.shape), 3)
            ours = ei.order_profile(ei.Trajectory(u, y), max_states=n)[n].misfit
            for peer in present:
                ratios[peer.__name__].append(largest_error(peer(1.0 * u, y, n), u, y) / float(ours))
        for name, found in ratios.items():
            kind, wins = f"noise of {noise}" if noise else "3 places", sum(r >= 1 for r in found)
            spread = f"{statistics.median(found):.2f}, {min(found):.2f}"
            print(f"| {kind} | {name} | {wins} of {len(found)} | {spread} |", flush=True)


PARTS = {part.__name__: part for part in (claims, rates, warning, online, scaling, peers)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=", ".join(PARTS))
    parser.add_argument("--count", type=int, default=100, help="of systems; other sizes follow it")
    args = parser.parse_args()
    warnings.simplefilter("ignore", ei.ExactidCaution)
    for name in args.parts or PARTS:
        PARTS[name](args.count)
