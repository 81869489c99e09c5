import re

import numpy as np
import pytest

import exactid as ei
from paper_examples import reference
from paper_examples.reference import Plain

from ..cases import minimal_case


@pytest.mark.parametrize("seed", range(80))
def test_markov_parameters_are_impulse_responses_from_rest(seed):
    case = minimal_case(seed, most_states=4)
    system = case.model.system
    parameters = system.markov_parameters(case.L + system.n + 1)
    impulses = [
        [[int(t == 0 and i == j) for i in range(system.m)] for t in range(len(parameters))]
        for j in range(system.m)
    ]
    runs, promised = list(map(system.simulate, impulses)), None
    for count in range(1, len(parameters) + 1):
        if ei.certify([run[:count] for run in runs], at_rest=True, **case.bounds):
            found = ei.System.from_markov_parameters(parameters[:count], **case.bounds)
            assert (found.n, reference.same_behaviour(Plain(found), Plain(system))) == (
                system.n,
                True,
            )
            assert promised in (None, count)
            return
        with pytest.raises(ei.UndeterminedError) as caught:
            ei.System.from_markov_parameters(parameters[:count], **case.bounds)
        if ei.certify(
            [run[:count] for run in runs], at_rest=True, max_lag=system.lag, max_states=system.n
        ):
            promised = count + int(re.search(r"(\d+) more", str(caught.value))[1])
    pytest.fail("L + n + 1 parameters are always enough")


def test_the_four_tank_and_plain_numbers():
    tank = ei.examples.four_tank.system
    assert ei.isomorphism(
        ei.System.from_markov_parameters(tank.markov_parameters(7), max_states=6), tank
    )
    halving = ei.System.from_markov_parameters(np.array([0, 1, 0.5, 0.25]), max_states=2)
    assert halving == ei.examples.by_hand.system


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ([], "at least D"),
        ([[[1, 2]], [[1]]], r"parameters\[1\] is 1 x 1"),
        ([0, 0, 1], "no system"),
    ],
)
def test_bad_parameters(parameters, words):
    with pytest.raises(ei.InputError, match=words):
        ei.System.from_markov_parameters(parameters, max_states=1)


def test_rounded_parameters_are_pointed_out():
    parameters = [0.9**k * 0.3 for k in range(20)]
    with pytest.warns(ei.ExactidWarning, match="look rounded.*at_rest=True"):
        assert ei.System.from_markov_parameters(parameters[:7], max_states=3).n > 1
    with pytest.raises(ei.InputError, match="at_rest=True"):
        ei.System.from_markov_parameters(parameters, max_states=3)
