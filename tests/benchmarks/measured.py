"""Measure `fit`:  python -m tests.benchmarks.measured [PART ...] [--records FILE ...]

Times are CPU times. The parts "speed" and "records" need nfoursid and pandas. A record is a table
with the columns u1, ..., y1, ...
"""

import argparse
import statistics
import tracemalloc
from collections import Counter
from functools import partial

import numpy as np

import exactid as ei
from exactid.data.trajectory import to_record
from exactid.inexact.squares.floors import floors
from exactid.rational.numbers import to_number

from ..noisy_records import awkward_record, clear_record, disturbed_record, rms, simulate
from .measuring import timed

BLOCK_ROWS = (5, 10, 20)


def sound(cases):
    """No floor may be above the error of the system that made the record."""
    ratios = []
    for seed in range(cases or 3000):
        n, runs, errors, known = awkward_record(seed)
        scales = [1, 4][: errors.shape[1]]
        (floor,) = floors(to_record(runs, **known), [n], tuple(map(to_number, scales)))
        ratios.append((float(floor.squares) / errors.size) ** 0.5 / (rms(errors, scales) or 1))
    above, median = sum(x > 1 for x in ratios), statistics.median(ratios)
    print(f"{above} of {len(ratios)} floors are above the true error")
    print(f"floor over true error: median {median:.2f}, largest {max(ratios):.6f}")


def white(cases):
    """2% white noise on 600 samples."""
    counts = Counter()
    for seed in range(cases or 100):
        n, data, errors = clear_record(seed)
        found = ei.fit(data)
        row, true = found.orders[n], rms(errors, found.scale)
        counts["cases"] += 1
        counts["the true n"] += found.states == n
        counts["misfit at most the true error"] += row.misfit <= true
        counts["floor within 1.25 of the true error"] += 1.25 * row.floor >= true
        counts["no caution"] += not found.cautions
    print(*(f"{count:5} {name}" for name, count in counts.items()), sep="\n")


def disturbed(cases, first=2000):
    """Drift, load steps and coloured noise. The thresholds were set on seeds below ``first``.

    A fit is good if its gain is within a tenth, and it has no more states than the plant.
    """
    counts = Counter()
    for seed in range(first, first + (cases or 360)):
        _, n, gain, data = disturbed_record(seed)
        found = ei.fit(data)
        off = abs(found.gain[0][0] / gain - 1) if found.gain else np.inf
        kinds = {"records": True, "gains off by a quarter": off > 0.25, "within a tenth": off < 0.1}
        kinds |= {"good fits": off < 0.1 and found.states <= n, "the true n": found.states == n}
        counts.update((kind, bool(found.cautions)) for kind in kinds if kinds[kind])
    for kind in kinds:
        cautioned, silent = counts[kind, True], counts[kind, False]
        print(f"{cautioned + silent:5} {kind}: {cautioned} with a caution, {silent} without")


def peer(u, y, states, block_rows):
    import pandas
    from nfoursid.nfoursid import NFourSID

    frame, m = pandas.DataFrame(np.hstack([u, y])).rename(columns=str), u.shape[1]
    found = NFourSID(frame, list(frame)[m:], list(frame)[:m], num_block_rows=block_rows)
    found.subspace_identification()
    space = found.system_identification(rank=states)[0]
    return space.a, space.b, space.c, space.d


def arrays(data):
    return np.array(data.u, dtype=float), np.array(data.y, dtype=float)


def speed(_):
    def cost(data):
        seconds = timed(partial(ei.fit, data), 3)[1]
        tracemalloc.start()
        ei.fit(data)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return seconds, peak / 1e6

    print("| n, m, p | fit | nfoursid, 10 block rows | ratio | 10,000 samples: time | memory |")
    for sizes in [(2, 1, 1), (4, 1, 1), (3, 2, 1), (4, 2, 2)]:
        short, long = (clear_record(0, length, sizes)[1] for length in (1000, 10_000))
        u, y = arrays(short)
        theirs = sum(timed(partial(peer, u, y, n, 10), 3)[1] for n in range(1, 7))
        (seconds, memory), (longer, more) = cost(short), cost(long)
        print(
            f"| {sizes} | {seconds:.2f} s, {memory:.0f} MB | {theirs:.3f} s | "
            f"{seconds / theirs:.1f} | {longer / seconds:.1f} times | {more / memory:.1f} times |"
        )


def peer_errors(u, y, kept, states, block_rows):
    """Fitted to the first samples less their means; x0 and the constants by least squares."""
    head, p = slice(kept), y.shape[1]
    u = u - u[head].mean(axis=0)
    A, B, C, D = matrices = peer(u[head], y[head] - y[head].mean(axis=0), states, block_rows)
    left = y - simulate(matrices, u)
    free = [simulate((A, 0 * B, C, 0 * D), u, x).ravel() for x in np.eye(states)]
    causes = np.column_stack([*free, np.tile(np.eye(p), (len(y), 1))])
    if not np.isfinite(causes).all():
        return np.full(y.shape, np.inf)
    weights = np.linalg.lstsq(causes[: kept * p], left[head].ravel(), rcond=None)[0]
    return left - (causes @ weights).reshape(y.shape)


def records(paths, longest=6000):
    """Fitted on two thirds, in the outputs' own units. The peer takes its best misfit."""
    print("| record | n | floor | misfit | nfoursid's | held out | nfoursid's |")
    for path in paths:
        data = ei.read_trajectory(path)[:longest]
        (u, y), kept = arrays(data), 2 * len(data) // 3
        found = ei.fit(data[:kept], scale=1)
        for row in found.orders[1:]:
            model, ones = row.model, np.ones((len(u), 1))
            B, D = np.c_[model.B, model.state_offset], np.c_[model.D, model.output_offset]
            ours = y - simulate((model.A, B, model.C, D), np.c_[u, ones], np.float64(model.x0))
            usable = [k for k in BLOCK_ROWS if k * data.p > row.states]
            with np.errstate(all="ignore"):
                tried = [peer_errors(u, y, kept, row.states, k) for k in usable]
                theirs = min(tried, key=lambda errors: rms(errors[:kept]))
            figures = row.floor, row.misfit, *map(rms, (theirs[:kept], ours[kept:], theirs[kept:]))
            order = f"{row.states}{' (chosen)' if row.states == found.states else ''}"
            print(f"| {path} | {order} |", *(f"{float(x):.4g} |" for x in figures), flush=True)


def main():
    parts = {part.__name__: part for part in (sound, white, disturbed, speed)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(parts)}")
    parser.add_argument("--cases", type=int, help="for sound, white and disturbed")
    parser.add_argument("--records", nargs="+", default=[], metavar="FILE")
    args = parser.parse_args()
    for name in args.parts or ([] if args.records else parts):
        parts[name](args.cases)
    if args.records:
        records(args.records)


if __name__ == "__main__":
    main()
