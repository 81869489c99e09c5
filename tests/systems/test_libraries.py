import control
import numpy as np
import pytest
import scipy.io
import scipy.signal
import sympy

import exactid as ei

from ..cases import FIXTURES, GOOD

U, Y = np.array(GOOD.u, float), np.array(GOOD.y, float) / 10
TANK = ei.read_model(FIXTURES / "four-tank.json")


def test_their_simulation_of_our_model_matches_ours():
    data = ei.run_experiment(TANK.plant(), m=2, p=2, max_states=6).data
    model = ei.identify(data, max_states=6)
    x0, ours = np.array(model.x0, float), np.array(model.simulate(GOOD.u).y, float)
    response = control.forced_response(model.system.to_control(), None, U.T, x0)
    np.testing.assert_allclose(response.outputs.T, ours, atol=1e-12)
    _, outputs, _ = scipy.signal.dlsim(model.system.to_scipy(), U, x0=x0)
    np.testing.assert_allclose(outputs, ours, atol=1e-12)


@pytest.mark.parametrize("system", [TANK.system, ei.System([], [], [[]], [[2, 0.5]])], ids=repr)
def test_round_trips(system):
    assert ei.System.from_control(system.to_control(0.1)) == system
    assert ei.System.from_scipy(system.to_scipy(0.1)) == system
    assert ei.System(*map(sympy.Matrix, (system.A, system.B, system.C, system.D))) == system


def test_transfer_functions():
    z, top, bottom = sympy.Symbol("z"), [2, -1], [1, -0.8, 0.15]  # z - 0.5 cancels
    for system in (
        ei.System.from_transfer_function(top, bottom),
        ei.System.from_transfer_function((2 * z - 1) / (z**2 - 0.8 * z + 0.15)),
        ei.System.from_control(control.tf(top, bottom, True)),
        ei.System.from_scipy(scipy.signal.dlti(top, bottom)),
        ei.System.from_scipy(scipy.signal.dlti([], [0.3], 2)),
    ):
        assert ei.isomorphism(system, ei.System(0.3, 1, 2))
    two = ei.System.from_control(control.tf([[[1], [1, 0]]], [[[1, 2], [1, 3]]], True))
    assert two.transfer_matrix() == sympy.Matrix([[1 / (z + 2), z / (z + 3)]])


@pytest.mark.parametrize(
    ("convert", "model"),
    [
        (ei.System.from_control, control.ss(-1, 1, 1, 0)),
        (ei.System.from_control, control.tf([1, 0], [1])),
        (ei.System.from_scipy, scipy.signal.lti([1], [1, 1])),
    ],
)
def test_continuous_time_is_refused_with_advice(convert, model):
    with pytest.raises(ei.InputError, match=r"continuous-time.*(sample|to_discrete)\(dt\)"):
        convert(model)
