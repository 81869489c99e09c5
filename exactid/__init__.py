"""Exact, proven identification of linear systems from the shortest experiment.

The names exported here are the public interface. The modules below them may change.
"""

from . import examples
from . import pickles as _pickles  # noqa: F401
from .audits.audit import Audit, audit
from .audits.family import Family
from .certificates.certificate import certificate, write_certificate
from .certificates.verification import Verification, verify
from .data.excitation import excitation_order, is_persistently_exciting
from .data.states import StateData
from .data.trajectory import Trajectory, runs_from
from .design.baselines import Lengths, experiment_lengths, shortest_length
from .design.earlier import persistent_input
from .design.forecast import Forecast
from .design.online import OnlineExperiment
from .design.recorded import steps
from .design.simulated import run_experiment
from .design.step import Step
from .display.plots import (
    plot_counterexample,
    plot_hankel,
    plot_input_plane,
    plot_lengths,
    plot_map,
    plot_model,
    plot_ranks,
    plot_signals,
)
from .display.plots.fits import plot_fit, plot_orders, plot_score
from .display.plots.states import plot_plants, plot_state_plane
from .errors import (
    ExactidCaution,
    ExactidError,
    ExactidNote,
    ExactidWarning,
    InputError,
    MissingExtraError,
    NoWitnessError,
    PlantError,
    UndeterminedError,
    VerdictError,
)
from .files.states import read_states
from .files.systems import read_model, read_system, write_system
from .files.trajectories import read_runs, read_trajectory, write_trajectory
from .identification.informativity import Verdict
from .identification.quantities import (
    actual_lag_bound,
    affine_set,
    delta,
    fewest_states,
    hankel_G,
    hankel_H,
    left_kernel_G,
    left_kernel_H,
    rank_G,
    rank_H,
    shortest_lag,
)
from .latex_fragments import latex, latex_proof
from .rational.affine import AffineSet
from .reports.advice.cautions import Caution
from .reports.behavior import behavior
from .reports.counterexample import Counterexample, counterexample
from .reports.fit import FitResult, fit
from .reports.fundamental import Combination, column_combination, predict, states_from_rank
from .reports.maps import InformativityMap, first_informative, informativity_map
from .reports.orders import Order, OrderProfile, order_profile
from .reports.report import Report, certify, identify, smallest_model
from .reports.score import Score, score
from .reports.states import StateOverview, StateReport, informative_for, state_overview
from .support.publishing import publish as _publish
from .systems.isomorphism import Isomorphism, isomorphism
from .systems.model import Model
from .systems.system import System
from .version import __version__

__all__ = [
    "AffineSet",
    "Audit",
    "Caution",
    "Combination",
    "Counterexample",
    "ExactidCaution",
    "ExactidError",
    "ExactidNote",
    "ExactidWarning",
    "Family",
    "FitResult",
    "Forecast",
    "InformativityMap",
    "InputError",
    "Isomorphism",
    "Lengths",
    "MissingExtraError",
    "Model",
    "NoWitnessError",
    "OnlineExperiment",
    "Order",
    "OrderProfile",
    "PlantError",
    "Report",
    "Score",
    "StateData",
    "StateOverview",
    "StateReport",
    "Step",
    "System",
    "Trajectory",
    "UndeterminedError",
    "Verdict",
    "VerdictError",
    "Verification",
    "__version__",
    "actual_lag_bound",
    "affine_set",
    "audit",
    "behavior",
    "certificate",
    "certify",
    "column_combination",
    "counterexample",
    "delta",
    "examples",
    "excitation_order",
    "experiment_lengths",
    "fewest_states",
    "first_informative",
    "fit",
    "hankel_G",
    "hankel_H",
    "identify",
    "informative_for",
    "informativity_map",
    "is_persistently_exciting",
    "isomorphism",
    "latex",
    "latex_proof",
    "left_kernel_G",
    "left_kernel_H",
    "order_profile",
    "persistent_input",
    "plot_counterexample",
    "plot_fit",
    "plot_hankel",
    "plot_input_plane",
    "plot_lengths",
    "plot_map",
    "plot_model",
    "plot_orders",
    "plot_plants",
    "plot_ranks",
    "plot_score",
    "plot_signals",
    "plot_state_plane",
    "predict",
    "rank_G",
    "rank_H",
    "read_model",
    "read_runs",
    "read_states",
    "read_system",
    "read_trajectory",
    "run_experiment",
    "runs_from",
    "score",
    "shortest_lag",
    "shortest_length",
    "smallest_model",
    "state_overview",
    "states_from_rank",
    "steps",
    "verify",
    "write_certificate",
    "write_system",
    "write_trajectory",
]

for _name in __all__:
    if callable(globals()[_name]):
        _publish(globals()[_name], globals())
