"""Measure the advice on noise and on one misprint:  python -m tests.benchmarks.advice

A noisy record should get an error bound that works: its model is *right* if the step response is
within a tenth of its peak. A record with a misprint should have that sample named, and no other.
"""

import argparse
import time
import warnings
from collections import Counter

import numpy as np

import exactid as ei
from exactid.reports.report import suspect_samples

from ..reports.advice.following import offered
from .formats import printed, step_responses
from .rounded import simulate, stable_system

N = 4


def record(rng):
    """A random stable plant, with its inputs and outputs over 40 to 150 samples."""
    states, m, p = rng.integers(1, 4), rng.integers(1, 3), rng.integers(1, 3)
    u = rng.integers(-3, 4, (rng.integers(40, 151), m))
    plant = stable_system(rng, (states, m, p))
    return plant, u, simulate(plant, u, rng.normal(size=states))


def noisy(rng):
    """Noise of 0.1% to 1% of the peak, saved to five places."""
    plant, u, y = record(rng)
    y += rng.normal(size=y.shape) * abs(y).max() * 10 ** rng.uniform(-3, -2)
    report = ei.certify(ei.Trajectory(u, printed("%.5f")(y)), max_states=N, error="auto")
    remedy = report._adviser.advice.remedy
    if remedy.code != "error":
        return f"no bound ({remedy.code})"
    model = ei.identify(report.data, max_states=N, **offered(report)[0])
    true = step_responses(plant)
    found = step_responses([np.array(M, float) for M in (model.A, model.B, model.C, model.D)])
    quality = "right" if abs(found - true).max() < abs(true).max() / 10 else "wrong"
    size = "the true order" if model.n == len(plant[0]) else "another order"
    return f"a bound: {quality}, with {size}" + (" and a caution" if remedy.doubtful else "")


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
    warnings.simplefilter("ignore", ei.ExactidCaution)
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
