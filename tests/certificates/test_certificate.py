import json
from fractions import Fraction

import pytest

import exactid as ei
from exactid.rational import modular

from ..cases import BAD, GOOD, arbitrary_data
from .test_check import PROOFS


@pytest.mark.parametrize("seed", range(300))
def test_every_certificate_verifies(seed):
    data, L, N = arbitrary_data(seed)
    report = ei.certify(data, max_lag=L, max_states=N)
    result = ei.verify(json.loads(json.dumps(ei.certificate(report))), data=data)
    assert (result.holds, result.claim) == (True, report.verdict)
    assert f"L = {L}, N = {N}" in result.message


@pytest.mark.parametrize("factor", [modular.PRIME, Fraction(1, modular.PRIME)])
def test_an_unlucky_prime_is_passed_over(factor):
    for u, gain in (([factor, 0, 0, factor], 1), ([1, 0, 0, 1], factor)):
        proof = ei.certificate(ei.certify(ei.System(2, gain, 1).simulate(u), max_states=1))
        assert proof["witness"]["prime"] != modular.PRIME
        assert ei.verify(proof).claim == "informative"


def test_a_proof_about_other_data_is_refused():
    assert "sample 13" in ei.verify(PROOFS["informative"], data=BAD).message
    assert not ei.verify(PROOFS["informative"], data=GOOD[:13])
    assert not ei.verify(PROOFS["isomorphic"], data=GOOD)
