"""Measure `auto` and the cautions on data as people save them:  python -m tests.benchmarks.formats

A record *misleads* if it ends `informative` with a wrong order or wrong dynamics, and has no
caution but `no_spare_samples`. The dynamics are wrong if the step response over 1,000 samples is
off by a tenth of its peak.
"""

import argparse
import time
import warnings
from collections import Counter

import numpy as np

import exactid as ei

from .rounded import simulate, stable_system


def printed(form):
    return lambda x, rng=None: np.char.mod(form, x).tolist()


def as_is(x, rng=None):
    return x


def singles(y, rng):
    return (y * 10.0 ** rng.integers(-6, 10) * rng.uniform(1, 10)).astype("float32")


def singles_as_text(y, rng):
    return [[str(value) for value in row] for row in singles(y, rng)]


def counts(y, rng):
    step = 2.2 * abs(y).max() / 2 ** rng.choice([10, 12, 16])
    return printed(rng.choice(["%.6f", "%g", "%.5f"]))(np.round(y / step) * step + 0.0)


# How inputs and outputs are saved. Inputs that are saved as None are small whole numbers.
FORMATS = {
    "doubles": (as_is, as_is),
    "6 places": (None, printed("%.6f")),
    "3 places": (None, printed("%.3f")),
    "`%g`": (None, printed("%g")),
    "`%.4e`": (None, printed("%.4e")),
    "`%.4e`, inputs too": (printed("%.4e"), printed("%.4e")),
    "`float32`, any magnitude": (None, singles),
    "`float32` as text": (None, singles_as_text),
    "rescaled counts": (None, counts),
    "inputs at 3 places, outputs `%.6e`": (printed("%.3f"), printed("%.6e")),
    "inputs at 2 places, outputs `%g`": (printed("%.2f"), printed("%g")),
}


def plant(rng):
    return stable_system(rng, (rng.integers(1, 5), rng.integers(1, 3), rng.integers(1, 3)))


def open_loop(rng, name, length=80, matrices=None):
    matrices, (save_u, save_y) = matrices or plant(rng), FORMATS[name]
    n, m = matrices[1].shape
    u = rng.normal(size=(length, m)) if save_u else rng.integers(-3, 4, (length, m))
    y = simulate(matrices, u, rng.normal(size=n))
    saved = save_y(y, rng)
    scale = abs(np.array(saved, dtype=float)).max() / abs(y).max()
    A, B, C, D = matrices
    return (A, B, scale * C, scale * D), ei.Trajectory(save_u(u) if save_u else u, saved)


def short(rng):
    """As few samples as N = 4 could take."""
    matrices = stable_system(rng, (rng.integers(1, 4), 1, 1))
    return open_loop(rng, rng.choice(list(FORMATS)), rng.integers(13, 17), matrices)


def slow(rng):
    """Sampled 10 to 100 times as finely."""
    A, B, C, D = plant(rng)
    h = 10 ** rng.uniform(-2, -1)
    matrices = (np.eye(len(A)) + h * (A - np.eye(len(A))), h * B, C, D * rng.integers(2))
    return open_loop(rng, rng.choice(list(FORMATS)), 80, matrices)


def closed_loop(rng):
    """Under u = -K y, with no other excitation."""
    while True:
        A, B, C, D = plant(rng)
        K = np.round(rng.uniform(-0.5, 0.5, D.T.shape), 2)
        if K.all() and max(abs(np.linalg.eigvals(A - B @ K @ C))) < 1:
            break
    free = (A - B @ K @ C, 0 * B, C, 0 * D)
    y = simulate(free, np.zeros((rng.choice([20, 40]), len(K))), 5 * rng.normal(size=len(A)))
    save_u, save_y = FORMATS[rng.choice(list(FORMATS))]
    save_y = as_is if save_y in (singles, singles_as_text, counts) else save_y
    return (A, B, C, 0 * D), ei.Trajectory((save_u or printed("%.2f"))(-y @ K.T), save_y(y, rng))


def step_responses(matrices):
    n, m = np.shape(matrices[1])
    with np.errstate(all="ignore"):
        return np.array([simulate(matrices, np.tile(u, (1000, 1)), np.zeros(n)) for u in np.eye(m)])


def outcome(matrices, data):
    """The verdict, whether there is a caution, and whether the model is wrong."""
    report = ei.certify(data, max_states=4, error="auto")
    cautious = any(caution.code != "no_spare_samples" for caution in report.cautions)
    if not report:
        return report.verdict.value, cautious, False
    if report.states != len(matrices[0]):
        return "informative", cautious, True
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ei.ExactidCaution)
        model = ei.identify(data, max_states=4, error="auto")
    true = step_responses(matrices)
    found = step_responses([np.array(getattr(model, name), dtype=float) for name in "ABCD"])
    return "informative", cautious, not abs(found - true).max() < abs(true).max() / 10


KINDS = {name: lambda rng, name=name: open_loop(rng, name) for name in FORMATS}
KINDS |= {"13 to 16 samples": short, "finely sampled": slow, "closed loop": closed_loop}


def main(count, chosen):
    print("| records | informative | undecided | inconsistent | with a caution | misleading | s |")
    for k, (name, make) in enumerate(KINDS.items()):
        if chosen and not any(word in name for word in chosen):
            continue
        start = time.process_time()
        found = [outcome(*make(np.random.default_rng([k, seed]))) for seed in range(count)]
        verdicts = Counter(verdict for verdict, _, _ in found)
        cells = [verdicts[key] for key in ("informative", "undecided", "inconsistent")]
        cells += [sum(cautious for _, cautious, _ in found)]
        cells += [sum(wrong and not cautious for _, cautious, wrong in found)]
        seconds = (time.process_time() - start) / count
        print(f"| {name} | {' | '.join(map(str, cells))} | {seconds:.2f} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="only the rows whose names hold one of these")
    parser.add_argument("--count", type=int, default=100, help="of records in each row")
    args = parser.parse_args()
    main(args.count, args.words)
