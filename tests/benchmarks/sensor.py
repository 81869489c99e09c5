"""Measure experiments on slow plants with a sensor:  python -m tests.benchmarks.sensor

Each plant has three real poles, a gain of 1 and the input levels -10 and 10. A model counts as
right if its step response stays within 5% of the true one's peak, over five of the slowest time
constants.
"""

import argparse
import statistics
import warnings

import numpy as np
import scipy.signal

import exactid as ei

from .measuring import timed

# The range of the time constants in samples, the sensor's error bound, and whether it is noisy.
SENSORS = {
    "rounded to 1e-4": ((2, 20), 5e-5, False),
    "rounded to 1e-3": ((2, 20), 5e-4, False),
    "uniform noise up to 5e-4": ((2, 20), 5e-4, True),
    "slower, rounded to 1e-4": ((5, 100), 5e-5, False),
}


def slow_plant(seed, time_constants):
    """Three first-order lags in a row, sampled with a zero-order hold; and the slowest lag."""
    lags = np.exp(np.random.default_rng(seed).uniform(*np.log(time_constants), 3))
    A = np.diag(-1 / lags) + np.diag(1 / lags[1:], -1)
    plant = scipy.signal.lti(A, [[1 / lags[0]], [0], [0]], [[0, 0, 1]], 0).to_discrete(1)
    return plant, max(lags)


def sensed(plant, error, noise=None):
    """The plant in floats, from rest. Its output is rounded, or else ``noise`` draws its errors."""
    x = np.zeros(len(plant.A))

    def step(u):
        y, x[:] = (plant.C @ x)[0], plant.A @ x + plant.B[:, 0] * float(u[0])
        if noise:
            return round(y + 0.99 * noise.uniform(-error, error), 7)
        return round(round(y / (2 * error)) * 2 * error, 7)

    return step


def is_right(data, plant, slowest, error):
    try:
        model = ei.identify(data, max_states=3, error=error).to_scipy()
    except ei.VerdictError:
        return False
    ours, true = (scipy.signal.dstep(x, n=int(5 * slowest))[1][0] for x in (model, plant))
    return np.abs(ours - true).max() <= 0.05 * np.abs(true).max()


def trial(seed, sensor, validation, held):
    """Whether the model is right, the number of samples, and whether the test passed."""
    time_constants, error, noisy = SENSORS[sensor]
    plant, slowest = slow_plant(seed, time_constants)
    callback = sensed(plant, error, np.random.default_rng(seed) if noisy else None)
    options = {"max_states": 3, "error": error, "levels": (-10, 10), "validation": validation}
    run = ei.run_experiment(callback, m=1, p=1, **options)
    step = [[10]] * held
    data = ei.Trajectory([*run.data.u, *step], [*run.data.y, *([callback(u)] for u in step)])
    return is_right(data, plant, slowest, error), len(data), bool(run.forecast)


def main(seeds, sensors, validations, held=0):
    """``held`` samples at one level follow each experiment."""
    warnings.simplefilter("ignore", ei.ExactidCaution)
    print("| sensor | validation | right | passed | passed, yet wrong | samples | most | time |")
    for sensor in sensors:
        for validation in validations:
            trials, seconds = timed(lambda: [trial(s, sensor, validation, held) for s in seeds])  # noqa: B023
            right, lengths, passed = zip(*trials)
            misled = sum(test and not model for model, test in zip(right, passed))
            step = f", then a step of {held}" if held else ""
            tests = f"{sum(passed)} | {misled}" if validation == "auto" else " | "
            print(
                f"| {sensor} | {validation}{step} | {sum(right)} of {len(seeds)} | {tests} "
                f"| {statistics.median(lengths)} | {max(lengths)} | {seconds / len(seeds):.2f} s |",
                flush=True,
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=30, help="of plants")
    seeds = range(parser.parse_args().count)
    main(seeds, SENSORS, (0, 10, "auto"))
    main(seeds, ["slower, rounded to 1e-4"], [100])
    main(seeds, ["slower, rounded to 1e-4"], ["auto"], held=100)
