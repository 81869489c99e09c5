import pickle
from fractions import Fraction

import control
import flint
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


def test_zeros_and_poles_are_multiplied_out_exactly():
    z, tenth = sympy.Symbol("z"), sympy.Rational(1, 10)
    for model, expected in [
        (([], [0.1, 0.2], 1), 1 / ((z - tenth) * (z - 2 * tenth))),
        (([0.7], [0.7, 0.1], 0.1), tenth / (z - tenth)),
        (
            ([0.1], [0.1 + 0.2j, 0.1 - 0.2j], 3),
            3 * (z - tenth) / ((z - tenth) ** 2 + tenth * 2 / 5),
        ),
    ]:
        (found,) = ei.System.from_scipy(scipy.signal.dlti(*model)).transfer_matrix()
        assert sympy.cancel(found - expected) == 0
    with pytest.raises(ei.InputError, match="conjugate"):
        ei.System.from_scipy(scipy.signal.dlti([], [0.5j], 1))


@pytest.mark.parametrize(
    "denominator",
    [
        np.polynomial.Polynomial([-0.5, 1]),
        np.polynomial.Polynomial([1.5, 2], domain=[0, 4]),
        [[np.polynomial.Polynomial([-0.5, 1])]],
        np.poly1d([1, -0.5]),
        sympy.Poly([1, -0.5], sympy.Symbol("z")),
        sympy.Symbol("z") - 0.5,
        [sympy.Integer(1), sympy.Float(-0.5)],
        flint.fmpq_poly([-1, 2], 2),
    ],
    ids=range(8),
)
def test_each_polynomial_keeps_its_order(denominator):
    assert ei.isomorphism(ei.System.from_transfer_function([1], denominator), ei.System(0.5, 1, 1))


def test_coefficients_that_were_rounded_on_the_way():
    z = sympy.Symbol("z")
    with pytest.warns(ei.ExactidWarning, match="SymPy multiplied out in floats"):
        ei.System.from_transfer_function(0.1 * (z - 0.7) / ((z - 0.7) * (z - 0.5)))
    with pytest.warns(ei.ExactidWarning, match="multiplied out in floats"):
        ei.System.from_control(control.zpk([], [0.1, 0.2], 1, dt=True))
    with pytest.raises(ei.InputError, match="convert"):
        ei.System.from_transfer_function([1], np.polynomial.Chebyshev([1, 0, 1]))


def test_time_bases():
    with pytest.raises(ei.InputError, match=r"no time base.*set dt"):
        ei.System.from_control(control.ss(0.5, 1, 1, 0, None))
    for dt in (np.int64(2), np.array(2.0), np.float32(2), sympy.Integer(2)):
        assert TANK.system.to_control(dt).dt == TANK.system.to_scipy(dt).dt == 2
    for dt in (0, None, "1", np.nan, False):
        with pytest.raises(ei.InputError, match="dt must be"):
            TANK.system.to_control(dt)


def test_a_factor_that_floats_keep_from_cancelling():
    with pytest.warns(ei.ExactidWarning, match="a pole and a zero"):
        ei.System.from_scipy(scipy.signal.dlti([3, -1], [6, -5, 1]))
    assert ei.System.from_transfer_function([3, -1], [6, -5, 1]).n == 1
    assert ei.System.from_scipy(scipy.signal.dlti([3, 1], [6, -5, 1])).n == 2


def test_scipy_with_a_period_of_zero():
    with pytest.raises(ei.InputError, match="continuous"):
        ei.System.from_scipy(scipy.signal.dlti([1], [1, 2], dt=0))


@pytest.mark.parametrize("convert", [ei.Model.to_control, ei.Model.to_scipy])
def test_an_offset_is_not_dropped_in_silence(convert):
    system = ei.System(0.5, 1, 1)
    assert convert(ei.Model(system, output_offset=[0])).A == 0.5
    with pytest.warns(ei.ExactidWarning, match="output_offset"):
        convert(ei.Model(system, output_offset=[3]))


@pytest.mark.parametrize(
    "theirs",
    [
        control.ss(0.5, 1, 2, 0, 0.1),
        control.tf([2], [1, -0.5], 0.1),
        scipy.signal.dlti(0.5, 1, 2, 0, dt=0.1),
        scipy.signal.dlti([2], [1, -0.5], dt=0.1),
        scipy.signal.dlti([], [0.5], 2, dt=0.1),
    ],
    ids=range(5),
)
def test_their_models_go_wherever_a_plant_does(theirs, tmp_path):
    ours = ei.System(0.5, 1, 2)
    assert (
        ei.run_experiment(theirs, max_states=2).data == ei.run_experiment(ours, max_states=2).data
    )
    assert ei.isomorphism(theirs, ours)
    assert ei.Model(theirs, [1]).to_control().dt == 0.1
    ei.write_system(tmp_path / "plant.json", theirs)
    assert ei.read_system(tmp_path / "plant.json").dt == Fraction(1, 10)


@pytest.mark.parametrize(
    "theirs", [control.ss(-1, 1, 1, 0), scipy.signal.lti([1], [1, 1])], ids=range(2)
)
def test_a_continuous_plant_is_refused_by_name(theirs):
    with pytest.raises(ei.InputError, match="plant: the model is continuous-time"):
        ei.run_experiment(theirs, m=1, p=1, max_states=1)
    with pytest.raises(ei.InputError, match="second: the model is continuous-time"):
        ei.isomorphism(TANK, theirs)


@pytest.mark.filterwarnings("ignore::exactid.ExactidNote")
@pytest.mark.parametrize("error", [None, "5e-5"])
def test_a_lost_sample_time_is_named(error, tmp_path):
    run = ei.run_experiment(ei.examples.heater, max_states=2, error=error, validation=3).data
    rows = [f"{t / 10},{u},{float(y)!r}" for t, ((u,), (y,)) in enumerate(zip(run.u, run.y))]
    (tmp_path / "log.csv").write_text("\n".join(["time,u,y", *rows]))
    model = ei.identify(ei.read_trajectory(tmp_path / "log.csv"), max_states=2, error=error)
    converted = ei.System.from_control(model.to_control(0.1))
    moved = model.system.change_basis([[0, 1], [1, 0]])
    for source in (model, pickle.loads(pickle.dumps(model)), moved, converted):
        for convert in (source.to_control, source.to_scipy):
            with pytest.warns(ei.ExactidWarning, match="give dt=0.1 "):
                assert convert().dt is True
            assert convert(dt=0.1).dt == 0.1
    assert ei.identify(run, max_states=2, error=error).to_control().dt is True


@pytest.mark.parametrize("error", [None, "5e-5"])
def test_an_experiment_carries_the_plants_sample_time(error):
    run = ei.run_experiment(control.ss(0.5, 1, 2, 0, 0.1), max_states=1, error=error, validation=3)
    assert pickle.loads(pickle.dumps(run)).data.dt == Fraction(1, 10)
    model = ei.identify(run.data, max_states=1, error=error)
    for source in (model, model.system):
        with pytest.warns(ei.ExactidWarning, match="give dt=0.1 "):
            source.to_control()
    assert ei.run_experiment(ei.System(0.5, 1, 2), max_states=1).data.dt is None
