"""Time audits of the four-tank with unknown poles:  python -m tests.benchmarks.audits

Each answer is checked against ``certify`` at the plant's true poles.
"""

import random

import exactid as ei

from .measuring import apart, row, timed

TANK = ei.examples.four_tank
TARGET_SECONDS = 5


def inputs(length, period):
    draw = random.Random(1)
    rows = [[draw.randint(-3, 3), draw.randint(-3, 3)] for _ in range(period)]
    return [rows[t % period] for t in range(length)]


def unknown(count):
    A = TANK.A.tolist()
    for i in range(count):
        A[i][i] = f"a{i + 1}"
    return ei.Family(A, TANK.B, TANK.C, TANK.D, TANK.x0)


def poles(count, length, period, N, target=None):
    u, family = inputs(length, period), unknown(count)
    found, seconds = timed(lambda: ei.audit(u, plant=family, max_states=N))
    true = dict(zip(family.symbols, TANK.A.diagonal()))
    assert found.condition.xreplace(true) != 0 and ei.certify(TANK.simulate(u), max_states=N)
    terms = max((len(x.args) for _, zeros, _ in found.failures for x in zeros), default=1)
    name = f"{count} of the poles, {length} samples" + (
        f", period {period}" if period < length else ""
    )
    met = f"; target {target} s {'met' if seconds < target else 'MISSED'}" if target else ""
    row(f"{name}, N = {N}", seconds, f"longest polynomial: {terms}{met}")


def refusal(length, N, any_start):
    def attempt():
        try:
            ei.audit(inputs(length, length), plant=unknown(4), max_states=N, any_start=any_start)
        except ei.InputError:
            return True

    refused, seconds = timed(attempt)
    assert refused
    row(f"4 poles{' and x0' if any_start else ''}, {length} samples, N = {N}", seconds, "refused")


def every_plant(length, N):
    found, seconds = timed(lambda: ei.audit(inputs(length, length), p=2, max_states=N))
    assert bool(found) == (length >= found.required_samples)
    row(f"every plant, {length} samples, N = {N}", seconds, "sufficient" if found else "defeated")


def main():
    print("| work | time | result |\n|---|---|---|", flush=True)
    apart(poles, 2, 18, 18, 6, TARGET_SECONDS)
    # A rich input is settled by its excitation, so also time a poor one, and loose bounds.
    for length, period, N in ((200, 200, 6), (200, 11, 6), (200, 200, 66), (198, 198, 66)):
        apart(poles, 1, length, period, N, TARGET_SECONDS)
    apart(poles, 4, 18, 18, 6)
    apart(refusal, 18, 6, True)
    apart(refusal, 36, 12, False)
    apart(every_plant, 20_000, 10)
    apart(every_plant, 290, 50)


if __name__ == "__main__":
    main()
