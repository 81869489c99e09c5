"""Measure the verdicts under a bound on the rms:  python -m tests.benchmarks.rms"""

import argparse
import statistics
import warnings
from collections import Counter
from functools import partial

import exactid as ei

from ..inexact.pointwise.test_rms import check_verdict
from ..noisy_records import clear_record, rms
from .measuring import timed


def main(count):
    warnings.simplefilter("ignore", ei.ExactidCaution)
    outcomes, times = Counter(), []
    for seed in range(count):
        n, data, errors = clear_record(seed)
        bound = 1.05 * rms(errors, [1] * data.p)
        report, seconds = timed(partial(ei.certify, data, max_states=4, rms=bound))
        outcomes[f"{report.verdict}{', the true n' if report.states == n else ''}"] += 1
        outcomes.update(caution.code for caution in report.cautions)
        times.append(seconds)
    print(f"at 1.05 times the true error: {dict(outcomes)}; {statistics.median(times):.2f} s")
    verdicts = Counter(map(check_verdict, range(5 * count)))
    print(f"no false claim in {5 * count} verdicts on planted systems: {dict(verdicts)}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=100, help="of records")
    main(parser.parse_args().count)
