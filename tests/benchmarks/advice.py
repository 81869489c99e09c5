"""Measure the advice on noise and on one misprint:  python -m tests.benchmarks.advice

A noisy record should get an error bound that works. One with a misprint should have that sample
named, and no other.
"""

import argparse
import time
from collections import Counter

import numpy as np

import exactid as ei
from exactid.reports.report import suspect_samples

from .formats import printed
from .rounded import simulate, stable_system

N = 4


def record(rng):
    """The states, inputs and outputs of a random stable plant, over 40 to 150 samples."""
    states, m, p = rng.integers(1, 4), rng.integers(1, 3), rng.integers(1, 3)
    u = rng.integers(-3, 4, (rng.integers(40, 151), m))
    return states, u, simulate(stable_system(rng, (states, m, p)), u, rng.normal(size=states))


def noisy(rng):
    """Noise of 0.1% to 1% of the peak, saved to five places."""
    states, u, y = record(rng)
    y += rng.normal(size=y.shape) * abs(y).max() * 10 ** rng.uniform(-3, -2)
    report = ei.certify(ei.Trajectory(u, printed("%.5f")(y)), max_states=N, error="auto")
    remedy = report._adviser.advice.remedy
    if remedy.code != "error":
        return f"no bound ({remedy.code})"
    order = "the true order" if remedy.states == states else f"{remedy.states - states:+d} states"
    return f"a bound, with {order}" + (" and a caution" if remedy.doubtful else "")


def misprinted(rng):
    """One value off by 1% to 100% of the outputs' peak, or an input by 1; saved to five places."""
    _, u, y = record(rng)
    wrong = rng.integers(len(u) - 1)  # The last input has no effect on the record.
    if rng.random() < 0.25:
        u[wrong, 0] += 1
    else:
        y[wrong, -1] += abs(y).max() * 10 ** rng.uniform(-2, 0)
    report = ei.certify(ei.Trajectory(u, printed("%.5f")(y)), max_states=N, error="auto")
    named = suspect_samples(report)
    if wrong in named:
        return "named alone" if len(named) == 1 else "named with a neighbour"
    return "another named" if named else f"none named ({report.verdict})"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, default=100)
    records = parser.parse_args().records
    for kind in (noisy, misprinted):
        outcomes, seconds = Counter(), []
        for seed in range(records):
            start = time.process_time()
            outcomes[kind(np.random.default_rng([5, seed]))] += 1
            seconds.append(time.process_time() - start)
        print(f"{kind.__name__}: median {np.median(seconds):.2f} s, at most {max(seconds):.1f} s")
        for outcome, count in outcomes.most_common():
            print(f"  {count:4} {outcome}", flush=True)


if __name__ == "__main__":
    main()
