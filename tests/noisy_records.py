"""Seeded plants and noisy records of them, in NumPy and with no code of the package."""

import numpy as np
from scipy.signal import lfilter

import exactid as ei


def simulate(matrices, u, x=None):
    A, B, C, D = (np.array(M, dtype=float, ndmin=2) for M in matrices)
    x, y = np.zeros(len(A)) if x is None else x, []
    for sample in np.reshape(u, (len(u), -1)):
        y.append(C @ x + D @ sample)
        x = A @ x + B @ sample
    return np.array(y)


def plant(rng, n, m, p, radius=None):
    A = rng.normal(size=(n, n))
    A *= (radius or rng.uniform(0.5, 0.95)) / max(abs(np.linalg.eigvals(A)), default=1)
    return A, *(rng.uniform(-1, 1, shape) for shape in ((n, m), (p, n), (p, m)))


def hankel_values(matrices, scales):
    """Of the modes, the strongest first, for inputs of variance 1 and outputs over ``scales``."""
    A, B, C, _ = matrices
    powers = [np.linalg.matrix_power(A, k) for k in range(100)]
    seen = np.vstack([C / scales[:, None] @ power for power in powers])
    return np.linalg.svd(seen @ np.hstack([power @ B for power in powers]))[1][: len(A)]


def clear_record(seed, length=600, sizes=None, noise=0.02):
    """White noise, with every mode at least five times above it: n, the data and their errors."""
    rng = np.random.default_rng(seed)
    n, m, p = sizes or (rng.integers(1, 5), rng.integers(1, 3), rng.integers(1, 3))
    u = rng.normal(size=(length, m)).round(3)
    while True:
        matrices = plant(rng, n, m, p)
        y = simulate(matrices, u, rng.normal(size=n))
        if hankel_values(matrices, y.std(axis=0))[-1] > 5 * noise:
            measured = (y + noise * y.std(axis=0) * rng.normal(size=y.shape)).round(5)
            return n, ei.Trajectory(u, measured), measured - y


INPUTS = {
    "white": lambda rng, t: rng.normal(size=len(t)).round(2),
    "binary": lambda rng, t: rng.choice([-1.0, 1.0], len(t)),
    "step": lambda rng, t: 1.0 * (t >= rng.integers(0, len(t) // 2 + 1)),
    "period": lambda rng, t: rng.integers(-2, 3, 5)[t % 5] * 1.0,
    "sine": lambda rng, t: np.sin(rng.uniform(0.1, 2) * t),
    "zero": lambda rng, t: 0.0 * t,
}
NOISES = {
    "white": lambda rng, t: rng.normal(size=len(t)),
    "outliers": lambda rng, t: 10 * rng.normal(size=len(t)) * (rng.random(len(t)) < 0.04),
    "tone": lambda rng, t: np.sin(rng.uniform(0, np.pi) * t + rng.uniform(0, 6)),
    "burst": lambda rng, t: 5 * rng.normal(size=len(t)) * (abs(t - rng.choice(t)) < 4),
    "drift": lambda rng, t: rng.normal(size=len(t)).cumsum() / 5,
}


def awkward_record(seed):
    """Any plant, input, noise and start: n, the runs, their errors, and what is known."""
    rng = np.random.default_rng(seed)
    n, m, p = rng.integers(0, 4), rng.integers(1, 3), rng.integers(1, 3)
    matrices = plant(rng, n, m, p, rng.choice([0.5, 0.9, 1, 1.05]))
    known = [{"offset": True}, {"offset": False}, {"offset": False, "at_rest": True}][seed % 3]
    level, noise = 10.0 ** rng.integers(-6, 1), NOISES[rng.choice(list(NOISES))]
    shift = rng.normal(size=m + p).round(1) * 10 * known["offset"]
    runs, errors = [], []
    for _ in range(rng.choice([1, 1, 2, 4])):
        t = np.arange(rng.integers(25, 90))
        u = np.transpose([INPUTS[rng.choice(list(INPUTS))](rng, t) for _ in range(m)])
        y = simulate(matrices, u + shift[:m], rng.normal(size=n) * ("at_rest" not in known))
        measured = (y + shift[m:] + level * np.transpose([noise(rng, t) for _ in range(p)])).round(
            9
        )
        runs.append(ei.Trajectory(u, measured))
        errors.append(measured - y - shift[m:])
    return int(n), runs, np.vstack(errors), known


def rms(errors, scales=1):
    return float(np.sqrt(np.mean((errors / np.array(scales, dtype=float)) ** 2)))


def _process(rng):
    """A transfer function of gain 1 as in a plant, and its slowest time constant."""
    slow = np.exp(rng.uniform(np.log(3), np.log(30)))
    a, b = np.exp(-1 / slow), np.exp(-rng.uniform(3, 10) / slow)
    kind, share = rng.integers(4), rng.uniform(0.2, 0.6)
    swinging = a * np.exp(1j * rng.uniform(1, 3) / slow)
    bottom = np.poly([[a], [a, b], [swinging, swinging.conjugate()], [a, b]][kind]).real
    if kind < 3:
        return [0, bottom.sum()], bottom, slow
    side_by_side = share * (1 - a) * np.poly([b]) + (1 - share) * (1 - b) * np.poly([a])
    return [0, *side_by_side], bottom, slow


def _sized(signal):
    return signal / signal.std()


def _load_step(rng, t, poles):
    """At the output, or through the plant."""
    step = rng.choice([-1.0, 1.0]) * (t > rng.uniform(0.2, 0.8) * len(t))
    return _sized(lfilter([1], poles, step) if rng.integers(2) else step)


# Each has a standard deviation of about 1. ``poles`` is the plant's denominator.
DISTURBANCES = {
    "none": lambda rng, t, poles: 0 * t,
    "ramp": lambda rng, t, poles: _sized(t * rng.choice([-1, 1])),
    "random walk": lambda rng, t, poles: _sized(rng.normal(size=len(t)).cumsum()),
    "load step": _load_step,
    "coloured": lambda rng, t, poles: _sized(
        lfilter([1], [1, -rng.uniform(0.7, 0.98)], rng.normal(size=len(t)))
    ),
    "process": lambda rng, t, poles: _sized(lfilter([1], poles, rng.normal(size=len(t)))),
}


def disturbed_record(seed):
    """A plant test with a disturbance of 5% to 50% of the response: its kind, n, gain and data."""
    rng, kind = np.random.default_rng(seed), list(DISTURBANCES)[seed % len(DISTURBANCES)]
    top, bottom, slow = _process(rng)
    t, gain = np.arange(int(max(150, slow * rng.uniform(12, 40)))), rng.uniform(0.5, 3)
    hold = int(max(2, slow * rng.uniform(0.4, 2.5)))
    levels = [
        rng.choice([-1, 1], len(t)),
        rng.uniform(-1.5, 1.5, len(t)).round(1),
        (-1) ** (t // 2),
    ]
    u = np.r_[0, levels[rng.integers(3)][t[1:] // hold]]
    y = gain * lfilter(top, bottom, u)
    disturbance = rng.uniform(0.05, 0.5) * DISTURBANCES[kind](rng, t, bottom)
    y += y.std() * (disturbance + rng.uniform(0.01, 0.08) * rng.normal(size=len(t)))
    return kind, len(bottom) - 1, gain, ei.Trajectory((u + 10).round(1), (y + 20).round(4))
