import pickle
from fractions import Fraction

import pytest

import exactid as ei

from .cases import BAD, BOUNDS, GOOD, PAPER, minimal_case


def test_values_compare_and_pickle():
    run = ei.run_experiment(PAPER.plant(), m=2, p=2, **BOUNDS)
    values = [GOOD, PAPER, PAPER.system, run.report, run.steps[5], run.steps[5].affine_set]
    values += [ei.counterexample(BAD, **BOUNDS), ei.isomorphism(PAPER, PAPER)]
    values += [ei.Trajectory([10**5000], [Fraction(1, 10**5000)]), minimal_case(3).model]
    assert PAPER.system.lag == 2  # Cached FLINT matrices must not get in the way.
    for value in values:
        copy = pickle.loads(pickle.dumps(value))
        assert (copy, hash(copy)) == (value, hash(value))
        with pytest.raises(AttributeError):
            value.m = 1
