"""Run the experiment that Section 8 only counts, on a generated system, and recover the system."""

import argparse
import random
import time
from itertools import accumulate

from figures import compare

import exactid as ei

# For each T: the inputs, the lag of each output, L and N.
SIZES = {
    64: (4, [5, 3, 2], 10, 15),
    690: (20, [10, 9, 8, 7, 6], 40, 60),
    5850: (80, [20, 12, 11, 10, 9, 9, 8, 8, 7, 6], 100, 150),
}


def generate(m: int, lags: list[int], seed: int = 0) -> ei.Model:
    """A minimal integer system in observer form. It is unstable, so its outputs grow long."""
    draws = random.Random(seed)

    def row(length: int, size: int) -> list[int]:
        return [int(draws.random() * (2 * size + 1)) - size for _ in range(length)]

    n, measured = sum(lags), [end - 1 for end in accumulate(lags)]
    A = [[int(i == j + 1) for j in range(n)] for i in range(n)]
    for j in measured:
        for i, value in enumerate(row(n, 1)):
            A[i][j] = value
    C = [[int(i == j) for i in range(n)] for j in measured]
    system = ei.System(A, [row(m, 2) for _ in range(n)], C, [row(m, 2) for _ in lags])
    return ei.Model(system, row(n, 2)) if system.is_minimal else generate(m, lags, seed + 1)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-T", type=int, choices=SIZES, default=5850, help="the size (5850)")
    parser.add_argument("-o", "--output", metavar="FILE", help="write the samples as CSV")
    args, start = parser.parse_args(), time.monotonic()
    m, lags, L, N = SIZES[args.T]
    true = generate(m, lags)

    experiment = ei.OnlineExperiment(m=m, p=len(lags), max_lag=L, max_states=N, guided=True)
    try:
        experiment.run(true.plant())
    except KeyboardInterrupt:
        print(f"interrupted after {len(experiment.data)} samples")
        return 130
    finally:
        if args.output:
            ei.write_trajectory(args.output, experiment.data)
    model = ei.identify(experiment.data, max_lag=L, max_states=N, guided=True)
    match = ei.isomorphism(model, true)

    print(f"designed, certified and identified in {time.monotonic() - start:.0f} s\n")
    figures = [
        ("samples", args.T, len(experiment.data)),
        ("lag, n", (max(lags), sum(lags)), (model.system.lag, model.system.n)),
        ("isomorphic to the true system", True, match.isomorphic),
    ]
    return compare(figures)


if __name__ == "__main__":
    raise SystemExit(main())
